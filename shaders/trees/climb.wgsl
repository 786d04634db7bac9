// Finds each tree's depth and diameter in one dispatch. A thread starts at every leaf and climbs, and only the
// last child to reach a vertex goes on. A tally has the children still awaited, and below them the height so
// far. They share a word because WGSL orders atomics only within one.
// import lib/raise

struct Job {
  n: u32,
  oneChild: u32,
}

struct Shape {
  // The far end of the root edge, if depth counts from that edge; else 0.
  farEnd: u32,
  depth: atomic<u32>,
  diameter: atomic<u32>,
  complete: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> parents: array<u32>;
@group(0) @binding(3) var<storage, read_write> tallies: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> shapes: array<Shape>;

fn sharedSlot(leaf: u32) -> u32 {
  return leaf / job.n;
}

fn raiseWord(slot: u32, path: u32) {
  atomicMax(&shapes[slot].diameter, path);
}

fn run(leaf: u32) {
  if (atomicLoad(&tallies[leaf]) != 0u || parents[leaf] == 0u) {
    return;
  }
  let heightBits = job.oneChild - 1u;
  let slot = sharedSlot(leaf);
  let root = slot * job.n;
  var vertex = leaf;
  var parent = parents[leaf] - 1u;
  var held = atomicLoad(&tallies[parent]);
  var arm = 1u;
  var longestPath = 0u;
  var climbing = true;
  loop {
    // A height only grows. So a child that cannot raise it just counts itself off, and of hundreds few ever retry.
    var arrived = arm <= (held & heightBits);
    if (arrived) {
      held = atomicSub(&tallies[parent], job.oneChild);
    } else {
      let attempt = atomicCompareExchangeWeak(&tallies[parent], held, (held & ~heightBits) - job.oneChild + arm);
      held = attempt.old_value;
      arrived = attempt.exchanged;
    }
    if (arrived) {
      let height = held & heightBits;
      let tally = held - job.oneChild - height + max(height, arm);
      longestPath = max(longestPath, arm + height);
      climbing = tally < heightBits;
      if (parent == root) {
        atomicMax(&shapes[slot].depth, arm - u32(vertex == root + shapes[slot].farEnd));
        if (climbing) {
          shapes[slot].complete = 1u;
        }
        climbing = false;
      }
      if (climbing) {
        arm = tally + 1u;
        vertex = parent;
        parent = parents[vertex] - 1u;
        held = atomicLoad(&tallies[parent]);
      }
    }
    continuing {
      break if !climbing;
    }
  }
  raise(slot, longestPath);
}
