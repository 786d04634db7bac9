// The dense graph's keys: see docs/formats.md.

// The top bytes of 16 edges: a word for each row, a byte for each column.
fn drawTile(seed: vec2u, trial: u32, rowTile: u32, columnTile: u32) -> vec4u {
  return philox(seed, vec4u(trial, rowTile, STREAM_DENSE_TILE, columnTile));
}

fn refineKey(seed: vec2u, trial: u32, low: u32, high: u32, topByte: u32) -> u32 {
  return (topByte << 24u) | (philox(seed, vec4u(trial, low, STREAM_DENSE_EDGE, high)).x >> 8u);
}
