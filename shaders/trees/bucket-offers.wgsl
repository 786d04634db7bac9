// Counts a dense level's offers by bucket, and chains those of each bucket. An item is a vertex.
// import lib/entry, lib/offer-buckets

fn run(id: u32) {
  let offer = offerOf(id);
  if (isOpen(id) & (offer.y != NO_PARENT)) {
    let at = 2u * (id / job.stride * job.bucketsPerTrial + bucketOf(offer.x));
    atomicAdd(&buckets[at], 1u);
    chain[id] = atomicExchange(&buckets[at + 1u], id + 1u);
  }
}
