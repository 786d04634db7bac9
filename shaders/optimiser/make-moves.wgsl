// The local search's second half. An item is a vertex, which moves if it won all its claims. Winners are at least
// three edges apart, so each gains just what it reckoned.
// import lib/entry, optimiser/lib/search

struct Job {
  pageVertex: u32,
  round: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> vertices: array<Vertex>;
@group(0) @binding(3) var<storage, read> arcs: array<Arc>;
@group(0) @binding(4) var<storage, read> proposals: array<u32>;
@group(0) @binding(5) var<storage, read> claims: array<u32>;
@group(0) @binding(6) var<storage, read_write> labels: array<u32>;

fn run(item: u32) {
  let v = job.pageVertex + item;
  let claim = claimOf(v, job.round);
  if (claims[v] != claim) {
    return;
  }
  let vertex = vertices[v];
  for (var index = vertex.firstArc; index < endOf(vertex); index += stepOf(vertex)) {
    if (claims[arcs[index].head] != claim) {
      return;
    }
  }
  labels[v] = proposals[v];
}
