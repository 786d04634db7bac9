// First half of a Borůvka round: each edge that still joins two components offers itself to both.
// A group is up to 32 edges, `stride` apart: its first edge, and a bit for each that is alive. Only the device knows
// how many groups there are, so an item takes every `threads`-th of them.
// Groups with an edge left are listed for the next round, in the other half of `groups`.
// import lib/reserve, lib/bits, lib/edge-list, lib/forest

struct Job {
  n: u32,
  stride: u32,
  threads: u32,
  capacity: u32,
  lowKey: u32,
  highKey: u32,
  round: u32,
}

struct PickingStatus {
  words: array<u32, LISTED_GROUPS>,
  listed: array<atomic<u32>>,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> status: PickingStatus;
@group(0) @binding(3) var<storage, read_write> links: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read> edges: array<Edge>;
// The roots of each edge's ends, with the bit ANCHOR on an anchor.
@group(0) @binding(5) var<storage, read_write> roots: array<vec2u>;
@group(0) @binding(6) var<storage, read_write> groups: array<vec2u>;
@group(0) @binding(7) var<storage, read> anchors: array<u32>;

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

// A new group's edges that lie in the range of keys.
fn edgesInRange(first: u32) -> u32 {
  let end = status.words[EDGE_COUNT];
  var bits = 0u;
  var bit = 1u;
  for (var id = first; id < end; id += job.stride) {
    let key = edges[id].key;
    bits |= select(0u, bit, (key >= job.lowKey) & (key <= job.highKey));
    bit += bit;
  }
  return bits;
}

// The half of `groups` that this round reads, or in the first round fills.
fn earlierAt(index: u32) -> u32 {
  return (~job.round & 1u) * job.stride + index;
}

// Returns the group, with only those of its edges that are still alive.
fn pick(index: u32) -> vec2u {
  let isFirst = job.round == 0u;
  var group = vec2u(index, 0u);
  if (isFirst) {
    group.y = edgesInRange(index);
  } else {
    group = groups[earlierAt(index)];
  }
  var bits = group.y;
  if (bits == 0u) {
    return group;
  }
  var kept = 0u;
  loop {
    let id = group.x + lowestBit(bits) * job.stride;
    var ends: vec2u;
    if (isFirst) {
      ends = vec2u(edges[id].low, edges[id].high);
    } else {
      ends = roots[id] & vec2u(~ANCHOR);
    }
    let anchor = anchors[ends.x / job.n];
    let low = findRoot(ends.x, anchor);
    let high = findRoot(ends.y, anchor);
    if (low.vertex != high.vertex) {
      kept |= bits & (0u - bits);
      roots[id] = vec2u(low.vertex, high.vertex) | (vec2u(vec2u(low.link, high.link) == vec2u(ANCHOR)) * ANCHOR);
      let key = edges[id].key;
      offer(low, key, id);
      offer(high, key, id);
    }
    bits &= bits - 1u;
    continuing {
      break if bits == 0u;
    }
  }
  return vec2u(group.x, kept);
}

fn counterOf(item: u32) -> u32 {
  return job.round;
}

fn takePlaces(round: u32, count: u32) -> u32 {
  return atomicAdd(&status.listed[round], count);
}

// The item's live groups wait at the first of its own places, until it has room for them in the list.
var<private> waitingFrom: u32;
var<private> waiting: u32;

fn wanted(item: u32) -> u32 {
  var count = status.words[LIVE_GROUPS];
  if (job.round == 0u) {
    let listed = status.words[EDGE_COUNT];
    count = select(0u, min(listed, job.stride), (listed <= job.capacity) & (status.words[STALLED_SLAB] == 0u));
  }
  if (item >= count) {
    return 0u;
  }
  waitingFrom = earlierAt(item);
  var index = item;
  loop {
    let group = pick(index);
    if (group.y != 0u) {
      groups[waitingFrom + waiting * job.threads] = group;
      waiting++;
    }
    index += job.threads;
    continuing {
      break if index >= count;
    }
  }
  return waiting;
}

fn fill(first: u32) {
  for (var each = 0u; each < waiting; each++) {
    groups[(job.round & 1u) * job.stride + first + each] = groups[waitingFrom + each * job.threads];
  }
}
