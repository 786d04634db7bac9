import { copySeed, Stream } from '../../math/philox.js';
import { drawParentRank } from '../../model/lazy-graph.js';
import type { KernelJobs } from '../backend.js';
import { LONGEST_RUN, philoxRun, runWords } from './philox-run.js';
import type { Twin } from './twin.js';

const WORDS_PER_RUN = LONGEST_RUN / 8;

/** Appends the offers of `words` consecutive words of one trial. */
function offerRun(job: KernelJobs<Uint32Array>['lazyOffers'], slot: number, firstItem: number, words: number): void {
  const { open, offers, counts, parentStarts, level, keyMask, width, capacity } = job;
  const seed = copySeed(job);
  const trial = job.firstTrial + slot;
  const firstId = 32 * (job.firstWord + firstItem);
  const firstVertex = firstId - 32 * slot * job.wordsPerTrial;
  const highKey = job.highKey >>> 0;
  philoxRun(seed, trial, level, Stream.offer, firstVertex / 4, 8 * words);

  let count = counts[0];
  for (let word = 0; word < words; word++) {
    for (let bits = open[firstItem + word] | 0; bits !== 0; bits &= bits - 1) {
      const offset = 32 * word + 31 - Math.clz32(bits & -bits);
      const key = (runWords[(offset & 3) * LONGEST_RUN + (offset >> 2)] & keyMask) >>> 0;
      // Written always and counted if kept, because the branch would be unpredictable.
      if (count < capacity) {
        offers[width * count] = firstId + offset;
        offers[width * count + 1] = key;
      }
      count += Number(key <= highKey);
    }
  }
  const parents = parentStarts[slot + 1] - parentStarts[slot];
  for (let offer = counts[0]; width === 3 && offer < Math.min(count, capacity); offer++) {
    offers[3 * offer + 2] = drawParentRank(seed, trial, level, firstVertex + offers[3 * offer] - firstId, parents);
  }
  counts[0] = count;
}

export const lazyOffers: Twin<'lazyOffers'> = (job, first, end) => {
  const { firstWord, wordsPerTrial } = job;
  for (let item = first; item < end;) {
    const slot = Math.floor((firstWord + item) / wordsPerTrial);
    const words = Math.min(WORDS_PER_RUN, end - item, (slot + 1) * wordsPerTrial - firstWord - item);
    offerRun(job, slot, item, words);
    item += words;
  }
};
