import type { Words } from '../model/backend.js';
import type { Scale } from '../model/laws.js';
import type { Slab } from './forest.js';

/** A batch's graphs, as edges from the lightest up. */
export interface EdgeSource {
  scale: Scale;
  /** The slabs for spanning trees. `unfinished` gives the slots that still lack edges. */
  spanningSlabs(links: Words, unfinished: () => readonly number[]): AsyncIterable<Slab>;
}
