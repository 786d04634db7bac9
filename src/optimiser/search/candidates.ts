import type { Instance, Solution } from '../instance.js';
import { SEARCH } from '../tuning.js';

/** Enough to place a cut among millions of surcharges to within about 2%. */
const SAMPLES = 4096;

/** About the `rank`-th smallest value. */
function roughlyAtRank(values: Float64Array, rank: number): number {
  if (rank >= values.length) return Infinity;
  const stride = Math.ceil(values.length / SAMPLES);
  const sample = new Float64Array(Math.ceil(values.length / stride)).map((_, at) => values[at * stride]);
  return sample.sort()[Math.floor(rank / stride)];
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
  const flags = new Uint8Array(graph.low.length);
  flags.fill(1, 0, countOf(surcharges ? SEARCH.lightPerVertex : SEARCH.unratedFactor * rated));
  for (const edge of start.edges) flags[edge] = 1;
  if (!surcharges) return flags;
  const cut = roughlyAtRank(surcharges, countOf(rated));
  let left = countOf(rated);
  for (let edge = 0; edge < flags.length; edge++) if (surcharges[edge] < cut) left -= flags[edge] = 1;
  // Among equal surcharges the lighter edges come first.
  for (let edge = 0; edge < flags.length && left > 0; edge++) if (surcharges[edge] === cut) left -= flags[edge] = 1;
  return flags;
}
