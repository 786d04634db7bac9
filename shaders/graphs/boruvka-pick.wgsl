// First half of a Borůvka round: each edge that still joins two components offers itself to both.
// In round 0 every edge is live, so there is no list; later rounds each write a shorter one.

struct Job {
  round: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> links: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read> edges: array<Edge>;
@group(0) @binding(4) var<storage, read_write> roots: array<vec2u>;
@group(0) @binding(5) var<storage, read_write> counts: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read> wasLive: array<u32>;
@group(0) @binding(7) var<storage, read_write> live: array<u32>;

// A strict order, or ties would make cycles. Equal edges are repeated arrivals of one pair.
fn precedes(edge: Edge, id: u32, otherId: u32) -> bool {
  let other = edges[otherId];
  let byHigh = select(edge.high < other.high, id < otherId, edge.high == other.high);
  let byLow = select(edge.low < other.low, byHigh, edge.low == other.low);
  return select(edge.key < other.key, byLow, edge.key == other.key);
}

// Compare-and-swap stands in for a 96-bit atomic minimum. A retry means another thread succeeded.
fn offer(root: u32, edge: Edge, id: u32) {
  var held = atomicLoad(&links[root]);
  while (held == 0u || precedes(edge, id, held - OFFERED)) {
    let attempt = atomicCompareExchangeWeak(&links[root], held, OFFERED + id);
    if (attempt.exchanged) {
      return;
    }
    held = attempt.old_value;
  }
}

fn run(item: u32) {
  let round = job.round;
  if (item >= atomicLoad(&counts[max(round, 1u) - 1u])) {
    return;
  }
  let id = select(wasLive[item], item, round <= 1u);
  let edge = edges[id];
  if (edge.low >= CHOSEN) {
    return;
  }
  var ends = roots[id];
  if (round != 0u) {
    ends = vec2u(findRoot(ends.x), findRoot(ends.y));
    if (ends.x == ends.y) {
      return;
    }
    roots[id] = ends;
    live[atomicAdd(&counts[round], 1u)] = id;
  }
  offer(ends.x, edge, id);
  offer(ends.y, edge, id);
}
