// Sums each trial's tree from the keys of its edges. An item is a vertex, and vertex 0 of a trial has no edge.
// import lib/tally

struct Job {
  n: u32,
  law: u32,
  // 1 if the keys are of arrivals, which have bands.
  isLazy: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> keys: array<u32>;
@group(0) @binding(3) var<storage, read> bands: array<u32>;
@group(0) @binding(4) var<storage, read_write> tallies: array<atomic<u32>>;

fn sharedTally(vertex: u32) -> u32 {
  return vertex / job.n;
}

fn run(vertex: u32) {
  let slot = sharedTally(vertex);
  if (vertex == slot * job.n) {
    return;
  }
  var weight: Real;
  if (job.isLazy != 0u) {
    let band = (bands[vertex >> 2u] >> (8u * (vertex & 3u))) & 0xffu;
    weight = lazyWeight(over(plus(whole(band), uniformOf(keys[vertex])), whole(job.n)), job.law);
  } else {
    weight = denseWeight(keys[vertex], job.law);
  }
  addWeight(slot, weight);
}
