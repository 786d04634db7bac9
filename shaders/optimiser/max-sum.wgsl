// One step of max-sum for bounded-depth trees (Bayati et al., 2008), in integers. An item is a vertex,
// which reads its incoming messages and rewrites its outgoing ones. A dispatch holds no two neighbours.
//
// A message has a word for each depth d of its receiver. The low half is the price of taking the
// sender as parent, and the high half is the gain from taking it as a child.
// import lib/entry

struct Job {
  depth: u32,
  firstVertex: u32,
  // The share of a vertex's own preference that is fed back to it, out of 2^16.
  reinforcement: u32,
}

struct Vertex {
  number: u32,
  firstArc: u32,
  endArc: u32,
  // The weight of its edge to a root, and the cost of leaving it out. Either may be IMPOSSIBLE.
  rootWeight: i32,
  absentCost: i32,
}

struct Arc {
  reverse: u32,
  weight: i32,
}

// For one vertex at one depth, where depth 0 stands for being left out.
struct Summary {
  // Reinforcement less all children's gains.
  base: i32,
  // The two cheapest parents, each counting the gain lost because it cannot be a child too.
  first: i32,
  second: i32,
  // With 8 fraction bits.
  bias: i32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> vertices: array<Vertex>;
@group(0) @binding(3) var<storage, read> arcs: array<Arc>;
@group(0) @binding(4) var<storage, read_write> messages: array<u32>;
@group(0) @binding(5) var<storage, read_write> summaries: array<Summary>;
@group(0) @binding(6) var<storage, read_write> labels: array<u32>;

const IMPOSSIBLE = 0x10000000;
const NO_PRICE = 0xffffu;
const LARGEST_HALF = 0xfffe;
const LOWEST_BASE = -0x4000000;

fn gainOf(message: u32) -> i32 {
  return i32(message >> 16u);
}

fn parentCost(message: u32) -> i32 {
  let price = message & 0xffffu;
  return select(i32(price) + gainOf(message), IMPOSSIBLE, price == NO_PRICE);
}

// The vertex's cost at a depth if one neighbour is ignored: before it has a parent, and with one.
fn withoutNeighbour(summary: Summary, message: u32) -> vec2i {
  let base = summary.base + gainOf(message);
  let parent = select(summary.first, summary.second, parentCost(message) == summary.first);
  return vec2i(base, select(base + parent, IMPOSSIBLE, parent == IMPOSSIBLE));
}

// The mean of each half. A price that is or was impossible is not averaged.
fn damped(old: u32, fresh: u32) -> u32 {
  let mean = (old & fresh) + (((old ^ fresh) & 0xfffefffeu) >> 1u);
  let jumps = ((old & 0xffffu) == NO_PRICE) | ((fresh & 0xffffu) == NO_PRICE);
  return select(mean, (mean & 0xffff0000u) | (fresh & 0xffffu), jumps);
}

fn run(item: u32) {
  let depth = job.depth;
  let vertex = vertices[job.firstVertex + item];
  let row = vertex.number * (depth + 1u);
  let absent = min(IMPOSSIBLE, vertex.absentCost + (summaries[row].bias >> 8u));
  summaries[row].base = absent;

  var least = absent;
  var label = depth + 1u;
  for (var d = 1u; d <= depth; d++) {
    let bias = summaries[row + d].bias;
    var summary = Summary(bias >> 8u, select(IMPOSSIBLE, vertex.rootWeight, d == 1u), IMPOSSIBLE, bias);
    for (var arc = vertex.firstArc; arc < vertex.endArc; arc++) {
      let message = messages[arc * depth + d - 1u];
      let cost = parentCost(message);
      summary.base = max(LOWEST_BASE, summary.base - gainOf(message));
      summary.second = min(summary.second, max(summary.first, cost));
      summary.first = min(summary.first, cost);
    }
    summaries[row + d] = summary;
    if ((summary.first < IMPOSSIBLE) & (summary.base + summary.first < least)) {
      least = summary.base + summary.first;
      label = d;
    }
  }
  labels[vertex.number] = label;

  for (var d = 0u; d <= depth; d++) {
    let summary = summaries[row + d];
    let excess = u32(clamp(summary.base + summary.first - least, 0, 0xffff));
    summaries[row + d].bias = min(IMPOSSIBLE, summary.bias + i32((excess * job.reinforcement) >> 8u));
  }

  for (var index = vertex.firstArc; index < vertex.endArc; index++) {
    let arc = arcs[index];
    let incoming = index * depth - 1u;
    var unlinked = absent;
    for (var d = 1u; d <= depth; d++) {
      unlinked = min(unlinked, withoutNeighbour(summaries[row + d], messages[incoming + d]).y);
    }
    // The receiver at depth d can be the child of this vertex at d - 1, or its parent at d + 1.
    var above = IMPOSSIBLE;
    var here = withoutNeighbour(summaries[row + 1u], messages[incoming + 1u]).y;
    for (var d = 1u; d <= depth; d++) {
      let next = min(d + 1u, depth);
      let below = withoutNeighbour(summaries[row + next], messages[incoming + next]);
      let price = select(min(NO_PRICE, u32(arc.weight + above - unlinked)), NO_PRICE, above == IMPOSSIBLE);
      let gain = select(u32(clamp(unlinked - below.x - arc.weight, 0, LARGEST_HALF)), 0u, d == depth);
      let at = arc.reverse * depth + d - 1u;
      messages[at] = damped(messages[at], gain * 0x10000u + price);
      above = here;
      here = below.y;
    }
  }
}
