import { Stream } from '../../math/philox.js';
import { arrivalEnd } from '../../model/lazy-graph.js';
import { ARRIVALS_PER_ITEM, EDGE_WORDS, type KernelJobs } from '../backend.js';
import { appendIfCrossing, appendTarget } from './forest.js';
import { LONGEST_RUN, philoxRun, runWords } from './philox-run.js';
import type { Twin } from './twin.js';

// Drawing and looking up are separate loops over a block, so that the look-ups' cache misses overlap.
const block = new Int32Array(EDGE_WORDS * LONGEST_RUN);

type Job = KernelJobs<Uint32Array>['lazyArrivals'];

function drawBlock(job: Job, slot: number, first: number, count: number): void {
  const { n, band, keyMask } = job;
  const base = slot * n;
  philoxRun(job, job.firstTrial + slot, band, Stream.arrival, first, count);
  for (let i = 0; i < count; i++) {
    const extraBits = runWords[3 * LONGEST_RUN + i];
    block[EDGE_WORDS * i] = base + arrivalEnd(runWords[i], extraBits >>> 16, n);
    block[EDGE_WORDS * i + 1] = base + arrivalEnd(runWords[LONGEST_RUN + i], extraBits & 0xffff, n);
    block[EDGE_WORDS * i + 2] = runWords[2 * LONGEST_RUN + i] & keyMask;
  }
}

/** Compacts the block to the arrivals in range that are not inside the giant component. */
function keepUnsettled({ settled, lowKey, highKey }: Job, count: number): number {
  let kept = 0;
  for (let at = 0; at < EDGE_WORDS * count; at += EDGE_WORDS) {
    const u = block[at];
    const v = block[at + 1];
    const key = block[at + 2] >>> 0;
    block[kept] = u;
    block[kept + 1] = v;
    block[kept + 2] = key;
    if (key >= lowKey && key <= highKey)
      kept += EDGE_WORDS * (~((settled[u >>> 5] >>> u) & (settled[v >>> 5] >>> v)) & 1);
  }
  return kept;
}

export const lazyArrivals: Twin<'lazyArrivals'> = (job, first, end) => {
  const { trials, itemsPerTrial } = job;
  const target = appendTarget(job);
  for (let row = Math.floor(first / itemsPerTrial); row * itemsPerTrial < end; row++) {
    const firstIndex = Math.max(0, first - row * itemsPerTrial) * ARRIVALS_PER_ITEM;
    const endIndex = Math.min((end - row * itemsPerTrial) * ARRIVALS_PER_ITEM, trials[2 * row + 1]);
    for (let index = firstIndex; index < endIndex; index += LONGEST_RUN) {
      const count = Math.min(LONGEST_RUN, endIndex - index);
      drawBlock(job, trials[2 * row], index, count);
      const kept = keepUnsettled(job, count);
      for (let at = 0; at < kept; at += EDGE_WORDS) {
        appendIfCrossing(target, Math.min(block[at], block[at + 1]), Math.max(block[at], block[at + 1]), block[at + 2]);
      }
    }
  }
};
