// The local search's first half. An item is a vertex: it finds the label that would lighten the tree most, and if
// that is a new one it claims itself and its neighbours.
// import lib/entry, optimiser/lib/search

struct Job {
  depth: u32,
  pageVertex: u32,
  round: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> vertices: array<Vertex>;
@group(0) @binding(3) var<storage, read> arcs: array<Arc>;
@group(0) @binding(4) var<storage, read> labels: array<u32>;
@group(0) @binding(5) var<storage, read> places: array<Place>;
@group(0) @binding(6) var<storage, read_write> proposals: array<u32>;
@group(0) @binding(7) var<storage, read_write> claims: array<atomic<u32>>;

// How much heavier the tree gets if v takes the label `to`.
fn riseOf(v: u32, vertex: Vertex, to: u32) -> i32 {
  let label = labels[v];
  var own = min(LARGEST_COST, select(vertex.rootWeight, vertex.absentCost, to > job.depth));
  var others = 0;
  for (var index = vertex.firstArc; index < endOf(vertex); index += stepOf(vertex)) {
    let arc = arcs[index];
    let theirs = labels[arc.head];
    if ((theirs < to) & (to <= job.depth)) {
      own = min(own, arc.weight);
    }
    if ((theirs > min(label, to)) & (theirs <= min(job.depth, max(label, to)))) {
      let place = places[arc.head];
      let lost = select(0, place.second - place.first, place.parent == v);
      others = clamp(others + select(lost, min(0, arc.weight - place.first), to < label), -IMPOSSIBLE, IMPOSSIBLE);
    }
  }
  return own + others - places[v].first;
}

fn run(item: u32) {
  let v = job.pageVertex + item;
  let vertex = vertices[v];
  let label = labels[v];
  var proposal = label;
  var least = 0;
  for (var to = job.depth + u32(vertex.absentCost == 0); to >= 1u; to--) {
    let rise = riseOf(v, vertex, to);
    // A move up that costs nothing is made too, since it may let a neighbour follow.
    if ((rise < least) | ((rise == least) & (to < label) & (label <= job.depth) & (places[v].first < LARGEST_COST))) {
      least = rise;
      proposal = to;
    }
  }
  proposals[v] = proposal;
  if (proposal != label) {
    atomicMax(&claims[v], claimOf(v, job.round));
    for (var index = vertex.firstArc; index < endOf(vertex); index += stepOf(vertex)) {
      atomicMax(&claims[arcs[index].head], claimOf(v, job.round));
    }
  }
}
