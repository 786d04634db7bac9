import type { Words } from '../model/backend.js';
import { DeviceError } from '../model/errors.js';
import type { Scale } from '../model/laws.js';
import { type Batch, roomFor } from './batch.js';
import type { Forest, SearchBuffers } from './forest.js';

export interface KeyRange {
  lowKey: number;
  highKey: number;
}

/** Part of a graph's edges. Within it keys give the order, and every later slab is heavier. */
export interface Slab extends KeyRange {
  /** Edges in the slab for each trial, on average. */
  expected: number;
  /** Appends the edges of these trials that lie in `range` and join two components. */
  search(buffers: SearchBuffers, slots: readonly number[], range: KeyRange): Promise<void>;
  drawOf(key: number): number;
}

/** A graph's edges, lightest first. */
export interface EdgeSource {
  scale: Scale;
  /** The slabs for a spanning tree. `links` lets the source skip edges inside a component early. */
  spanningSlabs(links: Words): AsyncIterable<Slab>;
}

/**
 * Fills the forest's list with a slab's edges and yields their count. A slab that is too large for
 * any buffer comes in several parts, lightest first.
 */
export async function* fillFromSlab(
  batch: Batch,
  forest: Forest,
  slab: Slab,
  slots: readonly number[],
  range: KeyRange = slab,
): AsyncGenerator<number> {
  const keys = range.highKey - range.lowKey + 1;
  const expected = (slab.expected * slots.length * keys) / (slab.highKey - slab.lowKey + 1);
  const count = await forest.fill(roomFor(batch, expected), (buffers) => slab.search(buffers, slots, range));
  if (count <= forest.mostEdges) {
    yield count;
    return;
  }
  if (keys === 1) throw new DeviceError(`${count} edges of equal weight do not fit in this device's buffers`);
  const step = Math.ceil(keys / Math.ceil((1.1 * count) / forest.mostEdges));
  for (let lowKey = range.lowKey; lowKey <= range.highKey; lowKey += step) {
    yield* fillFromSlab(batch, forest, slab, slots, { lowKey, highKey: Math.min(range.highKey, lowKey + step - 1) });
  }
}

export function trialTable(slots: readonly number[], valueOf: (slot: number) => number): Uint32Array {
  const table = new Uint32Array(2 * slots.length);
  slots.forEach((slot, row) => {
    table[2 * row] = slot;
    table[2 * row + 1] = valueOf(slot);
  });
  return table;
}
