// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011). Counters are (trial, major, stream, minor).

const STREAM_DENSE_TILE = 0u;
const STREAM_DENSE_EDGE = 1u;
const STREAM_ARRIVAL = 3u;
const STREAM_OFFER = 4u;
const STREAM_OFFER_PARENT = 5u;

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

fn philoxRound(x: vec4u, key: vec2u) -> vec4u {
  return vec4u(
    multiplyHigh(x.z, MULTIPLIER_1) ^ x.y ^ key.x,
    x.z * MULTIPLIER_1,
    multiplyHigh(x.x, MULTIPLIER_0) ^ x.w ^ key.y,
    x.x * MULTIPLIER_0,
  );
}

// Unrolled, because llvmpipe allows a thread 65,535 loop iterations in all.
fn philox(seed: vec2u, counter: vec4u) -> vec4u {
  var key = seed;
  var x = philoxRound(counter, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  key += KEY_STEP; x = philoxRound(x, key);
  return x;
}

// floor(bound * (high * 2^32 + low) / 2^64). The low word matters with probability bound / 2^32.
fn uniformBelow(high: u32, low: u32, bound: u32) -> u32 {
  return multiplyHigh(high, bound) + u32(~(high * bound) < multiplyHigh(low, bound));
}
