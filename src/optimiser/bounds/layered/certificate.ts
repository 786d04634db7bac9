// The proof of a lower bound from any prices, in double precision. See docs/best.md for the argument.
//
// An arc u → v at depth h has a profit: v's price, less the weight, plus the positive profits of v's arcs at depth
// h + 1 (except the one back to u). No tree weighs less than the sum of the prices, less the positive profits of
// entering. That is all that has to be right for the bound to hold: the kernels only choose the prices.
import { ExactSum } from '../../../math/exact-sum.js';
import type { SparseGraph } from '../../../model/sparse-graph.js';
import { ROUNDING_MARGIN } from '../../rounding.js';
import type { Layers } from './layers.js';

/** Losses are kept in single precision, and must not be rounded up or overflow. */
const SINGLE_MARGIN = 1 - 1e-6;
const LARGEST_SINGLE = 1e30;
/** No arc leads into a root. This is finite, and far below minus any weight. */
const ROOT_PRICE = -1e306;

type Pause = () => Promise<void>;

/** Exactly max(0, x) for a finite x, without a branch that would be mispredicted half the time. */
function positivePart(x: number): number {
  return 0.5 * (x + Math.abs(x));
}

/**
 * One level up. Arc 2e leads to edge e's larger end, and arc 2e + 1 back. `gains` holds the deeper level's at first.
 */
function climb(
  { low, high, weight }: SparseGraph,
  here: Float64Array,
  above: Float64Array,
  gains: Float64Array,
  losses: Float32Array | null,
  lossScale: number,
): void {
  for (let edge = 0; edge < low.length; edge++) {
    const toHigh = here[high[edge]] - weight[edge] - gains[2 * edge + 1];
    const toLow = here[low[edge]] - weight[edge] - gains[2 * edge];
    above[low[edge]] += gains[2 * edge] = positivePart(toHigh);
    above[high[edge]] += gains[2 * edge + 1] = positivePart(toLow);
    if (!losses) continue;
    losses[2 * edge] = Math.min(LARGEST_SINGLE, positivePart(-toHigh) * lossScale);
    losses[2 * edge + 1] = Math.min(LARGEST_SINGLE, positivePart(-toLow) * lossScale);
  }
}

/** The same for edges that are only listed. Walks may turn back along them, which can only lower the bound. */
function climbListed(ends: Uint32Array, weights: Float64Array, here: Float64Array, above: Float64Array): void {
  for (let end = 0; end < ends.length; end++) {
    const profit = here[ends[end]] - weights[end >> 1];
    if (profit > 0) above[ends[end ^ 1]] += profit;
  }
}

/** Lowers `next` to the least surcharge of reaching each vertex one level down, and `least` to that of each edge. */
function descend(
  low: Int32Array,
  high: Int32Array,
  reach: Float64Array,
  losses: Float32Array,
  unit: number,
  least: Float64Array,
  next: Float64Array,
): void {
  for (let edge = 0; edge < low.length; edge++) {
    const toHigh = reach[low[edge]] + losses[2 * edge] * unit;
    const toLow = reach[high[edge]] + losses[2 * edge + 1] * unit;
    if (toHigh < next[high[edge]]) next[high[edge]] = toHigh;
    if (toLow < next[low[edge]]) next[low[edge]] = toLow;
    if (toHigh < least[edge]) least[edge] = toHigh;
    if (toLow < least[edge]) least[edge] = toLow;
  }
}

function largestTwo(values: Float64Array): number[] {
  let [first, second] = values[0] >= values[1] ? [0, 1] : [1, 0];
  for (let v = 2; v < values.length; v++) {
    if (values[v] > values[first]) [first, second] = [v, first];
    else if (values[v] > values[second]) second = v;
  }
  return [first, second];
}

/** A sum with a margin for the rounding of its terms. */
class SafeSum {
  magnitude = 0;
  private readonly sum = new ExactSum();

  get proved(): number {
    return this.magnitude < Infinity ? this.sum.value - ROUNDING_MARGIN * this.magnitude : -Infinity;
  }

  add(term: number): void {
    this.sum.add(term);
    this.magnitude += Math.abs(term);
  }

  addAll(terms: Float64Array): void {
    for (let at = 0; at < terms.length; at++) this.add(terms[at]);
  }

