// Starts the walks. An item is a vertex, which may enter at depth 1 from a root, or at depth 2 by an omitted edge.
//
// With no fixed centre, `centreSize` walks are shared among the most profitable vertices. Then dual-top.wgsl
// and dual-shares.wgsl run first.
// import lib/entry, optimiser/lib/dual

struct Job {
  step: u32,
  centreSize: u32,
  width: i32,
  inverse: u32,
  secondWidth: i32,
  secondInverse: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> vertices: array<DualVertex>;
@group(0) @binding(3) var<storage, read> evenValues: array<u32>;
@group(0) @binding(4) var<storage, read> oddValues: array<u32>;
@group(0) @binding(5) var<storage, read_write> evenFlows: array<u32>;
@group(0) @binding(6) var<storage, read_write> oddFlows: array<u32>;
@group(0) @binding(7) var<storage, read> totals: array<Totals>;

fn run(v: u32) {
  let vertex = vertices[v];
  let profit = valueOf(evenValues[v]) - vertex.rootWeight;
  if (job.centreSize > 0u) {
    let total = totals[job.step];
    let slope = slopeOf(profit - tollOf(total.topProfit, job.width), job.width, job.inverse);
    evenFlows[v] = ((job.centreSize * slope) << FLOW_BITS) / max(1u, total.entered);
  } else {
    evenFlows[v] = slopeOf(profit, job.width, job.inverse) << (FLOW_BITS - SLOPE_BITS);
  }
  let omittedProfit = valueOf(oddValues[v]) - vertex.omittedWeight;
  oddFlows[v] = slopeOf(omittedProfit, job.secondWidth, job.secondInverse) << (FLOW_BITS - SLOPE_BITS);
}
