// A lower bound on any tree through the terminals, however deep (Wong's dual ascent, 1984). A tree directed away
// from one terminal enters every set that holds another, so each such set is charged the least weight left on an arc
// into it. A set round a vertex with a prize is charged only while that prize lasts.
// Stopping early only weakens the bound.
import FlatQueue from 'flatqueue';
import { ExactSum } from '../../math/exact-sum.js';
import type { SteinerProblem } from '../../trees/steiner/reduce.js';
import { type Arcs, arcsOf } from '../instance/arcs.js';
import type { Instance } from '../instance/instance.js';
import { ROUNDING_MARGIN } from '../rounding.js';

const MOST_ARC_VISITS = 60_000_000;
const VISITS_BETWEEN_PAUSES = 2_000_000;
/** A cut that has grown to this multiple of the next one's size waits its turn again. */
const STALE_CUT = 1.25;

export interface CutProblem extends SteinerProblem, Pick<Instance, 'prize' | 'directed' | 'barred'> {
  /**
   * The least weight of an edge that is not in the graph: of all, or of those at each vertex. Default: there is none.
   */
  omittedWeight?: number | Float64Array;
}

export class CutDual {
  /** What is left of each arc's weight. Here an arc listed at v points into v. */
  readonly left: Float64Array;
  /** An omitted edge counts as an arc from the root. */
  private readonly omittedLeft: Float64Array;
  /** What is left of each prize. A terminal's never runs out. */
  readonly prizeLeft: Float64Array;
  /** With no terminal, the charges of the sets that hold each vertex. A tree that starts there need not enter those. */
  readonly load: Float64Array | null;
  private readonly arcs: Arcs;
  private readonly active: Uint8Array;
  /** For an active vertex with a prize, those that it feeds. They go on if its prize runs out. */
  private readonly fed = new Map<number, number[]>();
  private readonly seenIn: Int32Array;
  private readonly members: Int32Array;
  private readonly cut: Int32Array;
  private readonly queue = new FlatQueue<number>();
  private readonly charged = new ExactSum();
  private stamp = 0;
  visits = 0;

  constructor(
    private readonly problem: CutProblem,
    private readonly root: number = 0,
  ) {
    const { graph, isTerminal, prize, barred, omittedWeight = Infinity } = problem;
    this.arcs = arcsOf(problem).into;
    this.left = this.arcs.arcWeight.slice();
    barred?.forEach((flag, v) => flag && this.left.fill(Infinity, this.arcs.starts[v], this.arcs.starts[v + 1]));
    if (barred) this.arcs.arcHead.forEach((tail, arc) => barred[tail] && (this.left[arc] = Infinity));
    this.prizeLeft = Float64Array.from(isTerminal, (flag, v) => (flag ? Infinity : (prize?.[v] ?? 0)));
    this.load = isTerminal[root] ? null : new Float64Array(graph.n);
    this.omittedLeft =
      typeof omittedWeight === 'number' ? new Float64Array(graph.n).fill(omittedWeight) : omittedWeight.slice();
    this.active = isTerminal.map((_, v) => Number(this.prizeLeft[v] > 0));
    this.seenIn = new Int32Array(graph.n);
    this.members = new Int32Array(graph.n);
    this.cut = new Int32Array(graph.arcHead.length);
    for (let v = 0; v < graph.n; v++) if (this.active[v] && (this.load || v !== root)) this.queue.push(v, 0);
  }

  get bound(): number {
    const spared =
      this.load?.reduce((most, each, v) => (this.problem.barred?.[v] ? most : Math.max(most, each)), 0) ?? 0;
    return this.charged.value * (1 - ROUNDING_MARGIN) - spared;
  }

  /** True once the root reaches every terminal along arcs with nothing left. */
  get finished(): boolean {
    return this.queue.length === 0;
  }

  async ascend(pause: () => Promise<void>): Promise<this> {
    while (!this.finished && this.visits < MOST_ARC_VISITS) {
      this.raise(this.visits + VISITS_BETWEEN_PAUSES);
      await pause();
    }
    return this;
  }

