import { EDGE_BYTES, putEdge, reserveEdges, wantsEdges } from '../lib/edge-list';
import { STREAM_ARRIVAL } from '../lib/generated/constants';
import {
  highWords,
  LONGEST_RUN,
  philoxRun,
  uniformBelow,
  useSeed,
  WORDS_0,
  WORDS_1,
  WORDS_2,
  WORDS_3,
} from '../lib/philox';
import { ownData } from '../lib/threads';
import { at, bitOf, get, set } from '../lib/words';

const KEPT = ownData(4 * LONGEST_RUN);

/** @threads */
export function lazyArrivals(
  first: u32,
  end: u32,
  seedLow: u32,
  seedHigh: u32,
  firstTrial: u32,
  keyMask: u32,
  n: u32,
  lowKey: u32,
  highKey: u32,
  capacity: u32,
  latestMark: u32,
  settledEnds: u32,
  band: u32,
  firstCount: u32,
  itemsPerTrial: u32,
  arrivalsPerItem: u32,
  status: usize,
  arrivalCounts: usize,
  settled: usize,
  edges: usize,
): void {
  useSeed(seedLow, seedHigh);
  for (let slot = first / itemsPerTrial; slot * itemsPerTrial < end; slot++) {
    if (!wantsEdges(status, slot, latestMark)) continue;
    const firstItem = slot * itemsPerTrial;
    const endIndex = min((end - firstItem) * arrivalsPerItem, get(arrivalCounts, firstCount + slot));
    for (let index = (max(first, firstItem) - firstItem) * arrivalsPerItem; index < endIndex; index += LONGEST_RUN) {
      const count = min(LONGEST_RUN, endIndex - index);
      philoxRun(firstTrial + slot, band, STREAM_ARRIVAL, index, count);
      findEnds(count, slot * n, n);
      const kept = keepInRange(keepUnsettled(count, settled, settledEnds), keyMask, lowKey, highKey);
      const room = reserveEdges(status, kept, capacity, edges);
      for (let each: u32 = 0; each < kept && room != 0; each++) {
        const call = get(KEPT, each);
        const u = get(WORDS_0, call);
        const v = get(WORDS_1, call);
        putEdge(room + EDGE_BYTES * each, min(u, v), max(u, v), get(WORDS_2, call) & keyMask);
      }
    }
  }
}

/** Puts each arrival's ends in place of its first two words. */
function findEnds(count: u32, vertexZero: u32, n: u32): void {
  if (ASC_FEATURE_SIMD) {
    const bounds = i32x4.splat(n);
    const roomLeft = i32x4.splat(-n);
    const zeros = i32x4.splat(vertexZero);
    for (let call: u32 = 0; call < count; call += 4) {
      const words = at(WORDS_0, call);
      const one = v128.load(words);
      const other = v128.load(words, 4 * LONGEST_RUN);
      // The extra bits add less than n to a product's low word, so they seldom carry.
      if (v128.any_true(i32x4.ge_u(i32x4.max_u(i32x4.mul(one, bounds), i32x4.mul(other, bounds)), roomLeft))) {
        findEndsExactly(call, call + 4, vertexZero, n);
        continue;
      }
      v128.store(words, i32x4.add(zeros, highWords(one, bounds)));
      v128.store(words, i32x4.add(zeros, highWords(other, bounds)), 4 * LONGEST_RUN);
    }
  } else {
    findEndsExactly(0, count, vertexZero, n);
  }
}

function findEndsExactly(first: u32, end: u32, vertexZero: u32, n: u32): void {
  for (let call = first; call < end; call++) {
    const extraBits = get(WORDS_3, call);
    set(WORDS_0, call, vertexZero + uniformBelow(get(WORDS_0, call), extraBits & 0xffff0000, n));
    set(WORDS_1, call, vertexZero + uniformBelow(get(WORDS_1, call), extraBits << 16, n));
  }
}

function settledEndsOf(words: usize, settled: usize): u32 {
  return bitOf(settled, load<u32>(words)) + bitOf(settled, load<u32>(words, 4 * LONGEST_RUN));
}

/** Nothing is stored while the bits are fetched, so their cache misses overlap. */
function keepUnsettled(count: u32, settled: usize, settledEnds: u32): u32 {
  const words = WORDS_0;
  const list = KEPT;
  let kept: u32 = 0;
  for (let call: u32 = 0; call < count; call += 32) {
    let bits: u32 = 0;
    for (let each = at(words, min(count, call + 32)); each > at(words, call);) {
      each -= 4;
      bits = 2 * bits + u32(settledEndsOf(each, settled) <= settledEnds);
    }
    for (; bits != 0; bits &= bits - 1) set(list, kept++, call + ctz(bits));
  }
  return kept;
}

function keepInRange(count: u32, keyMask: u32, lowKey: u32, highKey: u32): u32 {
  if (highKey - lowKey == u32.MAX_VALUE) return count;
  let kept: u32 = 0;
  for (let each: u32 = 0; each < count; each++) {
    const call = get(KEPT, each);
    set(KEPT, kept, call);
    kept += u32((get(WORDS_2, call) & keyMask) - lowKey <= highKey - lowKey);
  }
  return kept;
}
