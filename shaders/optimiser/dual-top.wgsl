// Finds the top profit of a vertex at depth 1, for dual-enter.wgsl. An item is a vertex.
// import lib/entry, optimiser/lib/dual

struct Job {
  step: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> vertices: array<DualVertex>;
@group(0) @binding(3) var<storage, read> evenValues: array<u32>;
@group(0) @binding(4) var<storage, read_write> totals: array<GrowingTotals>;

fn run(v: u32) {
  atomicMax(&totals[job.step].topProfit, u32(max(0, valueOf(evenValues[v]) - vertices[v].rootWeight + VALUE_OFFSET)));
}