  raise(untilVisits: number): void {
    const { queue, left, omittedLeft, prizeLeft, load, members, cut, seenIn } = this;
    const { starts, arcHead } = this.arcs;
    while (queue.length > 0 && this.visits < untilVisits) {
      const terminal = queue.pop() ?? 0;
      const size = this.findFeeders(terminal);
      if (size === 0) {
        this.active[terminal] = 0;
        continue;
      }
      let [arcs, charge] = [0, prizeLeft[terminal]];
      for (let at = 0; at < size; at++) {
        const v = members[at];
        charge = Math.min(charge, omittedLeft[v]);
        for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
          if (seenIn[arcHead[arc]] === this.stamp) continue;
          cut[arcs++] = arc;
          if (left[arc] < charge) charge = left[arc];
        }
      }
      // Small cuts first: they use up the least weight for the same charge.
      if (arcs <= STALE_CUT * (queue.peekValue() ?? Infinity)) {
        for (let at = 0; at < arcs; at++) left[cut[at]] -= charge;
        for (let at = 0; at < size; at++) omittedLeft[members[at]] -= charge;
        for (let at = 0; load && at < size; at++) load[members[at]] += charge;
        prizeLeft[terminal] -= charge;
        this.charged.add(charge);
      }
      if (prizeLeft[terminal] > 0) queue.push(terminal, arcs);
      else this.retire(terminal);
    }
  }

  /**
   * For each edge, what a tree that has it weighs beyond the bound, at least: it also has a way from the root to
   * the edge, and one on to a terminal. Only for a plain graph that omits no edge.
   */
  surcharges(): Float64Array {
    const { graph, isTerminal } = this.problem;
    const { n, starts, arcHead, arcEdge, low, high } = graph;
    const [intoLow, intoHigh] = [new Float64Array(low.length), new Float64Array(low.length)];
    const into = (v: number, arc: number): Float64Array => (v === low[arcEdge[arc]] ? intoLow : intoHigh);
    for (let v = 0; v < n; v++)
      for (let arc = starts[v]; arc < starts[v + 1]; arc++) into(v, arc)[arcEdge[arc]] = this.left[arc];

    const distances = (isSource: (v: number) => boolean, forward: boolean): Float64Array => {
      const distance = new Float64Array(n).fill(Infinity);
      const queue = new FlatQueue<number>();
      for (let v = 0; v < n; v++) if (isSource(v)) queue.push(v, (distance[v] = 0));
      while (queue.length > 0) {
        const reach = queue.peekValue() ?? 0;
        const v = queue.pop() ?? 0;
        for (let arc = starts[v]; reach === distance[v] && arc < starts[v + 1]; arc++) {
          const further = reach + into(forward ? arcHead[arc] : v, arc)[arcEdge[arc]];
          if (further < distance[arcHead[arc]]) queue.push(arcHead[arc], (distance[arcHead[arc]] = further));
        }
      }
      return distance;
    };
    const fromRoot = distances((v) => v === this.root, true);
    const toTerminal = distances((v) => isTerminal[v] === 1 && v !== this.root, false);
    return intoLow.map(
      (_, edge) =>
        (1 - ROUNDING_MARGIN) *
        Math.min(
          fromRoot[high[edge]] + intoLow[edge] + toTerminal[low[edge]],
          fromRoot[low[edge]] + intoHigh[edge] + toTerminal[high[edge]],
        ),
    );
  }

  private retire(exhausted: number): void {
    this.active[exhausted] = 0;
    for (const v of this.fed.get(exhausted) ?? []) {
      this.active[v] = 1;
      this.queue.push(v, 0);
    }
  }

  /**
   * Lists the vertices that reach `terminal` along used-up arcs, and counts them. 0 once another active terminal does.
   */
  private findFeeders(terminal: number): number {
    const { left, omittedLeft, members, seenIn, active } = this;
    const { starts, arcHead } = this.arcs;
    const stamp = ++this.stamp;
    let size = 1;
    seenIn[(members[0] = terminal)] = stamp;
    for (let at = 0; at < size; at++) {
      const v = members[at];
      if (omittedLeft[v] === 0) return 0;
      this.visits += starts[v + 1] - starts[v];
      for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
        if (left[arc] > 0 || seenIn[arcHead[arc]] === stamp) continue;
        const feeder = arcHead[arc];
        if (active[feeder] && this.prizeLeft[feeder] < Infinity)
          (this.fed.get(feeder) ?? this.fed.set(feeder, []).get(feeder))?.push(terminal);
        if (active[feeder]) return 0;
        seenIn[(members[size++] = feeder)] = stamp;
      }
    }
    return size;
  }
}

export function cutBound(problem: CutProblem): number {
  const dual = new CutDual(problem);
  dual.raise(MOST_ARC_VISITS);
  return dual.bound;
}
