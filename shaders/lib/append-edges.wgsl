// The entry point of a kernel whose `run(item)` finds an edge now and then. A workgroup gathers its edges,
// and reserves room for them with one atomic.
// import lib/item-range

const THREADS = 64u;
const MOST_GATHERED = 256u;

var<workgroup> gathered: array<Edge, MOST_GATHERED>;
var<workgroup> found: atomic<u32>;
var<workgroup> firstId: u32;

// The count runs past the capacity, to report overflow.
fn put(id: u32, edge: Edge) {
  if (id < job.capacity) {
    edges[id] = edge;
  }
}

fn append(edge: Edge) {
  let place = atomicAdd(&found, 1u);
  if (place < MOST_GATHERED) {
    gathered[place] = edge;
  } else {
    put(atomicAdd(&status.edgeCount, 1u), edge);
  }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) thread: vec3u, @builtin(local_invocation_index) lane: u32) {
  let item = itemRange.first + thread.x;
  if (item < itemRange.end) {
    run(item);
  }
  workgroupBarrier();
  let count = min(atomicLoad(&found), MOST_GATHERED);
  if ((lane == 0u) & (count != 0u)) {
    firstId = atomicAdd(&status.edgeCount, count);
  }
  workgroupBarrier();
  for (var place = lane; place < count; place += THREADS) {
    put(firstId + place, gathered[place]);
  }
}
