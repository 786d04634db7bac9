// Sets the bit of each vertex in its trial's anchor, and gives `mark` to each trial that has another vertex.
// An item is one word.
// import lib/entry, lib/bits, lib/edge-list, lib/forest

struct Job {
  n: u32,
  vertices: u32,
  mark: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> status: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read_write> links: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> settled: array<u32>;

fn run(item: u32) {
  var word = settled[item];
  let present = lowBits(job.vertices - 32u * item);
  if ((word == present) | (atomicLoad(&status[STALLED_SLAB]) != 0u)) {
    return;
  }
  for (var bits = ~word & present; bits != 0u; bits &= bits - 1u) {
    word |= select(0u, bits & (0u - bits), findRoot(32u * item + lowestBit(bits)).link == ANCHOR);
  }
  settled[item] = word;
  // A word may span several small trials.
  var outside = ~word & present;
  while (outside != 0u) {
    let slot = (32u * item + lowestBit(outside)) / job.n;
    if (atomicLoad(&status[TRIAL_MARKS + slot]) != job.mark) {
      atomicStore(&status[TRIAL_MARKS + slot], job.mark);
    }
    outside &= ~lowBits((slot + 1u) * job.n - 32u * item);
  }
}
