// The neighbours of a member that is being renewed. One Philox call gives four, which are all near or all far.
// import estimate/lib/population

// Three Poisson laws: where each starts, and there a guide of 256 words and then its thresholds.
@group(0) @binding(2) var<storage, read> degreeLaws: array<u32>;

struct Neighbourhood {
  population: u32,
  slot: u32,
  near: u32,
  far: u32,
  nearCalls: u32,
  calls: u32,
}

struct Neighbours {
  records: vec4u,
  // NEVER in a lane that is not used.
  weights: vec4i,
}

fn poisson(law: u32, word: u32) -> u32 {
  let guide = degreeLaws[law];
  var count = degreeLaws[guide + (word >> 24u)];
  while (word > degreeLaws[guide + 256u + count]) {
    count++;
  }
  return count;
}

fn neighbourhoodOf(population: u32, slot: u32) -> Neighbourhood {
  let words = draw(population, STREAM_DEGREE, slot);
  let near = poisson(0u, words.x);
  let far = poisson(select(2u, 1u, slot < job.nearSlots), words.y);
  let nearCalls = (near + 3u) >> 2u;
  return Neighbourhood(population, slot, near, far, nearCalls, nearCalls + ((far + 3u) >> 2u));
}

fn highWords(words: vec4u, factor: u32) -> vec4u {
  return vec4u(
    multiplyHigh(words.x, factor), multiplyHigh(words.y, factor),
    multiplyHigh(words.z, factor), multiplyHigh(words.w, factor),
  );
}

// The high half of a word times the number of members picks one, and the low half is uniform again.
fn neighboursAt(around: Neighbourhood, call: u32) -> Neighbours {
  let words = draw(around.population, STREAM_NEIGHBOUR, (around.slot << 14u) | call);
  let isNear = call < around.nearCalls;
  let choices = select(job.members - job.nearMembers, job.nearMembers, isNear);
  let cutoff = select(job.farCutoff, job.nearCutoff, isNear || around.slot < job.nearSlots);
  let left = select(around.far - 4u * (call - around.nearCalls), around.near - 4u * call, isNear);
  let along = words * choices + ((choices & (0u - choices)) >> 1u);
  let weights = vec4i((highWords(along, 2u * cutoff) + 1u) >> vec4u(1u));
  let first = recordOf(around.population, select(job.nearMembers, 0u, isNear));
  let exists = vec4u(0u, 1u, 2u, 3u) < vec4u(left);
  return Neighbours(first + highWords(words, choices) * 2u * job.quads, select(vec4i(NEVER), weights, exists));
}
