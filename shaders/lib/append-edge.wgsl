// Keeps an edge that joins two components. The count runs past the capacity, to report overflow.
fn appendIfCrossing(edge: Edge) {
  let ends = vec2u(findRoot(edge.low), findRoot(edge.high));
  if (ends.x != ends.y) {
    let id = atomicAdd(&counts[0], 1u);
    if (id < job.capacity) {
      edges[id] = edge;
      roots[id] = ends;
    }
  }
}
