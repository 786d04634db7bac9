import { drawOffers, listKeys, WORDS_PER_RUN } from '../lib/lazy-offers';
import { useSeed } from '../lib/philox';
import { gatherDraws, handIn, KEYS } from '../lib/tally';
import { BLOCK_VALUES, toOfferTimes, VALUES } from '../lib/weights';
import { at, getFloat } from '../lib/words';

/** Vertex 0 has no edge below the root edge, so until then only the far end can be reached, at half the rate. */
function underRootEdge(count: u32, rootTime: f64): void {
  for (let index: u32 = 0; index < count; index++) {
    const time = getFloat(VALUES, index);
    if (time >= rootTime) store<f64>(VALUES + 8 * index, (time + rootTime) / 2);
  }
}

function gatherKeys(keys: u32, rate: u32, law: u32, rootTimes: usize, slot: u32): void {
  for (let first: u32 = 0; first < keys; first += BLOCK_VALUES) {
    const count = min(BLOCK_VALUES, keys - first);
    toOfferTimes(at(KEYS, first), count, max<u32>(1, rate));
    if (rate == 0) underRootEdge(count, getFloat(rootTimes, slot));
    gatherDraws(count, law, true);
  }
}

/** @threads */
export function lazySums(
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
  poolRoom: u32,
  rate: u32,
  law: u32,
  closed: usize,
  counts: usize,
  pool: usize,
  tallies: usize,
  rootTimes: usize,
): void {
  let waiting: u32 = 0;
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
    if (taken > 0) listKeys(runWords, keyMask, at(KEYS, waiting));
    waiting += taken;
    const isLast = item == min(end, (slot + 1) * words);
    if (waiting < BLOCK_VALUES / 2 && !isLast) continue;
    gatherKeys(waiting, rate, law, rootTimes, slot);
    waiting = 0;
    if (isLast) handIn(tallies, slot);
  }
}
