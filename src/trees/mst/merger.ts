import type { Words } from '../../device/backend.js';
import type { ListFields, Slab } from '../../graphs/edge-source.js';

/** Rooted trees on the device, with a word or a byte for each vertex of a batch. */
export interface RootedTrees {
  /** The parent + 1, or 0 at a root. */
  parents: Words;
  /** The key and the band of the edge to the parent. */
  keys: Words;
  bands: Words;
}

export type ForestFields = ListFields & RootedTrees & Record<'links' | 'anchors', Words>;

/** Joins components along a listed slab's edges. Every way of doing it gives the same forest. */
export interface Merger {
  /** Uses the listed edges in the slab's range of keys. Returns the number of its last round, if it has rounds. */
  merge(forest: ForestFields, slab: Slab): Promise<number>;
  /** A slab has stalled for want of rounds. */
  tryHarder(): void;
  close(): void;
}
