import { CHOSEN, EDGE_WORDS } from '../backend.js';
import { OFFERED } from './forest.js';
import type { Twin } from './twin.js';

export const boruvkaHook: Twin<'boruvkaHook'> = ({ round, links, edges, roots, counts, live }, first, end) => {
  const stop = Math.min(end, counts[round]);
  for (let item = first; item < stop; item++) {
    const id = round === 0 ? item : live[item];
    const small = Math.min(roots[2 * id], roots[2 * id + 1]);
    const large = Math.max(roots[2 * id], roots[2 * id + 1]);
    const wonSmall = (links[small] | 0) === (OFFERED | id);
    const wonLarge = (links[large] | 0) === (OFFERED | id);
    if (wonSmall || wonLarge) edges[EDGE_WORDS * id] |= CHOSEN;
    if (wonLarge) links[large] = small + 1;
    if (wonSmall) links[small] = wonLarge ? 0 : large + 1;
  }
};
