// The moves of the annealer. A depth label for each vertex fixes a tree: every vertex takes its lightest edge to a
// smaller label. A move changes one label, or swaps those of two near vertices, which also moves the centre.
import { EXPONENTIAL, nextRandom } from '../../../math/quick-random.js';
import { type Arcs, arcsOf } from '../../instance/arcs.js';
import { type Centre, centreAt, type Instance, isSpanning } from '../../instance/instance.js';
import { type Solution, solutionOf } from '../../instance/solution.js';
import { ANNEAL } from '../../tuning/searches.js';

export class Annealer {
  /** One more than the depth leaves a vertex out. */
  readonly label: Int32Array;
  /**
   * The weight of each vertex's edge to its parent, or its prize if it is left out.
   * One end of a centre edge pays for that.
   */
  readonly cost: Float64Array;
  /** n where there is none. */
  readonly parent: Int32Array;
  private readonly children: Int32Array;
  readonly into: Arcs;
  private readonly outOf: Arcs;
  private readonly prize: Float64Array;
  /** A vertex with this label looks for new children along edges lighter than this. */
  readonly reach: Float64Array;
  private readonly undoVertex: Int32Array;
  private readonly undoParent: Int32Array;
  private readonly undoCost: Float64Array;
  private readonly n: number;
  private readonly absent: number;
  private readonly hasCentreEdge: boolean;
  private readonly spansAll: boolean;
  private changes = 0;
  /** How much more the move under way may add to the weight. */
  private allowance = 0.5;
  private random = 1;
  /** Arcs looked at, which is what takes the time. */
  work = 0;

  constructor(
    private readonly instance: Instance,
    private readonly movesCentre: boolean,
  ) {
    const n = (this.n = instance.graph.n);
    ({ into: this.into, outOf: this.outOf } = arcsOf(instance));
    this.prize = instance.prize ?? new Float64Array(n);
    this.absent = instance.depth + 1;
    this.hasCentreEdge = instance.centre === 'edge';
    this.spansAll = isSpanning(instance);
    this.label = new Int32Array(n);
    this.cost = new Float64Array(n);
    this.parent = new Int32Array(n).fill(n);
    this.children = new Int32Array(n + 1);
    this.reach = new Float64Array(this.absent + 1);
    this.undoVertex = new Int32Array(2 * n + 4);
    this.undoParent = new Int32Array(2 * n + 4);
    this.undoCost = new Float64Array(2 * n + 4);
  }

  /** Starts from labels under which every vertex of the tree has a parent. Returns their tree's weight. */
  load(labels: Int32Array): number {
    for (let v = 0; v < this.n; v++) this.label[v] = Math.min(labels[v], this.absent);
    return this.settle();
  }

  /** Gives each vertex its lightest parent, which a move with a short reach may have missed. Returns the weight. */
  settle(): number {
    const { n, label, cost, reach } = this;
    for (let v = 0; v < n; v++) {
      this.changes = 0;
      this.allowance = Infinity;
      this.chooseParent(v);
    }
    const [sums, counts] = [new Float64Array(reach.length), new Int32Array(reach.length)];
    let weight = 0;
    reach.fill(0);
    for (let v = 0; v < n; v++) {
      weight += cost[v];
      sums[label[v]] += cost[v];
      counts[label[v]]++;
      if (label[v] > 0 && label[v] < this.absent) reach[label[v] - 1] = Math.max(reach[label[v] - 1], cost[v]);
    }
    for (let level = this.absent - 1; level > 0; level--) {
      const usual = (ANNEAL.reach * sums[level]) / Math.max(1, counts[level]);
      reach[level - 1] = Math.max(reach[level], Math.min(reach[level - 1], usual));
    }
    return weight;
  }

  centre(): Centre {
    const [first, last] = [this.label.indexOf(0), this.label.lastIndexOf(0)];
    return centreAt(this.instance.graph, first === last ? [first] : [first, last]);
  }

  /** The tree as it stands. It may have leaves that are not terminals. */
  tree(): Solution {
    const { n, parent } = this;
    const { starts, arcHead, arcEdge } = this.into;
    const { edge, roots } = this.centre();
    const edges = edge < 0 ? [] : [edge];
    for (let v = 0; v < n; v++) if (parent[v] < n) edges.push(arcEdge[arcHead.indexOf(parent[v], starts[v])]);
    return solutionOf(this.instance, Int32Array.from(edges), roots[0]);
  }

  /** Tries a move at each vertex in turn. */
  sweep(temperature: number, scale: Float64Array): void {
    const { n, label, absent } = this;
    const { isTerminal } = this.instance;
    const { swaps, besideNeighbour, steps, skipsWhenAbsent } = ANNEAL.moves;
    let random = this.random;
    for (let v = 0; v < n; v++) {
      random = nextRandom(random);
      const from = label[v];
      if (from === absent && random >>> 24 < skipsWhenAbsent) continue;
      if (from === absent) random = nextRandom(random);
      const kind = random & 255;
      const pick = (random >>> 8) & 0x7ff;
      const step = ((random >>> 18) & 2) - 1;
      const rise = temperature * EXPONENTIAL[random >>> 20];
      this.work += ANNEAL.arcsPerMove;
      if (kind < swaps) {
        const other = this.partner(v, pick);
        this.allowance = rise * (scale[v] + scale[other]);
        if (from < label[other]) this.trySwap(v, other, step > 0);
        else if (from > label[other]) this.trySwap(other, v, step > 0);
        continue;
      }
      let to: number;
      if (kind < swaps + besideNeighbour) to = label[this.partner(v, pick)] + step;
      else if (kind < swaps + besideNeighbour + steps) to = isTerminal[v] || pick & 1 ? from + step : absent;
      else to = 1 + ((pick * (absent - 1)) >> 11);
      this.allowance = 2 * rise * scale[v];
      if (to !== from && from > 0 && to > 0 && to <= absent - isTerminal[v]) this.tryLabel(v, to);
    }
    this.random = random;
    this.work += n;
  }

