import { copySeed, drawn, MAX_KEY } from '../../math/philox.js';
import { drawTile, refineKey, tileByte } from '../../model/dense-graph.js';
import { MEMBERS_SHIFT, NO_PARENT, TASK_WORDS, TILE_BITS } from '../backend.js';
import type { Twin } from './twin.js';

const tile = new Uint32Array(4);

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

export const denseReduce: Twin<'denseReduce'> = (job, first, end) => {
  const { tasks, columns, best, floors, hasFloors, keyMask, columnOffset, columnCount } = job;
  const seed = copySeed(job);
  for (let item = first; item < end; item++) {
    const trial = job.firstTrial + tasks[TASK_WORDS * item];
    const rowTile = tasks[TASK_WORDS * item + 1] & TILE_BITS;
    const openRows = tasks[TASK_WORDS * item + 1] >>> MEMBERS_SHIFT;
    const firstColumn = tasks[TASK_WORDS * item + 2] + columnOffset;
    const endColumn = Math.min(tasks[TASK_WORDS * item + 3], firstColumn + columnCount);
    const keysAt = 8 * item;
    const parentsAt = keysAt + 4;
    if (columnOffset === 0) best.fill(MAX_KEY, keysAt, parentsAt).fill(NO_PARENT, parentsAt, parentsAt + 4);

    for (let index = firstColumn; index < endColumn; index++) {
      const columnTile = columns[index] & TILE_BITS;
      drawTile(seed, trial, Math.min(rowTile, columnTile), Math.max(rowTile, columnTile));
      for (let word = 0; word < 4; word++) tile[word] = drawn[word];
      for (let members = columns[index] >>> MEMBERS_SHIFT; members !== 0; members &= members - 1) {
        const column = 4 * columnTile + lowestBit(members);
        for (let rows = openRows; rows !== 0; rows &= rows - 1) {
          const row = lowestBit(rows);
          const low = Math.min(4 * rowTile + row, column);
          const high = Math.max(4 * rowTile + row, column);
          const topByte = tileByte(tile, low, high) & (keyMask >>> 24);
          if (topByte > best[keysAt + row] >>> 24) continue;
          const key = (refineKey(seed, trial, low, high, topByte) & keyMask) >>> 0;
          if (hasFloors && (key - floors[keysAt + row] || column - floors[parentsAt + row]) <= 0) continue;
          // Columns come in increasing order, so a tie keeps the smaller parent.
          if (key < best[keysAt + row] || best[parentsAt + row] === NO_PARENT) {
            best[keysAt + row] = key;
            best[parentsAt + row] = column;
          }
        }
      }
    }
  }
};
