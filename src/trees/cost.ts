import { rootSize } from '../model/greedy-moments.js';
import { greedyProblem, isGreedy, type Spec } from '../model/spec.js';
import { firstScanShare } from './dense-edges.js';

function greedyCost(spec: Spec, keepTree: boolean): number {
  const { n, terminals } = spec;
  let parents = rootSize(greedyProblem(spec));
  let open = n - parents;
  let cost = 0;
  for (const size of [...(spec.levelSizes ?? []), null]) {
    const openShare = (open / n) * (size === null ? terminals / n : 1);
    const openTiles = (n / 4) * (1 - (1 - openShare) ** 4);
    cost += spec.graph === 'dense' ? openTiles * (parents + 8) : n / 4 + (size ?? open) * (keepTree ? 1.5 : 0.25);
    parents = size ?? 0;
    open -= parents;
  }
  return cost;
}

function mstCost({ n, graph }: Spec): number {
  if (graph === 'lazy') return n * (0.8 * (Math.log(n) + 1) + 20);
  const share = firstScanShare(n);
  return ((n * n) / 32) * (1 + 48 * (share + 1 / 256)) + 15 * n * n * share;
}

/** The rough cost of one trial in the pacer's units. It drives progress and scheduling, never a result. */
export function trialCost(spec: Spec, keepTree: boolean): number {
  if (isGreedy(spec)) return Math.max(1, greedyCost(spec, keepTree));
  const steinerCost = spec.terminals < spec.n ? mstCost(spec) + 500 * spec.n : 0;
  const spliceCost = !spec.slice ? 0 : spec.graph === 'dense' ? (spec.n * spec.n) / (8 * spec.slice) : 10 * spec.n;
  return mstCost(spec) + steinerCost + spliceCost;
}
