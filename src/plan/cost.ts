import { ln } from '../math/portable-math.js';
import { depthBound, greedyProblem, isGreedy, type Spec } from '../model/spec.js';
import { rootSize } from './theory/greedy-moments.js';

/** Edges below (ln n + c)/n leave the graph unconnected with probability about e^−c. */
const CONNECTIVITY_MARGIN = 4;

export function firstScanShare(n: number): number {
  return Math.min(1, (ln(n) + CONNECTIVITY_MARGIN) / n);
}

function greedyCost(spec: Spec, keepTree: boolean): number {
  const { n, terminals } = spec;
  let parents = rootSize(greedyProblem(spec));
  let open = n - parents;
  let cost = 0;
  for (const size of [...(spec.levelSizes ?? []), null]) {
    const openShare = (open / n) * (size === null ? terminals / n : 1);
    const closedPair = (1 - openShare) * (1 - openShare);
    const openTiles = (n / 4) * (1 - closedPair * closedPair);
    cost += spec.graph === 'dense' ? openTiles * (parents + 8) : n / 4 + (size ?? open) * (keepTree ? 1.5 : 0.25);
    parents = size ?? 0;
    open -= parents;
  }
  return cost;
}

function mstCost({ n, graph }: Spec): number {
  if (graph === 'lazy') return n * (0.8 * (ln(n) + 1) + 20);
  const share = firstScanShare(n);
  return ((n * n) / 32) * (1 + 48 * (share + 1 / 256)) + 15 * n * n * share;
}

/**
 * The rough cost of one trial in the pacer's units. It drives progress and scheduling, never a result.
 * Shards on different machines must agree on it, so it uses portable arithmetic.
 */
export function trialCost(spec: Spec, keepTree: boolean): number {
  if (isGreedy(spec)) return Math.max(1, greedyCost(spec, keepTree));
  const steinerCost = spec.terminals < spec.n ? mstCost(spec) + 500 * spec.n : 0;
  const spliceCost = !spec.slice ? 0 : spec.graph === 'dense' ? (spec.n * spec.n) / (8 * spec.slice) : 10 * spec.n;
  const depth = Math.min(24, depthBound(spec) ?? 0);
  const searchCost =
    spec.effort === null
      ? 0
      : 18 * spec.effort * depth * (spec.n + 1000) + (spec.graph === 'dense' ? (spec.n * spec.n) / 8 : 0);
  return mstCost(spec) + steinerCost + spliceCost + searchCost;
}
