// Counts the drafted members by level and by degree, and adds up the edges to their parents. It draws their neighbours
// again.
// import estimate/lib/neighbours, estimate/lib/drafts

@group(0) @binding(5) var<storage, read> records: array<vec4i>;
// For the near and then the far members of each population: a count for each degree, and for each level a count and the
// two words of a weight.
@group(0) @binding(6) var<storage, read_write> census: array<atomic<u32>>;

const DEGREES = 64u;

fn run(item: u32) {
  let choice = choiceOf(item);
  if (choice.way == LEFT_OUT) {
    return;
  }
  let lane = max(choice.way, 1u) - 1u;
  let around = neighbourhoodOf(item / job.slots, item % job.slots);
  // The price is that of the parent, unless the root or the fallback gave it.
  var price = select(drafts[item * 2u * job.quads + (lane >> 2u)][lane & 3u], -1i, choice.way == AT_ROOT);
  var edge = u32(select(job.fallback, choice.rootEdge, choice.way == AT_ROOT));
  var degree = 1u;
  for (var call = 0u; call < around.calls; call++) {
    let neighbours = neighboursAt(around, call);
    for (var k = 0u; k < 4u; k++) {
      let weight = neighbours.weights[k];
      let record = neighbours.records[k] + (lane >> 2u);
      let asChild = min(0i, records[record + job.quads][lane & 3u] + weight);
      if (records[record][lane & 3u] + weight - asChild == price) {
        edge = u32(weight);
        price = -1i;
      } else {
        degree += u32(asChild < 0i);
      }
    }
  }
  let first = (2u * around.population + u32(around.slot >= job.nearSlots)) * (DEGREES + 3u * job.levels);
  atomicAdd(&census[first + min(degree, DEGREES - 1u)], 1u);
  let level = first + DEGREES + 3u * lane;
  atomicAdd(&census[level], 1u);
  if (atomicAdd(&census[level + 1u], edge) > ~edge) {
    atomicAdd(&census[level + 2u], 1u);
  }
}
