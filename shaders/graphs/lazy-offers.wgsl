// Draws the lightest edge from each open vertex to a level of the lazy graph, and keeps the offers
// with a key up to highKey. An item is one word of `open`: 32 vertices.
// An offer is the vertex's bit number in the batch, its key and, if the width is 3, its parent's rank.

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  level: u32,
  highKey: u32,
  width: u32,
  firstWord: u32,
  wordsPerTrial: u32,
  capacity: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read> open: array<u32>;
@group(0) @binding(3) var<storage, read_write> offers: array<u32>;
@group(0) @binding(4) var<storage, read_write> counts: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read> parentStarts: array<u32>;

fn run(item: u32) {
  let seed = vec2u(job.seedLow, job.seedHigh);
  let batchWord = job.firstWord + item;
  let slot = batchWord / job.wordsPerTrial;
  let word = batchWord % job.wordsPerTrial;
  let trial = job.firstTrial + slot;
  let level = job.level;
  let keyMask = vec4u(job.keyMask);
  let highKey = vec4u(job.highKey);
  let openBits = open[item];

  var keys: array<vec4u, 8>;
  var kept = 0u;
  for (var quad = 0u; quad < 8u && openBits >> (4u * quad) != 0u; quad++) {
    let drawn = philox(seed, vec4u(trial, level, STREAM_OFFER, 8u * word + quad)) & keyMask;
    keys[quad] = drawn;
    kept |= dot(vec4u(drawn <= highKey), vec4u(1u, 2u, 4u, 8u)) << (4u * quad);
  }
  kept &= openBits;
  if (kept == 0u) {
    return;
  }

  // One atomic reserves room for all 32. The count runs past the capacity, to report overflow.
  let count = countOneBits(kept);
  let firstOffer = atomicAdd(&counts[0], count);
  if (firstOffer + count > job.capacity) {
    return;
  }
  let width = job.width;
  var at = width * firstOffer;
  for (var bits = kept; bits != 0u; bits &= bits - 1u) {
    let bit = lowestBit(bits);
    offers[at] = 32u * batchWord + bit;
    offers[at + 1u] = keys[bit >> 2u][bit & 3u];
    at += width;
  }
  let parents = parentStarts[slot + 1u] - parentStarts[slot];
  at = width * firstOffer;
  for (var bits = select(0u, kept, width == 3u); bits != 0u; bits &= bits - 1u) {
    let words = philox(seed, vec4u(trial, level, STREAM_OFFER_PARENT, 32u * word + lowestBit(bits)));
    offers[at + 2u] = uniformBelow(words.x, words.y, parents);
    at += width;
  }
}