  /** Subtracts what each vertex would gain by entering for its weight. */
  subtractProfits(values: Float64Array, weights: Float64Array): void {
    this.addAll(values.map((value, v) => Math.min(0, weights[v] - value)));
  }
}

export class Certificate {
  /** No tree that has the layers' roots is lighter. */
  bound = -Infinity;
  /** The bound before anything enters at depth 1. */
  private beforeEntering = -Infinity;
  /** Each vertex's price, and the gains below it, at depth 1. */
  private top: Float64Array;
  /** How far each arc's profit is below 0, at each depth from 2, in units of `lossUnit`. */
  private readonly losses: Float32Array[] = [];
  private lossUnit = 1;

  private constructor(
    private readonly layers: Layers,
    readonly prices: Float64Array,
  ) {
    this.top = prices;
  }

  /** A price above 0 is lowered to 0 unless its vertex is a terminal. `rated` prepares for the surcharges. */
  static async of(layers: Layers, prices: Float64Array, rated: boolean, pause: Pause): Promise<Certificate> {
    const { isTerminal } = layers.instance;
    const allowed = prices.map((price, v) => (isTerminal[v] ? price : Math.min(0, price)));
    const certificate = new Certificate(layers, allowed);
    await certificate.prove(rated, pause);
    return certificate;
  }

  get isRated(): boolean {
    return this.losses.length > 0;
  }

  /**
   * Where roots are free to choose: the bound on the trees that have these, and an edge of this weight at the centre.
   */
  boundAt(roots: readonly number[], edgeWeight: number): number {
    const profit = roots.reduce((sum, root) => sum + this.top[root], 0);
    const margin = ROUNDING_MARGIN * roots.reduce((sum, root) => sum + Math.abs(this.top[root]), edgeWeight);
    return Math.max(this.bound, this.beforeEntering - profit + edgeWeight - margin || 0);
  }

  /** Where one end of a centre edge is free: the bound on the trees in which it is this vertex. */
  boundWith(partner: number): number {
    return this.boundAt([partner], this.layers.rootWeight[partner]);
  }

  /** Where both roots are free: the bound on the trees round any edge that weighs at least this. */
  boundAtEdgesFrom(weight: number): number {
    return weight === Infinity ? weight : this.boundAt(largestTwo(this.top), weight);
  }

  /** For each edge, about how much more than the bound a tree weighs if it has that edge below depth 1. */
  edgeSurcharges(): Float64Array {
    const { graph } = this.layers.instance;
    const least = new Float64Array(graph.low.length).fill(Infinity);
    let reach = this.entryLosses();
    for (const losses of this.losses) {
      const next = new Float64Array(graph.n).fill(Infinity);
      descend(graph.low, graph.high, reach, losses, this.lossUnit, least, next);
      reach = next;
    }
    return least;
  }

  private entryLosses(): Float64Array {
    return this.top.map((value, v) => Math.max(0, this.layers.rootWeight[v] - value));
  }

  private async prove(rated: boolean, pause: Pause): Promise<void> {
    const { instance, roots, fixedWeight, levels, centreSize, rootWeight, omittedWeight } = this.layers;
    const { graph, listed } = instance;
    const bound = new SafeSum();
    const prices = this.prices.slice();
    for (const root of roots) prices[root] = ROOT_PRICE;
    bound.addAll(prices.map((price) => (price === ROOT_PRICE ? 0 : price)));
    bound.add(fixedWeight);
    this.lossUnit = bound.magnitude || 1;

    const gains = new Float64Array(2 * graph.low.length);
    let values = prices;
    for (let depth = levels; depth >= 2; depth--) {
      if (depth === 2) bound.subtractProfits(values, omittedWeight);
      const above = prices.slice();
      const losses = rated ? new Float32Array(gains.length) : null;
      climb(graph, values, above, gains, losses, SINGLE_MARGIN / this.lossUnit);
      if (losses) this.losses.unshift(losses);
      for await (const { ends, weights } of listed?.below(values[largestTwo(values)[0]]) ?? [])
        climbListed(ends, weights, values, above);
      values = above;
      await pause();
    }
    this.top = values;
    this.beforeEntering = bound.proved;

    if (centreSize === 0) bound.subtractProfits(values, rootWeight);
    else {
      const profits = values.map((value, v) => value - rootWeight[v]);
      for (const v of largestTwo(profits).slice(0, centreSize)) bound.add(-profits[v]);
    }
    this.bound = bound.proved;
  }
}
