import { type Batch, clamp } from '../../graphs/trial-batch.js';
import type { ExactSum } from '../../math/exact-sum.js';
import { KEY_COUNT, MAX_KEY } from '../../math/philox.js';
import { greedyProblem } from '../../model/spec.js';
import type { Tree } from '../../model/tree.js';

/** The growing of one level, or of the root edge. */
export interface Step {
  /** 0 for the root edge. */
  level: number;
  /** Null at the last level, which takes every open terminal. */
  size: number | null;
  /** Only vertices below this make offers. */
  limit: number;
  /** How many vertices are not yet in the tree, and how many are in the level above. */
  open: number;
  parents: number;
  /** Offers below `sureKey` are taken without comparing them, and those above `highKey` are not looked at. */
  sureKey: number;
  highKey: number;
}

/** One trial's tree, with an entry for each step. */
export interface Grown {
  levels: { size: number; sum: ExactSum }[];
  tree: Tree | null;
}

/** Offers to a level are independent, so the key at which it ends is known to within `sigmas` standard deviations. */
export function planSteps({ spec, trials }: Batch, sigmas: number): Step[] {
  const { n, terminals, rootEdge } = greedyProblem(spec);
  const steps: Step[] = [];
  let [open, parents] = [n - 1, 1];
  // A dense offer is the least of `parents` uniform keys. A lazy one is a single key, whatever the level's size.
  const keyAtRate = (rate: number): number =>
    clamp(Math.floor(-Math.expm1(-rate / (spec.graph === 'dense' ? parents : 1)) * KEY_COUNT), 0, MAX_KEY);
  const keyAtRank = (rank: number): number => keyAtRate(-Math.log1p(-clamp(rank / open, 0, 1)));

  for (const size of [...(rootEdge ? [1] : []), ...(spec.levelSizes ?? [])]) {
    const level = steps.length + (rootEdge ? 0 : 1);
    const margin = sigmas * (Math.sqrt(Math.min(size, open - size)) + sigmas);
    steps.push({
      level,
      size,
      limit: n,
      open,
      parents,
      sureKey: keyAtRank(size - margin),
      highKey: keyAtRank(size + margin),
    });
    open -= size;
    parents = level === 0 ? 2 : size;
  }
  if (open > 0) {
    const highKey = spec.graph === 'dense' ? keyAtRate(Math.log(open * trials) + 1.5 * sigmas) : MAX_KEY;
    steps.push({
      level: steps.length + (rootEdge ? 0 : 1),
      size: null,
      limit: terminals,
      open,
      parents,
      sureKey: highKey,
      highKey,
    });
  }
  return steps;
}
