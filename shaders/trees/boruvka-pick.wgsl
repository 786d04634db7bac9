// First half of a Borůvka round: each edge that still joins two components offers itself to both.
// Thread t has the edges t, t + threads, and so on, and a word of `alive` with a bit for each. So the
// host need not know how many edges there are, and dropping one takes no atomic.
// import lib/entry, lib/bits, lib/edge-list, lib/forest

struct Job {
  threads: u32,
  capacity: u32,
  lowKey: u32,
  highKey: u32,
  // Rounds are numbered on from slab to slab.
  firstRound: u32,
  round: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> status: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read_write> links: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read> edges: array<Edge>;
@group(0) @binding(5) var<storage, read_write> roots: array<vec2u>;
@group(0) @binding(6) var<storage, read_write> alive: array<u32>;

// A strict order, or ties would make cycles. Equal edges are repeated arrivals of one pair.
fn precedes(key: u32, id: u32, otherId: u32) -> bool {
  let otherKey = edges[otherId].key;
  if (key != otherKey) {
    return key < otherKey;
  }
  let edge = edges[id];
  let other = edges[otherId];
  let byHigh = select(edge.high < other.high, id < otherId, edge.high == other.high);
  return select(edge.low < other.low, byHigh, edge.low == other.low);
}

// Compare-and-swap stands in for a 96-bit atomic minimum. A retry means another thread succeeded.
fn offer(root: Root, key: u32, id: u32) {
  var held = root.link;
  var trying = held != ANCHOR;
  while (trying) {
    trying = held == 0u || precedes(key, id, held - OFFERED);
    if (trying) {
      let attempt = atomicCompareExchangeWeak(&links[root.vertex], held, OFFERED + id);
      trying = !attempt.exchanged;
      held = attempt.old_value;
    }
  }
}

// The thread's edges that lie in the range of keys. It has none if the list overflowed.
fn edgesInRange(thread: u32) -> u32 {
  let count = atomicLoad(&status[EDGE_COUNT]);
  let end = select(0u, count, (count <= job.capacity) & (atomicLoad(&status[STALLED_SLAB]) == 0u));
  var bits = 0u;
  var bit = 1u;
  for (var id = thread; id < end; id += job.threads) {
    let key = edges[id].key;
    bits |= select(0u, bit, (key >= job.lowKey) & (key <= job.highKey));
    bit += bit;
  }
  return bits;
}

fn run(thread: u32) {
  let isFirst = job.round == job.firstRound;
  var bits = 0u;
  if (isFirst) {
    bits = edgesInRange(thread);
    alive[thread] = bits;
  } else {
    bits = alive[thread];
  }
  if (bits == 0u) {
    return;
  }
  var kept = 0u;
  loop {
    let id = thread + lowestBit(bits) * job.threads;
    var ends: vec2u;
    if (isFirst) {
      ends = vec2u(edges[id].low, edges[id].high);
    } else {
      ends = roots[id];
    }
    let low = findRoot(ends.x);
    let high = findRoot(ends.y);
    if (low.vertex != high.vertex) {
      kept |= bits & (0u - bits);
      roots[id] = vec2u(low.vertex, high.vertex);
      let key = edges[id].key;
      offer(low, key, id);
      offer(high, key, id);
    }
    bits &= bits - 1u;
    continuing {
      break if bits == 0u;
    }
  }
  alive[thread] = kept;
  if (kept != 0u && atomicLoad(&status[LIVE_ROUND]) != job.round) {
    atomicStore(&status[LIVE_ROUND], job.round);
  }
}
