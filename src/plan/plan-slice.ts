// Shares a bound between slicing and splicing, from a rough model of the weight. The model affects
// only how light the tree is, and the spec records its choice.
import { ln } from '../math/portable-math.js';
import type { GreedyProblem } from '../model/spec.js';
import { optimalLevels } from './optimal-levels.js';
import { greedyMoments, rootSize } from './theory/greedy-moments.js';
import { ZETA_3 } from './theory/mst-moments.js';

/** With a slice of 1 a piece may be a single vertex, which Lemma 3.2 cannot use. */
const SMALLEST_SLICE = 2;
/** A deeper splice than this gains next to nothing at any n. */
const DEEPEST_SPLICE = 12;
/** With no split the lightest edges are inside the pieces, and a splice edge costs about this much more, over n. */
const UNSPLIT_SURCHARGE = 1.3;
export const SPLIT_RANGE = [0.01, 0.99] as const;

/** The weights of the forest and the splice, each as if it had the whole rate to itself. */
function predictedParts(
  problem: GreedyProblem,
  bound: number,
  slice: number,
): { forest: number; splice: number; pieceSize: number } {
  const { n, terminals } = problem;
  // The coefficients are fitted to trees at n = 100,000.
  const sparsity = ln(n / terminals);
  const vertices = Math.min(n, terminals * (1 + 0.6 * sparsity));
  const pieceSize = 1 + 0.6 * slice + 0.11 * slice * slice;
  const pieces = Math.max(rootSize(problem) + 1, Math.round(vertices / pieceSize));
  const splice = { n: pieces, terminals: pieces, rootEdge: problem.rootEdge };
  const base = (terminals / n) * (ZETA_3 + 0.6 * sparsity);
  return {
    pieceSize,
    forest: base * (1 - 1 / pieceSize),
    splice: greedyMoments(splice, optimalLevels(splice, bound - slice)).mean / pieceSize,
  };
}

/** The ε that minimises forest/(1 − ε) + splice/ε, to two places. */
export function planSplit(problem: GreedyProblem, bound: number, slice: number): number {
  const { forest, splice } = predictedParts(problem, bound, slice);
  const best = Math.sqrt(splice) / (Math.sqrt(forest) + Math.sqrt(splice));
  return Math.min(SPLIT_RANGE[1], Math.max(SPLIT_RANGE[0], Math.round(100 * best) / 100));
}

/** The slice, or 0 if the bound leaves no room for slicing beside a splice of depth log2(ln n). */
export function planSlice(problem: GreedyProblem, bound: number, split: number | 'best' | null): number {
  if (bound < Math.max(1, Math.floor(ln(ln(problem.n)) / Math.LN2)) + SMALLEST_SLICE) return 0;
  let best = { slice: 0, weight: Infinity };
  for (let depth = 1; depth <= Math.min(DEEPEST_SPLICE, bound - SMALLEST_SLICE); depth++) {
    const slice = bound - depth;
    const { forest, splice, pieceSize } = predictedParts(problem, bound, slice);
    const epsilon = split === 'best' ? planSplit(problem, bound, slice) : split;
    const weight =
      epsilon === null ? forest + splice + UNSPLIT_SURCHARGE / pieceSize : forest / (1 - epsilon) + splice / epsilon;
    if (weight < best.weight) best = { slice, weight };
  }
  return best.slice;
}
