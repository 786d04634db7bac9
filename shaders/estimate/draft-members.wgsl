// Sums over a member's new neighbours. An item is four levels of one member, so that neighbouring threads read one
// record.
// import estimate/lib/neighbours

@group(0) @binding(3) var<storage, read> records: array<vec4i>;
@group(0) @binding(4) var<storage, read_write> drafts: array<vec4i>;

fn run(item: u32) {
  let quads = job.quads;
  let quad = item % quads;
  let renewed = item / quads;
  let around = neighbourhoodOf(renewed / job.slots, renewed % job.slots);
  let lastLane = select(job.levels - 1u, 0u, job.unbounded == 1u);
  var price = select(vec4i(NEVER), vec4i(job.fallback), 4u * quad + vec4u(0u, 1u, 2u, 3u) == vec4u(lastLane));
  var children = vec4i();
  for (var call = 0u; call < around.calls; call++) {
    let neighbours = neighboursAt(around, call);
    for (var k = 0u; k < 4u; k++) {
      let weight = neighbours.weights[k];
      if (weight < NEVER) {
        let asChild = min(vec4i(), records[neighbours.records[k] + quads + quad] + weight);
        children += asChild;
        price = min(price, records[neighbours.records[k] + quad] + weight - asChild);
      }
    }
  }
  drafts[renewed * 2u * quads + quad] = price;
  drafts[renewed * 2u * quads + quads + quad] = children;
}
