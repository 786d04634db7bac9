// The dense graph's keys: see docs/formats.md.

// The top bytes of 16 edges: a word for each row, a byte for each column.
fn drawTile(seed: vec2u, trial: u32, lowTile: u32, highTile: u32) -> vec4u {
  return philox(seed, vec4u(trial, lowTile, STREAM_DENSE_TILE, highTile));
}

fn refineKey(seed: vec2u, trial: u32, low: u32, high: u32, topByte: u32) -> u32 {
  return (topByte << 24u) | (philox(seed, vec4u(trial, low, STREAM_DENSE_EDGE, high)).x >> 8u);
}

// Philox's two lanes first mix in round 4. After three rounds a tile's state is therefore
// lowShare ^ highShare, and a loop that holds one tile number fixed pays only for the other.
struct TileKeys {
  seed: vec2u,
  trialProduct: vec2u,
}

fn tileKeys(seed: vec2u, trial: u32) -> TileKeys {
  return TileKeys(seed, product(trial, MULTIPLIER_0));
}

fn lowShare(keys: TileKeys, lowTile: u32) -> vec4u {
  let second = product(lowTile ^ keys.seed.x, MULTIPLIER_0);
  let third = product(second.x ^ keys.trialProduct.y ^ (keys.seed.y + KEY_STEP.y), MULTIPLIER_1);
  return vec4u(third, second.y, 0u);
}

fn highShare(keys: TileKeys, highTile: u32) -> vec4u {
  let second = product(keys.trialProduct.x ^ highTile ^ keys.seed.y, MULTIPLIER_1);
  let third = product(second.x ^ (keys.seed.x + KEY_STEP.x), MULTIPLIER_0);
  return vec4u(second.y, 0u, third);
}

// Equal to drawTile twice, given each tile's XOR of its two shares.
fn finishTiles(keys: TileKeys, first: vec4u, second: vec4u) -> array<vec4u, 2> {
  let key = keys.seed + KEY_STEP + KEY_STEP;
  let spread = vec4u(key.x, 0u, key.y, 0u);
  return lastSevenRoundsOfTwo(first ^ spread, second ^ spread, key);
}
