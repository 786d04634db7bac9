import { CHOSEN, EDGE_WORDS } from '../backend.js';
import { findRoot, OFFERED } from './forest.js';
import type { Twin } from './twin.js';

function precedes(edges: Uint32Array, id: number, otherId: number): boolean {
  const at = EDGE_WORDS * id;
  const other = EDGE_WORDS * otherId;
  if (edges[at + 2] !== edges[other + 2]) return edges[at + 2] < edges[other + 2];
  return (edges[at] - edges[other] || edges[at + 1] - edges[other + 1] || id - otherId) < 0;
}

function offer(links: Uint32Array, edges: Uint32Array, root: number, id: number): void {
  const held = links[root] | 0;
  if (held === 0 || precedes(edges, id, held ^ OFFERED)) links[root] = OFFERED | id;
}

export const boruvkaPick: Twin<'boruvkaPick'> = ({ round, links, edges, roots, counts, wasLive, live }, first, end) => {
  const stop = Math.min(end, counts[Math.max(round, 1) - 1]);
  for (let item = first; item < stop; item++) {
    const id = round <= 1 ? item : wasLive[item];
    if (edges[EDGE_WORDS * id] & CHOSEN) continue;
    if (round !== 0) {
      roots[2 * id] = findRoot(links, roots[2 * id]);
      roots[2 * id + 1] = findRoot(links, roots[2 * id + 1]);
      if (roots[2 * id] === roots[2 * id + 1]) continue;
      live[counts[round]++] = id;
    }
    offer(links, edges, roots[2 * id], id);
    offer(links, edges, roots[2 * id + 1], id);
  }
};
