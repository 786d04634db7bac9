import { EDGE_WORDS } from '../backend.js';
import { appendIfCrossing, appendTarget } from './forest.js';
import type { Twin } from './twin.js';

export const filterEdges: Twin<'filterEdges'> = (job, first, end) => {
  const { stored, lowKey, highKey } = job;
  const target = appendTarget(job);
  for (let at = EDGE_WORDS * first; at < EDGE_WORDS * end; at += EDGE_WORDS) {
    if (stored[at + 2] >= lowKey && stored[at + 2] <= highKey)
      appendIfCrossing(target, stored[at], stored[at + 1], stored[at + 2] | 0);
  }
};
