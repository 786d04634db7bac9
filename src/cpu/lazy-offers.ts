import { drawOfferKeys, drawParentRank } from '../model/lazy-graph.js';
import { drawn } from '../model/philox.js';
import type { Twin } from './twin.js';

export const lazyOffers: Twin<'lazyOffers'> = (job, first, end) => {
  const { open, offers, counts, parentStarts, wordsPerTrial, level, keyMask, highKey, width, capacity } = job;
  let count = counts[0];
  for (let item = first; item < end; item++) {
    const batchWord = job.firstWord + item;
    const slot = Math.floor(batchWord / wordsPerTrial);
    const word = batchWord - slot * wordsPerTrial;
    const trial = job.firstTrial + slot;
    const firstOffer = count;
    for (let quad = 0; quad < 8; quad++) {
      const openRows = (open[item] >>> (4 * quad)) & 0xf;
      if (openRows === 0) continue;
      drawOfferKeys(job, trial, level, 8 * word + quad);
      for (let row = 0; row < 4; row++) {
        const key = (drawn[row] & keyMask) >>> 0;
        // Written always and counted if kept, because the branch would be unpredictable.
        if (count < capacity) {
          offers[width * count] = 32 * batchWord + 4 * quad + row;
          offers[width * count + 1] = key;
        }
        count += (openRows >> row) & Number(key <= highKey);
      }
    }
    if (width === 2 || count > capacity) continue;
    const parents = parentStarts[slot + 1] - parentStarts[slot];
    for (let at = width * firstOffer; at < width * count; at += width) {
      offers[at + 2] = drawParentRank(job, trial, level, 32 * word + (offers[at] & 31), parents);
    }
  }
  counts[0] = count;
};
