// Sets the listed bits. An item is one of them.
// import lib/entry

struct Job {
  firstBit: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> listed: array<u32>;
@group(0) @binding(3) var<storage, read_write> bits: array<atomic<u32>>;

fn run(item: u32) {
  let bit = listed[item] - job.firstBit;
  atomicOr(&bits[bit >> 5u], 1u << (bit & 31u));
}
