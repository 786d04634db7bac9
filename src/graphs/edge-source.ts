import type { Words } from '../device/backend.js';
import type { Scale } from '../model/laws.js';
import type { EdgeChunk } from './edge-list.js';
import type { Slab } from './forest.js';

/** A batch's graphs, as edges from the lightest up. */
export interface EdgeSource {
  scale: Scale;
  /** The slabs for spanning trees. `unfinished` gives the slots that still lack edges. */
  spanningSlabs(links: Words, unfinished: () => readonly number[]): AsyncIterable<Slab>;
  /** At least the edges whose time is below degree/n. A pair may come more than once. */
  lightEdges(degree: number): AsyncIterable<EdgeChunk>;
}
