// A lower bound from the dual of the layered model. See docs/best.md for the argument.
//
// Give each vertex a price. An arc u → v at depth h has a profit: v's price, less the weight, plus the
// positive profits of v's arcs at depth h + 1 (except the one back to u). No tree weighs less than the
// terminals' prices minus the positive profits of the arcs into depth 1. Any prices give a valid bound;
// good ones come from momentum ascent on a smoothed copy.
import { ExactSum } from '../math/exact-sum.js';
import { exp, ln } from '../math/portable-math.js';
import type { Centre, Instance } from './instance.js';

/** Profits are held for every arc at every depth. */
export const MOST_LAYERED_ARCS = 60_000_000;

const MOMENTUM = 0.9;
const LAST_SMOOTHING = 0.025;
/** Walks from the root multiply, so a vertex can be covered many times over. Its push back is capped. */
const MOST_PUSH = 3;
/** Between exact evaluations only arcs that are near a profit are looked at. */
const STEPS_BETWEEN_EXACT = 8;
/** Far more than the rounding error of the sums, so that the bound is safe. */
const ROUNDING_MARGIN = 1e-11;

/** max(0, z), with its corner rounded over a width. */
function ramp(z: number, width: number): number {
  const above = z + width / 2;
  return above <= 0 ? 0 : above >= width ? z : (above * above) / (2 * width);
}

function slope(z: number, width: number): number {
  return Math.max(0, Math.min(1, z / width + 0.5));
}

export function layeredArcs({ graph, depth }: Instance): number {
  return 2 * graph.low.length * depth;
}

export class LayeredDual {
  /** The graph's edges that touch no root. Arc 2i goes from ends[2i] to ends[2i + 1], and arc 2i + 1 back. */
  readonly edges: Int32Array;
  readonly ends: Int32Array;
  /** Each vertex's lightest edge to a root, or −1. */
  readonly rootEdge: Int32Array;
  private readonly weight: Float64Array;
  private readonly entryWeight: Float64Array;
  private readonly priced: Uint8Array;
  private price: Float64Array;
  private readonly layers: number;
  /** profit[h][arc], and gathered[h][v]: the positive profits of the arcs from v into depth h. */
  private readonly profit: Float64Array[];
  private readonly gathered: Float64Array[];
  /** Every other arc's number: one for each edge. */
  private readonly everyPair: Int32Array;
  /** Zero between uses. */
  private readonly flows: Float64Array[];
  /** For each depth, the pairs of arcs that the smoothed steps work on. */
  private watched: Int32Array[] = [];
  /** The price of entering at depth 1, when any vertex may. */
  private toll = 0;

  /** With no centre, the bound holds for all: level 0 becomes depth 1 under a virtual root. */
  constructor(
    private readonly instance: Instance,
    private readonly centre: Centre | null,
  ) {
    const { n, low, high, weight, starts, arcEdge } = instance.graph;
    this.priced = new Uint8Array(n).fill(1);
    for (const root of centre?.roots ?? []) this.priced[root] = 0;
    this.edges = Int32Array.from(low.keys()).filter((edge) => this.priced[low[edge]] & this.priced[high[edge]]);
    this.ends = new Int32Array(2 * this.edges.length).map(
      (_, arc) => (arc % 2 === 0 ? low : high)[this.edges[arc >> 1]],
    );
    this.weight = new Float64Array(this.edges.length).map((_, i) => weight[this.edges[i]]);
    this.rootEdge = new Int32Array(n).fill(-1);
    for (let edge = low.length - 1; edge >= 0; edge--) {
      if (this.priced[low[edge]] !== this.priced[high[edge]])
        this.rootEdge[this.priced[low[edge]] ? low[edge] : high[edge]] = edge;
    }
    const lightest = new Float64Array(n).map((_, v) =>
      Math.min(starts[v] < starts[v + 1] ? weight[arcEdge[starts[v]]] : Infinity, instance.omittedWeight),
    );
    this.entryWeight = lightest.map((least, v) => {
      if (centre) return this.rootEdge[v] < 0 ? Infinity : weight[this.rootEdge[v]];
      return instance.centre === 'edge' ? least / 2 : 0;
    });
    this.price = lightest.map((least, v) => (this.priced[v] && instance.isTerminal[v] ? least : 0));
    this.layers = instance.depth + (centre ? 0 : 1);
    this.profit = Array.from({ length: this.layers + 1 }, (_, h) => new Float64Array(h < 2 ? 0 : this.ends.length));
    this.everyPair = this.edges.map((_, i) => 2 * i);
    this.flows = [0, 1].map(() => new Float64Array(this.ends.length));
    this.gathered = Array.from({ length: this.layers + 3 }, () => new Float64Array(n));
  }

