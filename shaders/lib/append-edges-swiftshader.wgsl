// SwiftShader switches stacks at a barrier, which made a scan five times slower, and its atomics are cheap.
// import lib/entry

fn append(edge: Edge) {
  let id = atomicAdd(&status.edgeCount, 1u);
  if (id < job.capacity) {
    edges[id] = edge;
  }
}
