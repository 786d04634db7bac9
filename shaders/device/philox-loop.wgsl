// Replaces each counter with the XOR of `calls` consecutive Philox outputs. With one call it checks
// known answers; with many it sets the rate that the other kernels are measured against.
// import lib/entry, lib/philox

struct Job {
  seedLow: u32,
  seedHigh: u32,
  calls: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> counters: array<vec4u>;

fn run(item: u32) {
  let seed = vec2u(job.seedLow, job.seedHigh);
  let counter = counters[item];
  let calls = job.calls;
  var sum = vec4u();
  for (var call = 0u; call < calls; call++) {
    sum ^= philox(seed, vec4u(counter.xyz, counter.w + call));
  }
  counters[item] = sum;
}
