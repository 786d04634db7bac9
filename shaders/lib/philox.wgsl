// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011). Counters are (trial, major, stream, minor).
// import lib/multiply

const STREAM_DENSE_TILE = 0u;
const STREAM_DENSE_EDGE = 1u;
const STREAM_ARRIVAL = 3u;
const STREAM_OFFER = 4u;
const STREAM_OFFER_PARENT = 5u;
const STREAM_UNSEEN_PART = 6u;

const MULTIPLIER_0 = 0xd2511f53u;
const MULTIPLIER_1 = 0xcd9e8d57u;
const KEY_STEP = vec2u(0x9e3779b9u, 0xbb67ae85u);

// WGSL has no widening multiply.
fn multiplyHigh(a: u32, b: u32) -> u32 {
  let aLow = a & 0xffffu;
  let aHigh = a >> 16u;
  let bLow = b & 0xffffu;
  let bHigh = b >> 16u;
  let middle = aHigh * bLow + ((aLow * bLow) >> 16u);
  return aHigh * bHigh + (middle >> 16u) + ((aLow * bHigh + (middle & 0xffffu)) >> 16u);
}

// The high word, then the low word.
fn product(a: u32, multiplier: u32) -> vec2u {
  return vec2u(multiplyHighOdd(a, multiplier), a * multiplier);
}

fn philoxRound(x: vec4u, key: vec2u) -> vec4u {
  let first = product(x.x, MULTIPLIER_0);
  let second = product(x.z, MULTIPLIER_1);
  return vec4u(second.x ^ x.y ^ key.x, second.y, first.x ^ x.w ^ key.y, first.y);
}

// Unrolled, because llvmpipe allows a thread 65,535 loop iterations in all.
fn lastSevenRounds(state: vec4u, thirdKey: vec2u) -> vec4u {
  var x = state;
  var key = thirdKey;
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  return x;
}

// A call is one long chain of dependent steps. Two chains in turn keep the processor busy.
fn lastSevenRoundsOfTwo(first: vec4u, second: vec4u, thirdKey: vec2u) -> array<vec4u, 2> {
  var x = first;
  var y = second;
  var key = thirdKey;
  key += KEY_STEP; x = philoxRound(x, key); y = philoxRound(y, key);
  key += KEY_STEP; x = philoxRound(x, key); y = philoxRound(y, key);
  key += KEY_STEP; x = philoxRound(x, key); y = philoxRound(y, key);
  key += KEY_STEP; x = philoxRound(x, key); y = philoxRound(y, key);
  key += KEY_STEP; x = philoxRound(x, key); y = philoxRound(y, key);
  key += KEY_STEP; x = philoxRound(x, key); y = philoxRound(y, key);
  key += KEY_STEP; x = philoxRound(x, key); y = philoxRound(y, key);
  return array(x, y);
}

fn philox(seed: vec2u, counter: vec4u) -> vec4u {
  let secondKey = seed + KEY_STEP;
  let thirdKey = secondKey + KEY_STEP;
  return lastSevenRounds(philoxRound(philoxRound(philoxRound(counter, seed), secondKey), thirdKey), thirdKey);
}

// floor(bound * (high * 2^32 + low) / 2^64). The low word matters with probability bound / 2^32.
fn uniformBelow(high: u32, low: u32, bound: u32) -> u32 {
  return multiplyHigh(high, bound) + u32(~(high * bound) < multiplyHigh(low, bound));
}
