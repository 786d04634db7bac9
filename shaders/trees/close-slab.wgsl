// Ends a slab, on one thread. If its list overflowed or its last round still had work, the slab stalls:
// later slabs then do nothing, and the host starts again from this one.
// import lib/entry, lib/edge-list

struct Job {
  slab: u32,
  capacity: u32,
  lastRound: u32,
  keepsList: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> status: array<u32>;

fn run(item: u32) {
  let count = status[EDGE_COUNT];
  let unfinished = (count > job.capacity) | (status[LISTED_GROUPS + job.lastRound] != 0u);
  if (unfinished & (status[STALLED_SLAB] == 0u)) {
    status[STALLED_SLAB] = job.slab + 1u;
    status[STALLED_COUNT] = count;
  }
  status[EDGE_COUNT] = count * job.keepsList;
  for (var round = 0u; round <= job.lastRound; round++) {
    status[LISTED_GROUPS + round] = 0u;
  }
}
