// Moves the `size` lightest offers of each trial into the new level. An item is a vertex. It adds up the buckets
// below its own, and only in the bucket where the level ends does it compare itself with the others.
// import lib/entry, lib/offer-buckets

@group(0) @binding(4) var<storage, read_write> open: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read> buckets: array<u32>;
@group(0) @binding(6) var<storage, read_write> members: array<atomic<u32>>;
@group(0) @binding(7) var<storage, read_write> steps: array<u32>;

// The key, the smaller end and the larger end.
fn edgeOf(id: u32, vertexZero: u32) -> vec3u {
  let offer = offerOf(id);
  return vec3u(offer.x, min(id - vertexZero, offer.y), max(id - vertexZero, offer.y));
}

fn run(id: u32) {
  let slot = id / job.stride;
  let vertexZero = slot * job.stride;
  // Other threads are changing this vertex's word of `open`, but not its step.
  let isOpen = (steps[id] == 0u) & (id != vertexZero);
  if (!isOpen || id - vertexZero >= job.limit || offerOf(id).y == NO_PARENT) {
    return;
  }
  let edge = edgeOf(id, vertexZero);
  let bucket = bucketOf(edge.x);
  let firstBucket = 2u * slot * job.bucketsPerTrial;
  var rank = 0u;
  for (var below = 0u; (below < bucket) & (rank < job.size); below++) {
    rank += buckets[firstBucket + 2u * below];
  }
  // If bucket 0 holds too many, all are taken, and the host sees a level of the wrong size.
  if ((bucket != 0u) & (rank < job.size) & (rank + buckets[firstBucket + 2u * bucket] > job.size)) {
    for (var next = buckets[firstBucket + 2u * bucket + 1u]; next != 0u; next = chain[next - 1u]) {
      let other = edgeOf(next - 1u, vertexZero);
      let byEnds = select(other.y < edge.y, other.z < edge.z, other.y == edge.y);
      rank += u32(select(other.x < edge.x, byEnds, other.x == edge.x));
    }
  }
  if (rank < job.size) {
    atomicXor(&open[id >> 5u], 1u << (id & 31u));
    atomicOr(&members[id >> 5u], 1u << (id & 31u));
    steps[id] = job.step;
  }
}
