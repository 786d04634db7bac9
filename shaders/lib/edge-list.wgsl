// A list of edges, and the status that lets kernels size and skip their own work: see src/graphs/edge-list.ts.

struct Edge {
  low: u32,
  high: u32,
  key: u32,
}

// On Windows an atomic load is a read-modify-write. So a kernel declares as atomic only those words of the status that
// its own threads change together, and reads the others as plain data.
const EDGE_COUNT = 0u;
const STALLED_SLAB = 1u;
const STALLED_COUNT = 2u;
// How many groups Borůvka's last round left, and then a count for each round of those that it lists.
const LIVE_GROUPS = 3u;
const LISTED_GROUPS = 4u;
const TRIAL_MARKS = 40u;
