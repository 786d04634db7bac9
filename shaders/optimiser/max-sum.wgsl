// One step of max-sum for bounded-depth trees (Bayati et al., 2008), in integers. An item is a vertex,
// which reads its incoming messages and rewrites its outgoing ones. A dispatch holds no two neighbours.
//
// A message has a word for each depth of its receiver, four to a quad. The low half is the price of taking the
// sender as parent, and the high half is the gain from taking it as a child.
// import lib/entry, optimiser/lib/search

struct Job {
  depth: u32,
  quads: u32,
  firstVertex: u32,
  pageVertex: u32,
  pageVertices: u32,
  // The share of a vertex's own preference that is fed back to it, out of 2^16.
  reinforcement: u32,
  // 1 in a vertex's first pass, which sends within its own page. Each later pass sends to one other page.
  home: u32,
  // The arcs of the page that is sent to.
  firstTarget: u32,
  targets: u32,
}

// For one vertex at four depths.
struct Summary {
  // With 8 fraction bits.
  bias: vec4i,
  // Reinforcement less all children's gains.
  base: vec4i,
  // The two cheapest parents, each counting the gain lost because it cannot be a child too.
  first: vec4i,
  second: vec4i,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> vertices: array<Vertex>;
@group(0) @binding(3) var<storage, read> arcs: array<Arc>;
@group(0) @binding(4) var<storage, read_write> messages: array<vec4u>;
@group(0) @binding(5) var<storage, read_write> elsewhere: array<vec4u>;
// A row for each field of each quad, with a column for each of the page's vertices. The twin keeps them by vertex.
@group(0) @binding(6) var<storage, read_write> summaries: array<vec4i>;
@group(0) @binding(7) var<storage, read_write> absentBias: array<i32>;
@group(0) @binding(8) var<storage, read_write> labels: array<u32>;

const NO_PRICE = vec4u(0xffffu);
const LARGEST_GAIN = vec4i(0xfffe);
const LOWEST_BASE = vec4i(-0x4000000);
const NOWHERE = vec4i(IMPOSSIBLE);
// Above every cost that is possible, and far below every one that is not.
const CEILING = IMPOSSIBLE / 4;

fn summaryAt(column: u32, quad: u32) -> vec4u {
  return column + (4u * quad + vec4u(0u, 1u, 2u, 3u)) * job.pageVertices;
}

fn summaryOf(column: u32, quad: u32) -> Summary {
  let at = summaryAt(column, quad);
  return Summary(summaries[at.x], summaries[at.y], summaries[at.z], summaries[at.w]);
}

fn gainOf(message: vec4u) -> vec4i {
  return vec4i(message >> vec4u(16u));
}

fn parentCost(message: vec4u) -> vec4i {
  let price = message & NO_PRICE;
  return select(vec4i(price) + gainOf(message), NOWHERE, price == NO_PRICE);
}

// The vertex's cost at each depth, with a parent, if the sender of `message` is ignored.
fn attached(summary: Summary, message: vec4u) -> vec4i {
  return summary.base + gainOf(message) + select(summary.first, summary.second, parentCost(message) == summary.first);
}

fn leastOf(costs: vec4i) -> i32 {
  return min(min(costs.x, costs.y), min(costs.z, costs.w));
}

fn reinforced(bias: vec4i, excess: vec4i) -> vec4i {
  return min(NOWHERE, bias + vec4i((vec4u(min(excess, vec4i(0xffff))) * job.reinforcement) >> vec4u(8u)));
}

// The mean of each half. A price that is or was impossible is not averaged.
fn damped(old: vec4u, fresh: vec4u) -> vec4u {
  let mean = (old & fresh) + (((old ^ fresh) & vec4u(0xfffefffeu)) >> vec4u(1u));
  let jumps = ((old & NO_PRICE) == NO_PRICE) | ((fresh & NO_PRICE) == NO_PRICE);
  return select(mean, (mean & ~NO_PRICE) | (fresh & NO_PRICE), jumps);
}

fn summarize(v: u32, vertex: Vertex, column: u32) {
  let absent = vertex.absentCost + (absentBias[v] >> 8u);
  var least = absent;
  var label = job.depth + 1u;
  for (var quad = 0u; quad < job.quads; quad++) {
    let depths = vec4u(1u, 2u, 3u, 4u) + 4u * quad;
    let at = summaryAt(column, quad);
    var base = select(summaries[at.x] >> vec4u(8u), NOWHERE, depths > vec4u(job.depth));
    var first = select(NOWHERE, vec4i(vertex.rootWeight), depths == vec4u(1u));
    var second = NOWHERE;
    for (var arc = vertex.firstArc; arc < endOf(vertex); arc += stepOf(vertex)) {
      let message = messages[arc * job.quads + quad];
      let cost = parentCost(message);
      base = max(LOWEST_BASE, base - gainOf(message));
      second = min(second, max(first, cost));
      first = min(first, cost);
    }
    summaries[at.y] = base;
    summaries[at.z] = first;
    summaries[at.w] = second;
    let costs = base + first;
    if (leastOf(costs) < min(least, CEILING)) {
      least = leastOf(costs);
      label = u32(leastOf(select(NOWHERE, vec4i(depths), costs == vec4i(least))));
    }
  }
  labels[v] = label;
  least = min(least, CEILING);
  for (var quad = 0u; quad < job.quads; quad++) {
    let summary = summaryOf(column, quad);
    summaries[summaryAt(column, quad).x] = reinforced(summary.bias, summary.base + summary.first - least);
  }
  absentBias[v] = reinforced(vec4i(absentBias[v]), vec4i(absent - least)).x;
}

fn send(column: u32, incoming: u32, outgoing: u32, weight: i32, absent: i32) {
  var unlinked = absent;
  for (var quad = 0u; quad < job.quads; quad++) {
    unlinked = min(unlinked, leastOf(attached(summaryOf(column, quad), messages[incoming + quad])));
  }
  // The receiver at depth d can be the child of this vertex at d - 1, or its parent at d + 1.
  var carried = IMPOSSIBLE;
  for (var quad = 0u; quad < job.quads; quad++) {
    let summary = summaryOf(column, quad);
    let message = messages[incoming + quad];
    let here = attached(summary, message);
    var next = IMPOSSIBLE;
    if (quad + 1u < job.quads) {
      next = summaryOf(column, quad + 1u).base.x + gainOf(messages[incoming + quad + 1u]).x;
    }
    let below = vec4i((summary.base + gainOf(message)).yzw, next);
    let price = min(NO_PRICE, vec4u(vec4i(carried, here.xyz) + weight - unlinked));
    let gain = vec4u(clamp(unlinked - weight - below, vec4i(0), LARGEST_GAIN));
    let fresh = (gain << vec4u(16u)) | price;
    if (job.home == 1u) {
      messages[outgoing + quad] = damped(messages[outgoing + quad], fresh);
    } else {
      elsewhere[outgoing + quad] = damped(elsewhere[outgoing + quad], fresh);
    }
    carried = here.w;
  }
}

fn run(item: u32) {
  let v = job.firstVertex + item;
  let vertex = vertices[v];
  let column = v - job.pageVertex;
  if (job.home == 1u) {
    summarize(v, vertex, column);
  }
  let absent = min(CEILING, vertex.absentCost + (absentBias[v] >> 8u));
  for (var index = vertex.firstArc; index < endOf(vertex); index += stepOf(vertex)) {
    let arc = arcs[index];
    let reverse = arc.reverse - job.firstTarget;
    if (reverse < job.targets) {
      send(column, index * job.quads, reverse * job.quads, arc.weight, absent);
    }
  }
}
