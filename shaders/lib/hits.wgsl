// A bit for each of up to 128 tiles that needs a second look. Threads note them first, so that they make their
// second calls together; and in registers, since a private array would spill to memory.
// import lib/bits

struct Hits {
  words: vec4u,
  // The number of the tile that the first bit stands for. It may wrap round while the first words are empty.
  first: u32,
}

const MOST_HITS = 128u;

fn noHits(firstTile: u32) -> Hits {
  return Hits(vec4u(), firstTile - MOST_HITS);
}

// Adds the bits of the next 32 tiles.
fn withWord(hits: Hits, word: u32) -> Hits {
  return Hits(vec4u(hits.words.yzw, word), hits.first + 32u);
}

fn anyHit(hits: Hits) -> bool {
  return any(hits.words != vec4u());
}

fn takeHit(hits: ptr<function, Hits>) -> u32 {
  let words = (*hits).words;
  let inFirstHalf = (words.x | words.y) != 0u;
  let pair = select(words.zw, words.xy, inFirstHalf);
  let offset = select(64u, 0u, inFirstHalf) + select(32u, 0u, pair.x != 0u);
  (*hits).words &= words - vec4u(vec4u(offset) == vec4u(0u, 32u, 64u, 96u));
  return (*hits).first + offset + lowestBit(select(pair.y, pair.x, pair.x != 0u));
}
