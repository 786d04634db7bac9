// Adds up the shares of the vertices near the top profit, for dual-enter.wgsl. An item is a vertex.
// import lib/entry, optimiser/lib/dual

struct Job {
  step: u32,
  width: i32,
  inverse: u32,
}

struct SharingTotals {
  topProfit: u32,
  entered: atomic<u32>,
  covered: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> vertices: array<DualVertex>;
@group(0) @binding(3) var<storage, read> evenValues: array<u32>;
@group(0) @binding(4) var<storage, read_write> totals: array<SharingTotals>;

fn run(v: u32) {
  let profit = valueOf(evenValues[v]) - vertices[v].rootWeight;
  let slope = slopeOf(profit - tollOf(totals[job.step].topProfit, job.width), job.width, job.inverse);
  if (slope > 0u) {
    atomicAdd(&totals[job.step].entered, slope);
  }
}
