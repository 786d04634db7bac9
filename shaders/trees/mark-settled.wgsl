// Sets the bit of each vertex in its trial's anchor, and gives `mark` to each trial that has another vertex.
// An item is one word.
// import lib/raise, lib/bits, lib/edge-list, lib/forest

struct Job {
  n: u32,
  vertices: u32,
  mark: u32,
}

struct MarkingStatus {
  words: array<u32, TRIAL_MARKS>,
  marks: array<atomic<u32>>,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> status: MarkingStatus;
@group(0) @binding(3) var<storage, read_write> links: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> settled: array<u32>;
@group(0) @binding(5) var<storage, read> anchors: array<u32>;

fn sharedSlot(item: u32) -> u32 {
  return 32u * item / job.n;
}

// Each marking has a higher mark than the last.
fn raiseWord(slot: u32, mark: u32) {
  atomicMax(&status.marks[slot], mark);
}

fn run(item: u32) {
  var word = settled[item];
  var outside = ~word & lowBits(job.vertices - 32u * item);
  if ((outside == 0u) | (status.words[STALLED_SLAB] != 0u)) {
    return;
  }
  // A word may span several small trials.
  loop {
    let slot = (32u * item + lowestBit(outside)) / job.n;
    let anchor = anchors[slot];
    let ofTrial = outside & lowBits((slot + 1u) * job.n - 32u * item);
    for (var bits = ofTrial; bits != 0u; bits &= bits - 1u) {
      word |= select(0u, bits & (0u - bits), findRoot(32u * item + lowestBit(bits), anchor).link == ANCHOR);
    }
    if ((ofTrial & ~word) != 0u) {
      raise(slot, job.mark);
    }
    outside ^= ofTrial;
    continuing {
      break if outside == 0u;
    }
  }
  settled[item] = word;
}
