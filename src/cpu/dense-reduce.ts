import { NO_PARENT, TASK_WORDS } from '../model/backend.js';
import { drawTile, refineKey, tileByte } from '../model/dense-graph.js';
import { drawn, MAX_KEY } from '../model/philox.js';
import type { Twin } from './twin.js';

const tile = new Uint32Array(4);

export const denseReduce: Twin<'denseReduce'> = (job, first, end) => {
  const { tasks, columns, best, keyMask, columnOffset, columnCount } = job;
  for (let item = first; item < end; item++) {
    const trial = job.firstTrial + tasks[TASK_WORDS * item];
    const rowTile = tasks[TASK_WORDS * item + 1] >>> 4;
    const openRows = tasks[TASK_WORDS * item + 1] & 0xf;
    const firstColumn = tasks[TASK_WORDS * item + 2] + columnOffset;
    const endColumn = Math.min(tasks[TASK_WORDS * item + 3], firstColumn + columnCount);
    const keysAt = 8 * item;
    const parentsAt = keysAt + 4;
    if (columnOffset === 0) best.fill(MAX_KEY, keysAt, parentsAt).fill(NO_PARENT, parentsAt, parentsAt + 4);

    let columnTile = -1;
    for (let index = firstColumn; index < endColumn; index++) {
      const column = columns[index];
      if (column >>> 2 !== columnTile) {
        columnTile = column >>> 2;
        drawTile(job, trial, Math.min(rowTile, columnTile), Math.max(rowTile, columnTile));
        for (let row = 0; row < 4; row++) tile[row] = drawn[row];
      }
      for (let row = 0; row < 4; row++) {
        if (((openRows >> row) & 1) === 0) continue;
        const low = Math.min(4 * rowTile + row, column);
        const high = Math.max(4 * rowTile + row, column);
        const topByte = tileByte(tile, low, high) & (keyMask >>> 24);
        if (topByte > best[keysAt + row] >>> 24) continue;
        const key = (refineKey(job, trial, low, high, topByte) & keyMask) >>> 0;
        if (key < best[keysAt + row] || best[parentsAt + row] === NO_PARENT) {
          best[keysAt + row] = key;
          best[parentsAt + row] = column;
        }
      }
    }
  }
};
