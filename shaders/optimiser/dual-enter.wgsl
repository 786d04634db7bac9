// Starts the walks. An item is a vertex, which may enter at depth 1 from a root, or at depth 2 by an omitted edge.
//
// With no fixed centre, `centreSize` walks are shared among the most profitable vertices. Two earlier passes then find
// the top profit, and the sum of the shares.
// import lib/entry, optimiser/lib/dual

struct Job {
  n: u32,
  step: u32,
  // 0: the top profit. 1: the sum. 2: the walks.
  phase: u32,
  centreSize: u32,
  width: i32,
  inverse: u32,
  secondWidth: i32,
  secondInverse: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> vertices: array<DualVertex>;
@group(0) @binding(3) var<storage, read> values: array<u32>;
@group(0) @binding(4) var<storage, read_write> flows: array<u32>;
@group(0) @binding(5) var<storage, read_write> totals: array<Totals>;

fn run(v: u32) {
  let vertex = vertices[v];
  var profit = valueOf(values[v]) - vertex.rootWeight;
  if (job.phase == 0u) {
    atomicMax(&totals[job.step].topProfit, u32(max(0, profit + VALUE_OFFSET)));
    return;
  }
  if (job.centreSize > 0u) {
    profit += VALUE_OFFSET - i32(atomicLoad(&totals[job.step].topProfit)) + (job.width >> 1u);
  }
  let slope = slopeOf(profit, job.width, job.inverse);
  if (job.phase == 1u) {
    if (slope > 0u) {
      atomicAdd(&totals[job.step].entered, slope);
    }
    return;
  }
  if (job.centreSize > 0u) {
    flows[v] = ((job.centreSize * slope) << FLOW_BITS) / max(1u, atomicLoad(&totals[job.step].entered));
  } else {
    flows[v] = slope << (FLOW_BITS - SLOPE_BITS);
  }
  let omittedProfit = valueOf(values[job.n + v]) - vertex.omittedWeight;
  flows[job.n + v] = slopeOf(omittedProfit, job.secondWidth, job.secondInverse) << (FLOW_BITS - SLOPE_BITS);
}
