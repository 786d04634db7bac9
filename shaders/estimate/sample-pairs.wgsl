// Counts, for random pairs of members, the heaviest edge between them that would be used. An item is three pairs: two
// near members, a near and a far one, and two far ones.
// import estimate/lib/population

@group(0) @binding(2) var<storage, read> records: array<vec4i>;
// As in renew-members.
@group(0) @binding(3) var<storage, read_write> bins: array<atomic<u32>>;

fn countPair(one: u32, other: u32, histogram: u32, shift: u32) {
  let quads = job.quads;
  var least = vec4i();
  var nextOfOne = NEVER;
  var nextOfOther = NEVER;
  for (var quad = quads; quad > 0u;) {
    quad--;
    let ofOne = records[one + quad];
    let ofOther = records[other + quad];
    least = min(least, vec4i(ofOne.yzw, nextOfOne) + records[other + quads + quad]);
    least = min(least, vec4i(ofOther.yzw, nextOfOther) + records[one + quads + quad]);
    nextOfOne = ofOne.x;
    nextOfOther = ofOther.x;
  }
  let heaviest = u32(-min(min(least.x, least.y), min(least.z, least.w)));
  if (heaviest > 0u) {
    atomicAdd(&bins[BINS * histogram + min(BINS - 1u, heaviest >> shift)], 1u);
  }
}

fn run(item: u32) {
  let population = item / job.pairs;
  let words = draw(population, STREAM_PAIR, item % job.pairs);
  let farMembers = job.members - job.nearMembers;
  let near = recordOf(population, multiplyHigh(words.x, job.nearMembers));
  let far = recordOf(population, job.nearMembers + multiplyHigh(words.z, farMembers));
  countPair(near, recordOf(population, multiplyHigh(words.y, job.nearMembers)), 4u * population + 1u, job.nearShift);
  countPair(near, far, 4u * population + 2u, job.nearShift);
  let otherFar = recordOf(population, job.nearMembers + multiplyHigh(words.w, farMembers));
  countPair(far, otherFar, 4u * population + 3u, job.farShift);
}
