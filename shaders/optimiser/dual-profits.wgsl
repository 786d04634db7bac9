// Up one level of the dual. An item is an edge: it finds the profits of its two arcs into `level`, and adds their
// gains to the values of their tails one level higher.
// import lib/entry, optimiser/lib/dual

struct Job {
  n: u32,
  count: u32,
  // From 0, which is depth 1.
  level: u32,
  // 0 at the deepest level, where nothing is carried yet, and all ones above it.
  carryMask: i32,
  // Even.
  width: i32,
  inverse: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
// Three rows of `count`: smaller ends, larger ends, weights.
@group(0) @binding(2) var<storage, read> edges: array<u32>;
// Two rows: what the arcs to the larger and to the smaller end left at the level before.
@group(0) @binding(3) var<storage, read_write> carried: array<i32>;
// A row for each level from 1, with the two arcs' slopes in a word.
@group(0) @binding(4) var<storage, read_write> slopes: array<u32>;
@group(0) @binding(5) var<storage, read> values: array<u32>;
@group(0) @binding(6) var<storage, read_write> valuesAbove: array<atomic<u32>>;

// Returns the slope.
fn offer(tail: u32, profit: i32, carriedAt: u32) -> u32 {
  let slope = slopeOf(profit, job.width, job.inverse);
  let half = job.width >> 1u;
  let corner = (u32(clamp(profit + half, 0, job.width)) * slope) >> (SLOPE_BITS + 1u);
  let gain = min(LARGEST_GAIN, i32(corner) + max(0, profit - half));
  carried[carriedAt] = gain;
  if (gain > 0) {
    atomicAdd(&valuesAbove[rowOf(job.level - 1u, job.n) + tail], u32(gain));
  }
  return slope;
}

fn run(edge: u32) {
  let low = edges[edge];
  let high = edges[job.count + edge];
  let weight = i32(edges[2u * job.count + edge]);
  let row = rowOf(job.level, job.n);
  // An arc's head cannot also take its tail as a child.
  let toHigh = valueOf(values[row + high]) - weight - (carried[job.count + edge] & job.carryMask);
  let toLow = valueOf(values[row + low]) - weight - (carried[edge] & job.carryMask);
  let both = offer(low, toHigh, edge) | (offer(high, toLow, job.count + edge) << 16u);
  slopes[(job.level - 1u) * job.count + edge] = both;
}
