// Counts a dense level's offers by bucket, and chains those of each bucket. An item is a vertex.
// import lib/entry, lib/offer-buckets

@group(0) @binding(4) var<storage, read> open: array<u32>;
@group(0) @binding(5) var<storage, read_write> buckets: array<atomic<u32>>;

fn run(id: u32) {
  let offer = offerOf(id);
  let isOpen = ((open[id >> 5u] >> (id & 31u)) & 1u) != 0u;
  if (isOpen & (offer.y != NO_PARENT)) {
    let at = 2u * (id / job.stride * job.bucketsPerTrial + bucketOf(offer.x));
    atomicAdd(&buckets[at], 1u);
    chain[id] = atomicExchange(&buckets[at + 1u], id + 1u);
  }
}
