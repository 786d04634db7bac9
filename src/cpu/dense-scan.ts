import { type KernelJobs, TRIAL_ROW_WORDS } from '../model/backend.js';
import { drawTile, refineKey, tileByte } from '../model/dense-graph.js';
import { drawn } from '../model/philox.js';
import { appendIfCrossing } from './forest.js';
import type { Twin } from './twin.js';

const tile = new Uint32Array(4);

/** True if some byte of the tile in `drawn` is 0. */
function hasZeroByte(): boolean {
  let borrows = 0;
  for (let row = 0; row < 4; row++) borrows |= (drawn[row] - 0x01010101) & ~drawn[row];
  return (borrows & 0x80808080) !== 0;
}

function scanRow(job: KernelJobs<Uint32Array>['denseScan'], slot: number, rowTile: number, block: number): void {
  const { n, span, keyMask, lowKey, highKey } = job;
  const trial = job.firstTrial + slot;
  const highByte = (highKey | ~keyMask) >>> 24;
  const endTile = Math.min((block + 1) * span, Math.ceil(n / 4));
  for (let columnTile = Math.max(rowTile, block * span); columnTile < endTile; columnTile++) {
    drawTile(job, trial, rowTile, columnTile);
    if (highByte === 0 && !hasZeroByte()) continue;
    for (let row = 0; row < 4; row++) tile[row] = drawn[row];
    for (let cell = 0; cell < 16; cell++) {
      const low = 4 * rowTile + (cell >> 2);
      const high = 4 * columnTile + (cell & 3);
      const topByte = tileByte(tile, low, high);
      if (topByte > highByte || low >= high || high >= n) continue;
      const key = (refineKey(job, trial, low, high, topByte) & keyMask) >>> 0;
      if (key >= lowKey && key <= highKey) appendIfCrossing(job, slot * n + low, slot * n + high, key);
    }
  }
}

export const denseScan: Twin<'denseScan'> = (job, first, end) => {
  const { trials, itemsPerTrial, span, blocks } = job;
  const pairRows = (blocks + 1) * span;
  for (let item = first; item < end; item++) {
    const slot = trials[TRIAL_ROW_WORDS * Math.floor(item / itemsPerTrial)];
    const index = item % itemsPerTrial;
    const block = Math.floor(index / pairRows);
    const row = index % pairRows;
    const shortRows = (block + 1) * span;
    if (row < shortRows) scanRow(job, slot, row, block);
    else scanRow(job, slot, row - shortRows, blocks - 1 - block);
  }
};
