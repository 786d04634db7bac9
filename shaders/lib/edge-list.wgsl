// A list of edges, and the status that lets kernels size and skip their own work: see src/graphs/edge-list.ts.

struct Edge {
  low: u32,
  high: u32,
  key: u32,
}

const EDGE_COUNT = 0u;
const STALLED_SLAB = 1u;
const STALLED_COUNT = 2u;
const LIVE_GROUPS = 3u;
const TRIAL_MARKS = 40u;

// False once a slab has stalled, or the latest marking found the trial to be one tree.
fn wantsEdges(slot: u32, latestMark: u32) -> bool {
  return (atomicLoad(&status[STALLED_SLAB]) == 0u) & (atomicLoad(&status[TRIAL_MARKS + slot]) >= latestMark);
}
