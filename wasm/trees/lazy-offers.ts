import { STREAM_OFFER, STREAM_OFFER_PARENT } from '../lib/generated/constants';
import {
  LONGEST_RUN,
  philoxOfLists,
  philoxRun,
  uniformBelow,
  useSeed,
  WORDS_0,
  WORDS_1,
  WORDS_2,
  WORDS_3,
} from '../lib/philox';
import { add, at, get, lowBits, set } from '../lib/words';

const WORDS_PER_RUN = LONGEST_RUN / 8;
const LEVELS = memory.data(4 * LONGEST_RUN, 64);
const VERTICES = memory.data(4 * LONGEST_RUN, 64);

/** The key of a vertex, counted from the start of the run. */
function keyAt(vertex: u32): u32 {
  return get(WORDS_0, (vertex & 3) * LONGEST_RUN + (vertex >> 2));
}

/** For four calls, a bit at 4 × call + word for each key up to `limits`. */
function sixteenUpTo(call: u32, limits: v128): u32 {
  const first = i16x8.narrow_i32x4_s(
    i32x4.le_u(v128.load(at(WORDS_0, call)), limits),
    i32x4.le_u(v128.load(at(WORDS_1, call)), limits),
  );
  const second = i16x8.narrow_i32x4_s(
    i32x4.le_u(v128.load(at(WORDS_2, call)), limits),
    i32x4.le_u(v128.load(at(WORDS_3, call)), limits),
  );
  const byWord = i8x16.narrow_i16x8_s(first, second);
  return i8x16.bitmask(i8x16.shuffle(byWord, byWord, 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
}

/** A bit for each vertex of one word of the run whose key is at most `limit`. */
function keysUpTo(word: u32, limit: u32): u32 {
  if (ASC_FEATURE_SIMD) {
    return sixteenUpTo(8 * word, i32x4.splat(limit)) | (sixteenUpTo(8 * word + 4, i32x4.splat(limit)) << 16);
  } else {
    let bits: u32 = 0;
    for (let bit: u32 = 0; bit < 32; bit++) bits |= u32(keyAt(32 * word + bit) <= limit) << bit;
    return bits;
  }
}

function drawRanks(trial: u32, level: u32, parents: u32, edges: usize, first: u32, end: u32): void {
  for (; first < end; first += LONGEST_RUN) {
    const count = min(LONGEST_RUN, end - first);
    for (let call: u32 = 0; call < count; call++) {
      set(LEVELS, call, level);
      set(VERTICES, call, get(edges, 2 * (first + call)));
    }
    philoxOfLists(trial, LEVELS, STREAM_OFFER_PARENT, VERTICES, count);
    for (let call: u32 = 0; call < count; call++) {
      set(edges, 2 * (first + call) + 1, uniformBelow(get(WORDS_0, call), get(WORDS_1, call), parents));
    }
  }
}

export function lazyOffers(
  first: u32,
  end: u32,
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  level: u32,
  limit: u32,
  sureKey: u32,
  highKey: u32,
  takesAll: u32,
  wordsPerTrial: u32,
  firstWord: u32,
  offset: u32,
  words: u32,
  room: u32,
  poolRoom: u32,
  parents: u32,
  closed: usize,
  counts: usize,
  keys: usize,
  edges: usize,
  pool: usize,
): void {
  useSeed(seedLow, seedHigh);
  for (let item = first; item < end;) {
    const slot = item / words;
    const index = offset + (item % words);
    const runWords = min(WORDS_PER_RUN, min(end, (slot + 1) * words) - item);
    item += runWords;
    philoxRun(firstTrial + slot, level, STREAM_OFFER, 8 * (firstWord + index), 8 * runWords);
    const firstListed = slot * room + get(counts, 2 * slot);
    let listed = firstListed;
    for (let word: u32 = 0; word < runWords; word++) {
      const firstVertex = 32 * (firstWord + index + word);
      const closedAt = at(closed, slot * wordsPerTrial + index + word);
      const open = ~load<u32>(closedAt) & lowBits(limit - firstVertex) & ~u32(firstVertex == 0);
      let taken = open;
      if (!takesAll) {
        const offered = open & keysUpTo(word, highKey | ~keyMask);
        if (offered == 0) continue;
        taken = sureKey == 0 ? 0 : open & keysUpTo(word, (sureKey - 1) | ~keyMask);
        for (let pooled = offered & ~taken; pooled != 0; pooled &= pooled - 1) {
          const place = add(counts, 2 * slot + 1, 1);
          if (place >= poolRoom) continue;
          set(pool, 2 * (slot * poolRoom + place), firstVertex + ctz(pooled));
          set(pool, 2 * (slot * poolRoom + place) + 1, keyAt(32 * word + ctz(pooled)) & keyMask);
        }
      }
      store<u32>(closedAt, load<u32>(closedAt) | taken);
      if (add(counts, 2 * slot, popcnt(taken)) + popcnt(taken) > room) continue;
      for (; taken != 0; taken &= taken - 1) {
        set(keys, listed, keyAt(32 * word + ctz(taken)) & keyMask);
        if (parents) set(edges, 2 * listed, firstVertex + ctz(taken));
        listed++;
      }
    }
    if (parents) drawRanks(firstTrial + slot, level, parents, edges, firstListed, listed);
  }
}

export function setBits(first: u32, end: u32, firstBit: u32, listed: usize, bits: usize): void {
  for (let item = first; item < end; item++) {
    const bit = get(listed, item) - firstBit;
    set(bits, bit >> 5, get(bits, bit >> 5) | (1 << bit));
  }
}
