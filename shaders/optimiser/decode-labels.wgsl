// Turns depth labels into a tree. An item is a vertex, which takes its lightest edge to a smaller label.
// import lib/entry, optimiser/lib/search

struct Job {
  depth: u32,
  pageVertex: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> vertices: array<Vertex>;
@group(0) @binding(3) var<storage, read> arcs: array<Arc>;
@group(0) @binding(4) var<storage, read> labels: array<u32>;
@group(0) @binding(5) var<storage, read_write> places: array<Place>;

fn run(item: u32) {
  let v = job.pageVertex + item;
  let vertex = vertices[v];
  let label = labels[v];
  if (label > job.depth) {
    places[v] = Place(NO_PARENT, min(LARGEST_COST, vertex.absentCost), LARGEST_COST);
    return;
  }
  var place = Place(NO_PARENT, min(LARGEST_COST, vertex.rootWeight), LARGEST_COST);
  for (var index = vertex.firstArc; index < endOf(vertex); index += stepOf(vertex)) {
    let arc = arcs[index];
    if (labels[arc.head] < label) {
      place.second = min(place.second, max(place.first, arc.weight));
      place.parent = select(place.parent, arc.head, arc.weight < place.first);
      place.first = min(place.first, arc.weight);
    }
  }
  places[v] = place;
}
