// Draws the key of w″ for each edge of a lazy graph's tree, and puts it in place of the parent. An item is a vertex.
// import lib/entry, lib/philox

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  n: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
// Each vertex's parent within its trial.
@group(0) @binding(2) var<storage, read_write> words: array<u32>;

fn run(id: u32) {
  let slot = id / job.n;
  let vertex = id - slot * job.n;
  let counter = vec4u(job.firstTrial + slot, min(vertex, words[id]), STREAM_UNSEEN_PART, max(vertex, words[id]));
  words[id] = philox(vec2u(job.seedLow, job.seedHigh), counter).x;
}
