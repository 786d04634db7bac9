// The status as a kernel that lists edges sees it.
// import lib/edge-list

const_assert EDGE_COUNT == 0u;

struct ListingStatus {
  edgeCount: atomic<u32>,
  later: array<u32>,
}

// False once a slab has stalled, or the latest marking found the trial to be one tree.
fn wantsEdges(slot: u32, latestMark: u32) -> bool {
  return (status.later[STALLED_SLAB - 1u] == 0u) & (status.later[TRIAL_MARKS - 1u + slot] >= latestMark);
}
