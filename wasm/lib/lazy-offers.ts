// As shaders/lib/lazy-offers.wgsl, for a run of words at a time.
import { STREAM_OFFER } from './generated/constants';
import { LONGEST_RUN, philoxRun, WORDS_0 } from './philox';
import { addShared, ownData } from './threads';
import { at, get, lowBits, set } from './words';

export const WORDS_PER_RUN = LONGEST_RUN / 8;
/** For each word of the latest run, a bit for each vertex whose offer is taken. */
export const TAKEN = ownData(4 * WORDS_PER_RUN);

/** The key of a vertex, counted from the call at `keys`. */
function keyAt(keys: usize, vertex: u32): u32 {
  return get(keys, (vertex & 3) * LONGEST_RUN + (vertex >> 2));
}

/** For the four calls at `keys`, a bit at 4 × call + word for each key up to `limits`. */
function sixteenUpTo(keys: usize, limits: v128): u32 {
  const first = i16x8.narrow_i32x4_s(
    i32x4.le_u(v128.load(keys), limits),
    i32x4.le_u(v128.load(keys, 4 * LONGEST_RUN), limits),
  );
  const second = i16x8.narrow_i32x4_s(
    i32x4.le_u(v128.load(keys, 8 * LONGEST_RUN), limits),
    i32x4.le_u(v128.load(keys, 12 * LONGEST_RUN), limits),
  );
  const byWord = i8x16.narrow_i16x8_s(first, second);
  return i8x16.bitmask(i8x16.shuffle(byWord, byWord, 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
}

/** A bit for each vertex of one word of the run whose key is at most `limit`. */
function keysUpTo(word: u32, limit: u32): u32 {
  if (ASC_FEATURE_SIMD) {
    const keys = at(WORDS_0, 8 * word);
    return sixteenUpTo(keys, i32x4.splat(limit)) | (sixteenUpTo(keys + 16, i32x4.splat(limit)) << 16);
  } else {
    let bits: u32 = 0;
    for (let bit: u32 = 0; bit < 32; bit++) bits |= u32(keyAt(WORDS_0, 32 * word + bit) <= limit) << bit;
    return bits;
  }
}

/**
 * Draws the offers of `words` words from `firstWord` on, and returns how many are taken. `closed` is the first of those
 * words; `counts` and `pool` are the trial's own.
 */
export function drawOffers(
  trial: u32,
  level: u32,
  keyMask: u32,
  limit: u32,
  sureKey: u32,
  highKey: u32,
  takesAll: u32,
  firstWord: u32,
  words: u32,
  poolRoom: u32,
  closed: usize,
  counts: usize,
  pool: usize,
): u32 {
  philoxRun(trial, level, STREAM_OFFER, 8 * firstWord, 8 * words);
  let count: u32 = 0;
  for (let word: u32 = 0; word < words; word++) {
    const firstVertex = 32 * (firstWord + word);
    let taken = ~get(closed, word) & lowBits(limit - firstVertex) & ~u32(firstVertex == 0);
    if (!takesAll) {
      const offered = taken & keysUpTo(word, highKey | ~keyMask);
      taken = offered == 0 || sureKey == 0 ? 0 : taken & keysUpTo(word, (sureKey - 1) | ~keyMask);
      for (let pooled = offered & ~taken; pooled != 0; pooled &= pooled - 1) {
        const place = addShared(counts, 1, 1);
        if (place >= poolRoom) continue;
        set(pool, 2 * place, firstVertex + ctz(pooled));
        set(pool, 2 * place + 1, keyAt(WORDS_0, 32 * word + ctz(pooled)) & keyMask);
      }
    }
    set(TAKEN, word, taken);
    if (taken == 0) continue;
    set(closed, word, get(closed, word) | taken);
    count += popcnt(taken);
  }
  return count;
}

/** Writes the keys that the latest run has taken, in the order of their vertices. */
export function listKeys(words: u32, keyMask: u32, keys: usize): void {
  for (let word: u32 = 0; word < words; word++) {
    const drawn = at(WORDS_0, 8 * word);
    for (let taken = get(TAKEN, word); taken != 0; taken &= taken - 1, keys += 4)
      store<u32>(keys, keyAt(drawn, ctz(taken)) & keyMask);
  }
}