  /** Raises the prices and returns the best bound seen. `unit` is a typical weight for each terminal. */
  async ascend(steps: number, unit: number, enough: number, pause: () => Promise<void>): Promise<number> {
    const { isTerminal } = this.instance;
    const deep = this.layers > 6;
    const velocity = new Float64Array(isTerminal.length);
    let best = { bound: this.exactBound(), price: this.price.slice() };
    for (let step = 1; step <= steps && best.bound < enough; step++) {
      const width = unit * (deep ? 0.5 : 1) * exp((ln(LAST_SMOOTHING) * step) / steps);
      if (step === 1 || (steps - step + 1) % STEPS_BETWEEN_EXACT === 0) this.watchArcs(unit / 2 + 3 * width);
      this.findProfits(width);
      this.coverage(width).forEach((covered, v) => {
        velocity[v] = MOMENTUM * velocity[v] + (deep ? 0.02 : 0.03) * width * Math.max(-MOST_PUSH, 1 - covered);
        // A vertex that may be left out cannot be charged for.
        if (!this.priced[v] || (!isTerminal[v] && this.price[v] + velocity[v] > 0)) velocity[v] = -this.price[v];
        this.price[v] += velocity[v];
      });
      const bound = (steps - step) % STEPS_BETWEEN_EXACT === 0 ? this.exactBound() : -Infinity;
      if (bound > best.bound) best = { bound, price: this.price.slice() };
      await pause();
    }
    this.price = best.price;
    return this.exactBound();
  }

  /**
   * After `ascend`: calls `visit` with a surcharge for each arc at each depth. No tree that has the
   * arc there weighs less than the bound plus the surcharge. At depth 1, `arc` is the vertex entered.
   */
  visitSurcharges(visit: (depth: number, arc: number, surcharge: number) => void): void {
    const { ends, price } = this;
    let reach = price.map((_, v) => (this.priced[v] ? Math.max(0, -this.entryProfit(v)) : Infinity));
    reach.forEach((surcharge, v) => visit(1, v, surcharge));
    for (let h = 2; h <= this.layers; h++) {
      const next = new Float64Array(price.length).fill(Infinity);
      for (let arc = 0; arc < ends.length; arc++) {
        const surcharge = reach[ends[arc]] + Math.max(0, -this.profit[h][arc]);
        next[ends[arc ^ 1]] = Math.min(next[ends[arc ^ 1]], surcharge);
        visit(h, arc, surcharge);
      }
      reach = next;
    }
  }

  private entryProfit(v: number): number {
    return this.price[v] - this.entryWeight[v] - this.toll + this.gathered[2][v];
  }

  /** An omitted edge can do no better than to let a vertex in at depth 2. */
  private omittedProfit(v: number): number {
    return this.layers < 2 ? -Infinity : this.price[v] - this.instance.omittedWeight + this.gathered[3][v];
  }

  /** Call it just after an exact evaluation. The arcs left out keep their profits, which are too low to count. */
  private watchArcs(margin: number): void {
    const found = new Int32Array(this.everyPair.length);
    this.watched = this.profit.map((profit) => {
      let count = 0;
      for (let arc = 0; arc < profit.length; arc += 2)
        if (profit[arc] > -margin || profit[arc + 1] > -margin) found[count++] = arc;
      return found.slice(0, count);
    });
  }

