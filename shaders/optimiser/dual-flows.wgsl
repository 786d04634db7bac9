// Down one level of the dual. An item is an edge: each arc passes on the walks that reach its tail, by its slope.
// import lib/entry, optimiser/lib/dual

struct Job {
  n: u32,
  count: u32,
  level: u32,
  // 0 at level 1, where nothing is carried yet, and all ones below it.
  carryMask: u32,
}

// The edges' buffers are as in dual-profits.
@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> edges: array<u32>;
@group(0) @binding(3) var<storage, read_write> carried: array<u32>;
@group(0) @binding(4) var<storage, read> slopes: array<u32>;
@group(0) @binding(5) var<storage, read> flowsAbove: array<u32>;
@group(0) @binding(6) var<storage, read_write> flows: array<atomic<u32>>;

// The walks that came by the opposite arc do not turn back.
fn follow(tail: u32, head: u32, slope: u32, opposite: u32) -> u32 {
  if (slope == 0u) {
    return 0u;
  }
  let arrived = flowsAbove[rowOf(job.level - 1u, job.n) + tail] - (opposite & job.carryMask);
  let flow = (min(arrived, LARGEST_FLOW) * slope) >> SLOPE_BITS;
  if (flow > 0u) {
    atomicAdd(&flows[rowOf(job.level, job.n) + head], flow);
  }
  return flow;
}

fn run(edge: u32) {
  let low = edges[edge];
  let high = edges[job.count + edge];
  let both = slopes[(job.level - 1u) * job.count + edge];
  let toHigh = follow(low, high, both & 0xffffu, carried[job.count + edge]);
  let toLow = follow(high, low, both >> 16u, carried[edge]);
  carried[edge] = toHigh;
  carried[job.count + edge] = toLow;
}
