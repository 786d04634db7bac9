// From a run of tiles to the whole keys of the few edges whose top byte is small enough.
import { STREAM_DENSE_EDGE } from './generated/constants';
import { LONGEST_RUN, philoxOfLists, WORDS_0 } from './philox';
import { ownData } from './threads';
import { at, get, set } from './words';

/** For each tile of the run, a bit at 8 × byte + word for each edge that is light enough. */
export const FLAGS = ownData(4 * LONGEST_RUN);
export const FLAGGED = ownData(4 * LONGEST_RUN);
const MOST_HITS = 16 * LONGEST_RUN;
export const HIT_LOWS = ownData(4 * MOST_HITS);
export const HIT_HIGHS = ownData(4 * MOST_HITS);
export const HIT_KEYS = ownData(4 * MOST_HITS);

function flagsOfWord(words: usize, word: u32, limits: v128): v128 {
  return v128.and(i8x16.le_u(v128.load(at(words, word * LONGEST_RUN)), limits), i8x16.splat(i8(u32(1) << word)));
}

export function flagTiles(count: u32, highByte: u32): void {
  if (ASC_FEATURE_SIMD) {
    const limits = i8x16.splat(i8(highByte));
    for (let words = WORDS_0, flags = FLAGS, end = at(flags, count); flags < end; words += 16, flags += 16) {
      const firstTwo = v128.or(flagsOfWord(words, 0, limits), flagsOfWord(words, 1, limits));
      v128.store(flags, v128.or(firstTwo, v128.or(flagsOfWord(words, 2, limits), flagsOfWord(words, 3, limits))));
    }
  } else {
    for (let tile: u32 = 0; tile < count; tile++) {
      let flags: u32 = 0;
      for (let index: u32 = 0; index < 16; index++) {
        const cell = 8 * (index >> 2) + (index & 3);
        flags |= u32(topByte(tile, cell) <= highByte) << cell;
      }
      set(FLAGS, tile, flags);
    }
  }
}

/**
 * Fills FLAGGED with the tiles that have a flag, and returns their number. A branch would be mispredicted too often.
 */
export function listFlagged(count: u32): u32 {
  const flags = FLAGS;
  const flagged = FLAGGED;
  let found: u32 = 0;
  for (let tile: u32 = 0; tile < count; tile++) {
    set(flagged, found, tile);
    found += u32(get(flags, tile) != 0);
  }
  return found;
}

function topByte(tile: u32, cell: u32): u32 {
  return load<u8>(at(WORDS_0, (cell & 3) * LONGEST_RUN + tile) + (cell >> 3));
}

/** Adds a tile's flagged edges to the hits, and returns their new count. */
export function addHits(hits: u32, tile: u32, cells: u32, lowTile: u32, highTile: u32): u32 {
  for (; cells != 0; cells &= cells - 1) {
    const cell = ctz(cells);
    const low = 4 * lowTile + (cell & 3);
    const high = 4 * highTile + (cell >> 3);
    set(HIT_LOWS, hits, low);
    set(HIT_HIGHS, hits, high);
    set(HIT_KEYS, hits, topByte(tile, cell) << 24);
    hits += u32(low < high);
  }
  return hits;
}

export function refineHits(trial: u32, hits: u32, keyMask: u32): void {
  for (let first: u32 = 0; first < hits; first += LONGEST_RUN) {
    const count = min(LONGEST_RUN, hits - first);
    philoxOfLists(trial, at(HIT_LOWS, first), STREAM_DENSE_EDGE, at(HIT_HIGHS, first), count);
    for (let hit: u32 = 0; hit < count; hit++) {
      set(HIT_KEYS, first + hit, (get(HIT_KEYS, first + hit) | (get(WORDS_0, hit) >> 8)) & keyMask);
    }
  }
}
