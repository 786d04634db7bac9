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

/** Parts of the time that one CPU thread takes, from the profiles of bench/threads.js and bench/device.js. */
export interface Shares {
  /** What the host still does beside a GPU. */
  host: number;
  /** What more threads do not shorten. */
  serial: number;
}

export const SEARCH_SHARES: Shares = { host: 0.25, serial: 0.25 };

export function sharesOf(spec: Spec, keepTree: boolean): Shares {
  if (spec.tree === 'best') return SEARCH_SHARES;
  // The host weighs each edge, or slices, or searches.
  const isBusy = keepTree || spec.weights === 'custom' || !!spec.slice || (!isGreedy(spec) && spec.terminals < spec.n);
  if (isBusy) return spec.graph === 'lazy' ? { host: 0.5, serial: 0.6 } : { host: 0.1, serial: 0.1 };
  // Kruskal's algorithm takes the edges in order.
  return { host: 0.03, serial: isGreedy(spec) || spec.graph === 'dense' ? 0.02 : 0.2 };
}
