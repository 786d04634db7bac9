import { STREAM_OFFER_PARENT } from '../lib/generated/constants';
import { drawOffers, listKeys, TAKEN, WORDS_PER_RUN } from '../lib/lazy-offers';
import { LONGEST_RUN, philoxOfLists, uniformBelow, useSeed, WORDS_0, WORDS_1 } from '../lib/philox';
import { addShared, ownData } from '../lib/threads';
import { at, get, set } from '../lib/words';

const LEVELS = ownData(4 * LONGEST_RUN);
const VERTICES = ownData(4 * LONGEST_RUN);

function listVertices(firstWord: u32, words: u32, edges: usize): void {
  for (let word: u32 = 0; word < words; word++) {
    for (let taken = get(TAKEN, word); taken != 0; taken &= taken - 1, edges += 8)
      store<u32>(edges, 32 * (firstWord + word) + ctz(taken));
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

/** @threads */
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
    const taken = drawOffers(
      firstTrial + slot,
      level,
      keyMask,
      limit,
      sureKey,
      highKey,
      takesAll,
      firstWord + index,
      runWords,
      poolRoom,
      at(closed, slot * wordsPerTrial + index),
      at(counts, 2 * slot),
      at(pool, 2 * slot * poolRoom),
    );
    if (taken == 0) continue;
    const place = addShared(counts, 2 * slot, taken);
    if (place + taken > room) continue;
    const listed = slot * room + place;
    listKeys(runWords, keyMask, at(keys, listed));
    if (parents == 0) continue;
    listVertices(firstWord + index, runWords, at(edges, 2 * listed));
    drawRanks(firstTrial + slot, level, parents, edges, listed, listed + taken);
  }
}

export function setBits(first: u32, end: u32, firstBit: u32, listed: usize, bits: usize): void {
  for (let item = first; item < end; item++) {
    const bit = get(listed, item) - firstBit;
    set(bits, bit >> 5, get(bits, bit >> 5) | (1 << bit));
  }
}
