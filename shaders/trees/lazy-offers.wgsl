// Draws a level of lazy greedy trees, and lists the keys that are taken, for the host to weigh. Each trial has its own
// part of each list.
// import lib/reserve, lib/lazy-offers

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

// Lists a key if its vertex is taken, and returns the next place.
fn list(at: u32, key: u32, taken: u32) -> u32 {
  if (taken != 0u) {
    keys[at] = key;
  }
  return at + u32(taken != 0u);
}

var<private> drawn: Offers;

fn counterOf(item: u32) -> u32 {
  return 2u * (item / job.words);
}

fn takePlaces(counter: u32, count: u32) -> u32 {
  return atomicAdd(&counts[counter], count);
}

fn wanted(item: u32) -> u32 {
  drawn = drawOffers(item);
  poolOffers(drawn);
  return countOneBits(drawn.taken);
}

fn fill(first: u32) {
  let offers = drawn;
  let taken = offers.taken;
  if (first + countOneBits(taken) > job.room) {
    return;
  }
  var at = offers.slot * job.room + first;
  var left = taken;
  loop {
    let shift = lowestBit(left) & 28u;
    let bits = QUAD_BITS * (1u << shift);
    let quad = drawKeys(offers.slot, 8u * offers.word + shift / 4u);
    at = list(list(at, quad.x, taken & bits.x), quad.y, taken & bits.y);
    at = list(list(at, quad.z, taken & bits.z), quad.w, taken & bits.w);
    left &= ~(15u * bits.x);
    continuing {
      break if left == 0u;
    }
  }
  at = offers.slot * job.room + first;
  for (left = select(0u, taken, job.parents != 0u); left != 0u; left &= left - 1u) {
    let vertex = 32u * offers.word + lowestBit(left);
    let counter = vec4u(job.firstTrial + offers.slot, job.level, STREAM_OFFER_PARENT, vertex);
    let words = philox(vec2u(job.seedLow, job.seedHigh), counter);
    edges[at] = vec2u(vertex, uniformBelow(words.x, words.y, job.parents));
    at++;
  }
}
