// Makes the component that holds most of a trial's first vertices its anchor. An item is a trial.
// Any component would give the same tree; the giant one saves the most work.
// import lib/entry, lib/edge-list, lib/forest

struct Job {
  n: u32,
  voters: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> status: array<u32>;
@group(0) @binding(3) var<storage, read_write> links: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> anchors: array<u32>;

fn run(slot: u32) {
  // A slab that stalled runs again, and must not add a second anchor.
  if ((status[STALLED_SLAB] != 0u) | (anchors[slot] != 0u)) {
    return;
  }
  // Boyer and Moore's majority vote.
  var leader = 0u;
  var lead = 0;
  for (var voter = 0u; voter < job.voters; voter++) {
    let root = findRoot(slot * job.n + voter, 0u);
    leader = select(leader, root.vertex, lead == 0);
    lead += select(-1, 1, root.vertex == leader);
  }
  atomicStore(&links[leader], ANCHOR);
  anchors[slot] = leader + 1u;
}