  /** One of v's first neighbours. Half the time, only those in the tree are counted. */
  private partner(v: number, pick: number): number {
    const { label, absent } = this;
    const { starts, arcHead } = this.instance.graph;
    const first = starts[v];
    const rank = (pick * Math.min(ANNEAL.moves.neighbours, starts[v + 1] - first)) >> 11;
    if (this.spansAll || (pick & 2 && label[v] < absent)) return arcHead[first + rank];
    let arc = first;
    for (let left = rank; arc < starts[v + 1] - 1; arc++) if (label[arcHead[arc]] < absent && --left < 0) break;
    this.work += arc - first;
    return arcHead[arc];
  }

  // In a move the gains come first, so that the search for losses can stop as soon as they are too large.
  private tryLabel(v: number, to: number): void {
    const from = this.label[v];
    this.label[v] = to;
    this.changes = 0;
    if (to < from) this.adoptChildren(v);
    if (this.chooseParent(v) && (to < from || this.rehouseChildren(v)) && this.allowance >= 0) return;
    this.label[v] = from;
    this.undo();
  }

  /** `lower` takes the place of `upper`. A terminal stays in the tree, and another vertex leaves it if `mayLeave`. */
  private trySwap(upper: number, lower: number, mayLeave: boolean): void {
    const { label, absent } = this;
    const high = label[upper];
    const low = label[lower];
    const stays = this.instance.isTerminal[upper] === 1;
    const to = stays ? (low < absent ? low : high + 1) : mayLeave ? absent : low;
    if ((stays && to === absent) || (high === 0 && !this.movesCentre)) return;
    label[lower] = high;
    label[upper] = to;
    this.changes = 0;
    this.adoptChildren(lower);
    const possible = this.chooseParent(upper, Infinity) && this.chooseParent(lower) && this.rehouseChildren(upper);
    if (possible && this.allowance >= 0) return;
    label[lower] = low;
    label[upper] = high;
    this.undo();
  }

  private undo(): void {
    const { parent, children, cost, undoVertex, undoParent, undoCost } = this;
    for (let change = this.changes - 1; change >= 0; change--) {
      const changed = undoVertex[change];
      children[parent[changed]]--;
      children[(parent[changed] = undoParent[change])]++;
      cost[changed] = undoCost[change];
    }
  }

  private attach(v: number, to: number, weight: number): true {
    const { parent, cost, children } = this;
    const change = this.changes++;
    this.undoVertex[change] = v;
    this.undoParent[change] = parent[v];
    this.undoCost[change] = cost[v];
    this.allowance -= weight - cost[v];
    children[parent[v]]--;
    children[to]++;
    parent[v] = to;
    cost[v] = weight;
    return true;
  }

  /** False if v has no parent whose edge adds at most `mostRise`. */
  private chooseParent(v: number, mostRise: number = this.allowance): boolean {
    const { label } = this;
    const { starts, arcHead, arcWeight } = this.into;
    const level = label[v];
    if (level === 0 && this.hasCentreEdge) return this.joinOtherRoot(v);
    if (level === 0 || level === this.absent) return this.attach(v, this.n, level && this.prize[v]);
    const heaviest = this.cost[v] + mostRise;
    const end = starts[v + 1];
    let arc = starts[v];
    while (arc < end && label[arcHead[arc]] >= level && arcWeight[arc] <= heaviest) arc++;
    this.work += arc - starts[v];
    return arc < end && arcWeight[arc] <= heaviest && this.attach(v, arcHead[arc], arcWeight[arc]);
  }

  private joinOtherRoot(v: number): boolean {
    const { label, n } = this;
    const { starts, arcHead, arcWeight } = this.into;
    for (let arc = starts[v]; arc < starts[v + 1]; arc++)
      if (label[arcHead[arc]] === 0) return this.attach(arcHead[arc], n, 0) && this.attach(v, n, arcWeight[arc]);
    return false;
  }

  private adoptChildren(v: number): void {
    const { label, cost, absent } = this;
    const { starts, arcHead, arcWeight } = this.outOf;
    const level = label[v];
    const reach = this.reach[level];
    let arc = starts[v];
    for (const end = starts[v + 1]; arc < end && arcWeight[arc] < reach; arc++) {
      const near = arcHead[arc];
      if (arcWeight[arc] < cost[near] && label[near] > level && label[near] < absent)
        this.attach(near, v, arcWeight[arc]);
    }
    this.work += arc - starts[v];
  }

  /** Finds new parents for the children that are no longer below v. */
  private rehouseChildren(v: number): boolean {
    const { label, parent } = this;
    const { starts, arcHead } = this.outOf;
    let [arc, housed] = [starts[v], true];
    for (let left = this.children[v]; left > 0 && housed; arc++) {
      const near = arcHead[arc];
      if (parent[near] !== v) continue;
      left--;
      housed = label[near] > label[v] || this.chooseParent(near);
    }
    this.work += arc - starts[v];
    return housed;
  }
}
