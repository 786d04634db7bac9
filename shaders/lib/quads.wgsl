// A quad is a tile's number, with a flag in each of the top four bits for the vertices that take part.
// A trial's list of quads starts with their count, and has a spare word at its end.

const TILE_BITS = 0x0fffffffu;
const MEMBER_BITS = vec4u(1u << 28u, 1u << 29u, 1u << 30u, 1u << 31u);
const NO_PARENT = 0xffffffffu;

fn listStart(slot: u32, wordsPerTrial: u32) -> u32 {
  return slot * (8u * wordsPerTrial + 2u);
}

// The lightest edges found so far from the vertices of a quad.
struct Best {
  keys: vec4u,
  parents: vec4u,
}

fn lighter(found: Best, other: Best, allowed: vec4<bool>) -> Best {
  let wins = allowed & ((other.keys < found.keys) | ((other.keys == found.keys) & (other.parents < found.parents)));
  return Best(select(found.keys, other.keys, wins), select(found.parents, other.parents, wins));
}
