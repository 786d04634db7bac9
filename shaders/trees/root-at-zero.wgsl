// Makes vertex 0 the root of each trial that is one tree. An item is a trial.
// import lib/entry, lib/edge-list, lib/hang

struct Job {
  n: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> status: array<u32>;
@group(0) @binding(3) var<storage, read_write> parents: array<u32>;
@group(0) @binding(4) var<storage, read_write> keys: array<u32>;
@group(0) @binding(5) var<storage, read_write> bands: array<atomic<u32>>;

fn run(slot: u32) {
  if (!hang(slot * job.n, 0u, 0u, 0u)) {
    reportFault();
  }
}
