// Sums each level of dense greedy trees. An item is a vertex. A trial has a tally for each step, after one that counts
// the terminals that no step took.
// import lib/tally

struct Job {
  stride: u32,
  terminals: u32,
  talliesPerTrial: u32,
  law: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> offers: array<u32>;
@group(0) @binding(3) var<storage, read> steps: array<u32>;
@group(0) @binding(4) var<storage, read_write> tallies: array<atomic<u32>>;

// The last level is the largest.
fn sharedTally(id: u32) -> u32 {
  return (id / job.stride + 1u) * job.talliesPerTrial - 1u;
}

fn run(id: u32) {
  let slot = id / job.stride;
  let vertex = id - slot * job.stride;
  if (steps[id] != 0u) {
    addWeight(slot * job.talliesPerTrial + steps[id], denseWeight(offers[2u * id - (id & 3u)], job.law));
  } else if ((vertex != 0u) & (vertex < job.terminals)) {
    addWord(slot * job.talliesPerTrial, TALLY_COUNT, 1u, false);
  }
}
