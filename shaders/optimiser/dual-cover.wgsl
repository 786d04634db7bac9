// An item is a vertex. It counts the walks that reach it at any depth, and clears its flows for the next step.
// import lib/entry, optimiser/lib/dual

struct Job {
  n: u32,
  levels: u32,
  step: u32,
  // The terminals' total drops this many bits, to fit a word.
  shift: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> vertices: array<DualVertex>;
@group(0) @binding(3) var<storage, read_write> evenFlows: array<u32>;
@group(0) @binding(4) var<storage, read_write> oddFlows: array<u32>;
@group(0) @binding(5) var<storage, read_write> coverage: array<u32>;
@group(0) @binding(6) var<storage, read_write> totals: array<GrowingTotals>;

fn run(v: u32) {
  var covered = 0u;
  for (var level = 0u; level < job.levels; level += 2u) {
    let at = rowOf(level, job.n) + v;
    covered += min(LARGEST_FLOW, evenFlows[at]);
    evenFlows[at] = 0u;
    if (level + 1u < job.levels) {
      covered += min(LARGEST_FLOW, oddFlows[at]);
      oddFlows[at] = 0u;
    }
    covered = min(LARGEST_FLOW, covered);
  }
  coverage[v] = covered;
  if (vertices[v].largestPrice > 0) {
    atomicAdd(&totals[job.step].covered, covered >> job.shift);
  }
}