  private findProfits(width: number): void {
    const { ends, weight, price, layers } = this;
    for (let h = layers; h >= 2; h--) {
      const [profit, deeper, gathered, below] = [
        this.profit[h],
        this.profit[h + 1],
        this.gathered[h].fill(0),
        this.gathered[h + 1],
      ];
      const pairs = width === 0 ? this.everyPair : this.watched[h];
      for (let pair = 0; pair < pairs.length; pair++) {
        const arc = pairs[pair];
        const u = ends[arc];
        const v = ends[arc + 1];
        profit[arc] = price[v] - weight[arc >> 1] + below[v] - (h < layers ? ramp(deeper[arc + 1], width) : 0);
        profit[arc + 1] = price[u] - weight[arc >> 1] + below[u] - (h < layers ? ramp(deeper[arc], width) : 0);
        gathered[u] += ramp(profit[arc], width);
        gathered[v] += ramp(profit[arc + 1], width);
      }
    }
    if (!this.centre) this.setToll(width);
  }

  private get centreSize(): number {
    return this.instance.centre === 'edge' ? 2 : 1;
  }

  /** Sets the toll at which as many vertices enter as a centre has. */
  private setToll(width: number): void {
    this.toll = 0;
    const profits = this.price
      .map((_, v) => this.entryProfit(v))
      .sort()
      .reverse();
    const last = profits[this.centreSize - 1];
    const rivals = profits.filter((profit) => profit > last - width);
    let [low, high] = [last - width / 2, profits[0] + width / 2];
    for (let halving = 0; width > 0 && halving < 40; halving++) {
      const middle = (low + high) / 2;
      if (rivals.reduce((sum, profit) => sum + slope(profit - middle, width), 0) > this.centreSize) low = middle;
      else high = middle;
    }
    this.toll = low;
  }

  /** How many times the profitable walks from the root cover each vertex: the gradient is one less this. */
  private coverage(width: number): Float64Array {
    const { ends, priced } = this;
    let [flow, flowAbove] = this.flows;
    let above = this.price.map((_, v) => priced[v] * slope(this.entryProfit(v), width));
    const total = above.slice();
    for (let h = 2; h <= this.layers; h++) {
      const profit = this.profit[h];
      const here =
        h === 2 ? above.map((_, v) => priced[v] * slope(this.omittedProfit(v), width)) : new Float64Array(above.length);
      const pairs = this.watched[h];
      for (let pair = 0; pair < pairs.length; pair++) {
        const arc = pairs[pair];
        here[ends[arc + 1]] += flow[arc] =
          profit[arc] <= -width / 2 ? 0 : slope(profit[arc], width) * (above[ends[arc]] - flowAbove[arc + 1]);
        here[ends[arc]] += flow[arc + 1] =
          profit[arc + 1] <= -width / 2 ? 0 : slope(profit[arc + 1], width) * (above[ends[arc + 1]] - flowAbove[arc]);
      }
      [flow, flowAbove] = [flowAbove.fill(0), flow];
      for (let v = 0; v < here.length; v++) total[v] += here[v];
      above = here;
    }
    flowAbove.fill(0);
    // On a deep graph the count can overflow, and then only its sign matters.
    return total.map((count) => (count < Infinity ? Math.max(0, count) : Number.MAX_VALUE));
  }

  private exactBound(): number {
    this.findProfits(0);
    const { centre } = this;
    const bound = new ExactSum();
    let magnitude = 0;
    const add = (term: number): void => {
      bound.add(term);
      magnitude += Math.abs(term);
    };
    add(centre ? (centre.edge < 0 ? 0 : this.instance.graph.weight[centre.edge]) : -this.centreSize * this.toll);
    this.price.forEach((price, v) => {
      if (!this.priced[v]) return;
      add(price);
      add(-Math.max(0, this.entryProfit(v)) - Math.max(0, this.omittedProfit(v)));
    });
    return magnitude < Infinity ? bound.value - ROUNDING_MARGIN * magnitude : -Infinity;
  }
}
