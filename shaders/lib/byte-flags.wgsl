// Tests on all 16 bytes of a tile at once. A byte's flag is its top bit.

const EACH_BYTE = 0x01010101u;
const ALL_FLAGS = 0x80808080u;

// A byte's top bit stays clear if it is below its limit. `headroom` has 128 - limit in each byte.
fn carryPastLimit(tile: vec4u, headroom: vec4u) -> vec4u {
  return ((tile & vec4u(~ALL_FLAGS)) + headroom) | tile;
}

fn flagBelow(tile: vec4u, headroom: vec4u) -> vec4u {
  return ~carryPastLimit(tile, headroom) & vec4u(ALL_FLAGS);
}

// The OR of flagBelow's four words.
fn flagsInAnyWord(tile: vec4u, headroom: vec4u) -> u32 {
  let carried = carryPastLimit(tile, headroom);
  return ~(carried.x & carried.y & carried.z & carried.w) & ALL_FLAGS;
}

// One bit for each flag, at 8 * byte + word.
fn packFlags(flags: vec4u) -> u32 {
  return (flags.x >> 7u) | (flags.y >> 6u) | (flags.z >> 5u) | (flags.w >> 4u);
}

fn byteAt(tile: vec4u, bit: u32) -> u32 {
  return (tile[bit & 3u] >> (bit & 24u)) & 0xffu;
}
