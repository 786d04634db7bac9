import { EDGE_BYTES, putEdge, wantsEdges } from '../lib/edge-list';
import { EDGE_COUNT, STREAM_ARRIVAL } from '../lib/generated/constants';
import { LONGEST_RUN, philoxRun, uniformBelow, useSeed, WORDS_0, WORDS_1, WORDS_2, WORDS_3 } from '../lib/philox';
import { add, bitOf, get, set } from '../lib/words';

const KEPT = memory.data(4 * LONGEST_RUN, 64);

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
      const kept = keepUnsettled(count, settled, settledEnds);
      for (let each: u32 = 0; each < kept; each++) {
        const call = get(KEPT, each);
        const key = get(WORDS_2, call) & keyMask;
        if (key < lowKey || key > highKey) continue;
        const id = add(status, EDGE_COUNT, 1);
        const u = get(WORDS_0, call);
        const v = get(WORDS_1, call);
        if (id < capacity) putEdge(edges + EDGE_BYTES * id, min(u, v), max(u, v), key);
      }
    }
  }
}

/** Puts each arrival's ends in place of its first two words. */
function findEnds(count: u32, vertexZero: u32, n: u32): void {
  for (let call: u32 = 0; call < count; call++) {
    const extraBits = get(WORDS_3, call);
    set(WORDS_0, call, vertexZero + uniformBelow(get(WORDS_0, call), extraBits & 0xffff0000, n));
    set(WORDS_1, call, vertexZero + uniformBelow(get(WORDS_1, call), extraBits << 16, n));
  }
}

/** A short loop with no branch, so that its cache misses overlap. */
function keepUnsettled(count: u32, settled: usize, settledEnds: u32): u32 {
  let kept: u32 = 0;
  for (let call: u32 = 0; call < count; call++) {
    set(KEPT, kept, call);
    kept += u32(bitOf(settled, get(WORDS_0, call)) + bitOf(settled, get(WORDS_1, call)) <= settledEnds);
  }
  return kept;
}
