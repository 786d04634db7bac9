import type { Instance } from '../../instance/instance.js';
import { edgeFlags, type Solution } from '../../instance/solution.js';
import { SEARCH } from '../../tuning/searches.js';

/** Enough to place a cut among millions of surcharges to within about 2%. */
const SAMPLES = 4096;

/** About the `rank`-th smallest value. */
function roughlyAtRank(values: Float64Array, rank: number): number {
  if (rank >= values.length) return Infinity;
  const stride = Math.ceil(values.length / SAMPLES);
  const sample = new Float64Array(Math.ceil(values.length / stride)).map((_, at) => values[at * stride]);
  return sample.sort()[Math.floor(rank / stride)];
}

/** Returns how many there are. */
function flagBelow(values: Float64Array, cut: number, flags: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (values[at] < cut) count += flags[at] = 1;
  return count;
}

/**
 * Flags the edges that the search works on: the lightest, those with the least surcharges, and the start's, which keep
 * the problem feasible. Null if even a tree's messages would not fit.
 */
export function candidateFlags(
  { graph }: Instance,
  depth: number,
  start: Solution,
  surcharges: Float64Array | null,
): Uint8Array | null {
  const room = SEARCH.mostMessageWords / (2 * (depth + 3)) - start.edges.length;
  if (room < graph.n) return null;
  const countOf = (perVertex: number): number =>
    Math.floor(Math.min(room / 2, Math.max(perVertex * graph.n, SEARCH.fewestCandidates)));
  const rated = SEARCH.ratedPerVertex(depth);
  const flags = edgeFlags(graph, start.edges);
  flags.fill(1, 0, countOf(surcharges ? SEARCH.lightPerVertex : SEARCH.unratedFactor * rated));
  if (!surcharges) return flags;
  const cut = roughlyAtRank(surcharges, countOf(rated));
  let left = countOf(rated) - flagBelow(surcharges, cut, flags);
  // Among equal surcharges the lighter edges come first.
  for (let edge = surcharges.indexOf(cut); edge >= 0 && left > 0; edge = surcharges.indexOf(cut, edge + 1))
    left -= flags[edge] = 1;
  return flags;
}
