import { ARRIVALS_PER_ITEM, TRIAL_ROW_WORDS } from '../model/backend.js';
import { drawArrival } from '../model/lazy-graph.js';
import { drawn } from '../model/philox.js';
import { appendIfCrossing } from './forest.js';
import type { Twin } from './twin.js';

export const lazyArrivals: Twin<'lazyArrivals'> = (job, first, end) => {
  const { trials, settled, itemsPerTrial, n, band, keyMask, lowKey, highKey } = job;
  for (let item = first; item < end; item++) {
    const row = TRIAL_ROW_WORDS * Math.floor(item / itemsPerTrial);
    const slot = trials[row];
    const trial = job.firstTrial + slot;
    const firstIndex = (item % itemsPerTrial) * ARRIVALS_PER_ITEM;
    const endIndex = Math.min(firstIndex + ARRIVALS_PER_ITEM, trials[row + 1]);
    for (let index = firstIndex; index < endIndex; index++) {
      drawArrival(job, trial, band, index, n);
      const u = slot * n + drawn[0];
      const v = slot * n + drawn[1];
      if ((settled[u >>> 5] >>> u) & (settled[v >>> 5] >>> v) & 1) continue;
      const key = (drawn[2] & keyMask) >>> 0;
      if (key >= lowKey && key <= highKey) appendIfCrossing(job, Math.min(u, v), Math.max(u, v), key);
    }
  }
};
