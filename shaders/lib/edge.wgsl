struct Edge {
  low: u32,
  high: u32,
  key: u32,
}

// Set in `low` once the edge is in the tree.
const CHOSEN = 0x80000000u;
