// Draws the offers of a lazy graph's open vertices to a level. An item is one word of `closed`: 32 vertices.
// An offer below sureKey is taken: its vertex is closed, and its key is listed. Any other up to highKey is
// pooled for the host to compare. Each trial has its own two counts and its own part of each list.
// import lib/entry, lib/bits, lib/philox

struct Job {
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  level: u32,
  // Only vertices below this make offers.
  limit: u32,
  sureKey: u32,
  highKey: u32,
  takesAll: u32,
  // `closed` has `wordsPerTrial` words of each trial, from `firstWord`. The items cover `words` of them, from `offset`.
  wordsPerTrial: u32,
  firstWord: u32,
  offset: u32,
  words: u32,
  room: u32,
  poolRoom: u32,
  // The size of the previous level if `edges` is wanted, else 0.
  parents: u32,
}

@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> closed: array<u32>;
@group(0) @binding(3) var<storage, read_write> counts: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> keys: array<u32>;
// For each listed key: its vertex, and its parent's rank in the previous level.
@group(0) @binding(5) var<storage, read_write> edges: array<vec2u>;
// A vertex and its key.
@group(0) @binding(6) var<storage, read_write> pool: array<vec2u>;

const QUAD_BITS = vec4u(1u, 2u, 4u, 8u);

fn drawKeys(fields: Job, trial: u32, quad: u32) -> vec4u {
  return philox(vec2u(fields.seedLow, fields.seedHigh), vec4u(trial, fields.level, STREAM_OFFER, quad)) & vec4u(fields.keyMask);
}

fn bitsOf(flags: vec4<bool>, bits: vec4u) -> u32 {
  let chosen = select(vec4u(), bits, flags);
  return chosen.x | chosen.y | chosen.z | chosen.w;
}

// Lists a key if its vertex is taken, and returns the next place.
fn list(at: u32, key: u32, taken: u32) -> u32 {
  if (taken != 0u) {
    keys[at] = key;
  }
  return at + u32(taken != 0u);
}

fn run(item: u32) {
  let fields = job;
  let slot = item / fields.words;
  let index = fields.offset + item - slot * fields.words;
  let word = fields.firstWord + index;
  let trial = fields.firstTrial + slot;
  let wasClosed = closed[slot * fields.wordsPerTrial + index];
  // Vertex 0 is the root.
  let open = ~wasClosed & lowBits(fields.limit - 32u * word) & ~u32(word == 0u);
  var taken = open;
  var pooled = 0u;
  if ((open != 0u) & (fields.takesAll == 0u)) {
    var sure = 0u;
    var bits = QUAD_BITS;
    var quad = 8u * word;
    loop {
      let drawn = drawKeys(fields, trial, quad);
      sure |= bitsOf(drawn < vec4u(fields.sureKey), bits);
      pooled |= bitsOf(drawn <= vec4u(fields.highKey), bits);
      bits *= 16u;
      quad++;
      continuing {
        break if (bits.x == 0u) | (bits.x > open);
      }
    }
    taken &= sure;
    pooled &= open & ~sure;
  }
  if ((taken | pooled) == 0u) {
    return;
  }
  closed[slot * fields.wordsPerTrial + index] = wasClosed | taken;

  // One atomic reserves room for all 32. A count runs past its room, to report overflow.
  let firstTaken = atomicAdd(&counts[2u * slot], countOneBits(taken));
  var poolAt = 0u;
  if (pooled != 0u) {
    poolAt = atomicAdd(&counts[2u * slot + 1u], countOneBits(pooled));
  }
  if ((firstTaken + countOneBits(taken) > fields.room) | (poolAt + countOneBits(pooled) > fields.poolRoom)) {
    return;
  }
  poolAt += slot * fields.poolRoom;

  // The keys are drawn again: that is cheaper than holding 32 of them.
  var at = slot * fields.room + firstTaken;
  var left = taken | pooled;
  loop {
    let shift = lowestBit(left) & 28u;
    let bits = QUAD_BITS * (1u << shift);
    let drawn = drawKeys(fields, trial, 8u * word + shift / 4u);
    at = list(list(list(list(at, drawn.x, taken & bits.x), drawn.y, taken & bits.y), drawn.z, taken & bits.z), drawn.w, taken & bits.w);
    for (var unsure = pooled & (15u * bits.x); unsure != 0u; unsure &= unsure - 1u) {
      let bit = lowestBit(unsure);
      pool[poolAt] = vec2u(32u * word + bit, drawn[bit & 3u]);
      poolAt++;
    }
    left &= ~(15u * bits.x);
    continuing {
      break if left == 0u;
    }
  }
  if (fields.parents != 0u) {
    at = slot * fields.room + firstTaken;
    for (; taken != 0u; taken &= taken - 1u) {
      let vertex = 32u * word + lowestBit(taken);
      let words = philox(vec2u(fields.seedLow, fields.seedHigh), vec4u(trial, fields.level, STREAM_OFFER_PARENT, vertex));
      edges[at] = vec2u(vertex, uniformBelow(words.x, words.y, fields.parents));
      at++;
    }
  }
}
