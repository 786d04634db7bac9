import { copySeed, Stream } from '../../math/philox.js';
import { refineKey, tileByte } from '../../model/dense-graph.js';
import { EDGE_WORDS, type KernelJobs } from '../backend.js';
import { LONGEST_RUN, philoxRun, runWords } from './philox-run.js';
import type { Twin } from './twin.js';

const tile = new Uint32Array(4);

/** True if some byte of this tile of the run is 0. */
function hasZeroByte(call: number): boolean {
  let borrows = 0;
  for (let at = call; at < 4 * LONGEST_RUN; at += LONGEST_RUN) borrows |= (runWords[at] - 0x01010101) & ~runWords[at];
  return (borrows & 0x80808080) !== 0;
}

function scanRow(job: KernelJobs<Uint32Array>['denseScan'], slot: number, rowTile: number, block: number): void {
  const { n, span, keyMask, lowKey, highKey, edges, counts, capacity } = job;
  const seed = copySeed(job);
  const trial = job.firstTrial + slot;
  const highByte = (highKey | ~keyMask) >>> 24;
  const endTile = Math.min((block + 1) * span, Math.ceil(n / 4));
  const firstTile = Math.max(rowTile, block * span);
  philoxRun(seed, trial, rowTile, Stream.denseTile, firstTile, endTile - firstTile);
  for (let columnTile = firstTile; columnTile < endTile; columnTile++) {
    if (highByte === 0 && !hasZeroByte(columnTile - firstTile)) continue;
    for (let row = 0; row < 4; row++) tile[row] = runWords[row * LONGEST_RUN + columnTile - firstTile];
    for (let cell = 0; cell < 16; cell++) {
      const low = 4 * rowTile + (cell >> 2);
      const high = 4 * columnTile + (cell & 3);
      const topByte = tileByte(tile, low, high);
      if (topByte > highByte || low >= high || high >= n) continue;
      const key = (refineKey(seed, trial, low, high, topByte) & keyMask) >>> 0;
      if (key < lowKey || key > highKey) continue;
      const id = counts[0]++;
      if (id >= capacity) continue;
      edges[EDGE_WORDS * id] = slot * n + low;
      edges[EDGE_WORDS * id + 1] = slot * n + high;
      edges[EDGE_WORDS * id + 2] = key;
    }
  }
}

export const denseScan: Twin<'denseScan'> = (job, first, end) => {
  const { slots, itemsPerTrial, span, blocks } = job;
  const pairRows = (blocks + 1) * span;
  for (let item = first; item < end; item++) {
    const slot = slots[Math.floor(item / itemsPerTrial)];
    const index = item % itemsPerTrial;
    const block = Math.floor(index / pairRows);
    const row = index % pairRows;
    const shortRows = (block + 1) * span;
    if (row < shortRows) scanRow(job, slot, row, block);
    else scanRow(job, slot, row - shortRows, blocks - 1 - block);
  }
};
