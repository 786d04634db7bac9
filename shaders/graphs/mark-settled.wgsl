// Sets the bit of each vertex that is in the component of its trial's vertex 0. An item is one word.

struct Job {
  n: u32,
  vertices: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> links: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read_write> settled: array<u32>;

fn run(item: u32) {
  var word = settled[item];
  var unsettled = ~word & (0xffffffffu >> (32u - min(32u, job.vertices - 32u * item)));
  while (unsettled != 0u) {
    // A word may span several small trials.
    let firstVertex = 32u * item + lowestBit(unsettled);
    let anchor = firstVertex - firstVertex % job.n;
    let anchorRoot = findRoot(anchor);
    var bits = unsettled & (0xffffffffu >> (32u - min(32u, anchor + job.n - 32u * item)));
    unsettled ^= bits;
    for (; bits != 0u; bits &= bits - 1u) {
      let bit = lowestBit(bits);
      word |= u32(findRoot(32u * item + bit) == anchorRoot) << bit;
    }
  }
  settled[item] = word;
}
