// What the two kernels that draw a lazy level share. An item is one word of `closed`: 32 vertices. An offer below
// sureKey is taken, and its vertex is closed. Any other up to highKey is pooled for the host to compare.
// import lib/bits, lib/philox

const QUAD_BITS = vec4u(1u, 2u, 4u, 8u);

// A word's place, and a bit for each of its vertices whose offer is taken, or pooled.
struct Offers {
  slot: u32,
  word: u32,
  taken: u32,
  pooled: u32,
}

fn drawKeys(slot: u32, quad: u32) -> vec4u {
  let counter = vec4u(job.firstTrial + slot, job.level, STREAM_OFFER, quad);
  return philox(vec2u(job.seedLow, job.seedHigh), counter) & vec4u(job.keyMask);
}

fn bitsOf(flags: vec4<bool>, bits: vec4u) -> u32 {
  let chosen = select(vec4u(), bits, flags);
  return chosen.x | chosen.y | chosen.z | chosen.w;
}

// The keys are drawn again by whoever needs them: that is cheaper than holding 32.
fn drawOffers(item: u32) -> Offers {
  let slot = item / job.words;
  let index = job.offset + item - slot * job.words;
  let word = job.firstWord + index;
  let wasClosed = closed[slot * job.wordsPerTrial + index];
  // Vertex 0 is the root.
  let open = ~wasClosed & lowBits(job.limit - 32u * word) & ~u32(word == 0u);
  var taken = open;
  var pooled = 0u;
  if ((open != 0u) & (job.takesAll == 0u)) {
    var sure = 0u;
    var bits = QUAD_BITS;
    var quad = 8u * word;
    loop {
      let drawn = drawKeys(slot, quad);
      sure |= bitsOf(drawn < vec4u(job.sureKey), bits);
      pooled |= bitsOf(drawn <= vec4u(job.highKey), bits);
      bits *= 16u;
      quad++;
      continuing {
        break if (bits.x == 0u) | (bits.x > open);
      }
    }
    taken &= sure;
    pooled &= open & ~sure;
  }
  if (taken != 0u) {
    closed[slot * job.wordsPerTrial + index] = wasClosed | taken;
  }
  return Offers(slot, word, taken, pooled);
}

// Each trial has two counts, of which the second is its pool's. A count runs past its room, to report overflow.
fn poolOffers(offers: Offers) {
  for (var left = offers.pooled; left != 0u; left &= left - 1u) {
    let vertex = 32u * offers.word + lowestBit(left);
    let place = atomicAdd(&counts[2u * offers.slot + 1u], 1u);
    if (place < job.poolRoom) {
      pool[offers.slot * job.poolRoom + place] = vec2u(vertex, drawKeys(offers.slot, vertex >> 2u)[vertex & 3u]);
    }
  }
}
