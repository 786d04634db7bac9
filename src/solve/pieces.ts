// Makes each group of a user's vertices into a task: its roots merged, heavy links dropped, and weights made positive.
import { DisjointSets } from '../math/disjoint-sets.js';
import { exactSum } from '../math/exact-sum.js';
import { shown } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { distance, type PointSet, pointsAt } from '../model/point-set.js';
import { EdgeGatherer, type SortedEdges, withArcs } from '../model/sparse-graph.js';
import { wholeScale } from '../optimiser/rounding.js';
import { endsByVertex } from './flood.js';
import { type AddLink, addPointLinks } from './point-links.js';
import type { Bound, Settings } from './problem.js';
import type { Group, Reach } from './reach.js';
import type { Source } from './source.js';
import type { GraphTask } from './task.js';

export interface Piece extends Group {
  /** The user's number for each of the task's vertices. */
  kept: number[];
  task: Omit<GraphTask, keyof Bound>;
}

export class Pieces {
  readonly all: Piece[];
  /** For each of the user's vertices, its piece or −1, and its number there. */
  readonly pieceOf: Int32Array;
  readonly renumbered: Int32Array;
  /** What every edge has been given, after its sign was turned for `maximise`. */
  private shift = 0;
  private scale = 0;

  constructor(
    private readonly source: Source,
    private readonly settings: Settings,
    reach: Reach,
    groups: Group[],
  ) {
    const { table, points, prizes } = source;
    const n = table.names.length;
    [this.pieceOf, this.renumbered] = [new Int32Array(n).fill(-1), new Int32Array(n)];
    const isTerminal = new Uint8Array(n);
    for (const list of [source.terminals, reach.roots]) for (const v of list) isTerminal[v] = 1;
    const isPlain = settings.maxLink === Infinity && reach.roots.length === 1 && !prizes && !settings.maximise;
    const numbered = groups.map((group, index) => this.number(group, index, !!points && !isPlain));
    const gatherers = numbered.map((kept) => new EdgeGatherer(kept.length));
    const add: AddLink = (u, v, weight) => {
      if (this.isUsable(u, v, weight))
        gatherers[this.pieceOf[u]].add(this.renumbered[u], this.renumbered[v], this.costOf(weight));
    };
    this.chooseShift(numbered.every((kept) => kept.every((v) => isTerminal[v])) && !prizes);
    const omitted = points && addPointLinks(points, settings, () => (isPlain ? null : this.levels(reach, groups)), add);
    for (let edge = 0; edge < table.count; edge++)
      add(table.ends[2 * edge], table.ends[2 * edge + 1], table.weights[edge]);

    const outward = settings.directed ? endsByVertex(table, true) : null;
    this.all = groups.map((group, index) => {
      const kept = numbered[index];
      const prize = prizes ? Float64Array.from(kept, (v) => (isTerminal[v] ? 0 : prizes[v])) : undefined;
      const barred = prize && group.roots.length === 0 ? Math.ceil(2 * exactSum(prize)) + 1 : null;
      const edges = barred === null ? gatherers[index].sorted() : joined(gatherers[index], barred);
      const own = points && (isPlain || omitted) && pointsAt(points, [...kept, ...group.roots.slice(1)]);
      const task = {
        ...{
          edges,
          isTerminal: Uint8Array.from(kept, (v) => isTerminal[v]),
          prize,
          effort: settings.effort,
          gap: settings.gap,
        },
        directed: outward ? this.arcWeights(edges, group, outward) : undefined,
        points: isPlain ? own || null : null,
        places: own && !isPlain ? { points: own, longest: settings.maxLink } : undefined,
        omitted:
          omitted &&
          Float64Array.from(kept, (v, at) =>
            Math.min(omitted[v], ...(at === 0 ? group.roots.map((root) => omitted[root]) : [])),
          ),
        offset: -this.shift * (kept.length - 1),
      };
      return { ...group, kept, task };
    });
  }

  /** True if the edge is within the longest link, and joins two vertices of one task. */
  isUsable(u: number, v: number, weight: number): boolean {
    const { pieceOf, renumbered } = this;
    return (
      weight <= this.settings.maxLink && pieceOf[u] >= 0 && pieceOf[u] === pieceOf[v] && renumbered[u] !== renumbered[v]
    );
  }

  private costOf(weight: number): number {
    const { shift, scale } = this;
    const cost = (this.settings.maximise ? -weight : weight) + shift;
    // Short decimals stay short, so that a bound within their last place is still a proof.
    return scale > 1 ? Math.round(cost * scale) / scale : cost;
  }

  /** `nearFirst` keeps the order of the flood, in which a search among many points is much faster. */
  private number({ roots, members }: Group, index: number, nearFirst: boolean): number[] {
    const { prizes } = this.source;
    const first = roots.at(0) ?? members.reduce((best, v) => (prizes && prizes[v] > prizes[best] ? v : best));
    const isRoot = new Set([first, ...roots]);
    const others = members.filter((v) => !isRoot.has(v));
    const kept = [first].concat(nearFirst ? others : Array.from(Int32Array.from(others).sort()));
    kept.forEach((v, at) => (this.renumbered[v] = at));
    for (const v of members) this.pieceOf[v] = index;
    return kept;
  }

  /** Every spanning tree has as many edges as any other, so a constant can make all weights positive. */
  private chooseShift(isSpanning: boolean): void {
    const { table, points } = this.source;
    const { names, ends } = table;
    const { maximise } = this.settings;
    if (maximise && !isSpanning)
      throw new InputError('maximise is for spanning trees, so every vertex must be a terminal');
    const weights = table.weights.subarray(0, table.count);
    // No distance is more than twice the farthest from one point, but for rounding.
    for (let v = 0; points && maximise && v < names.length; v++)
      this.shift = Math.max(this.shift, Math.ceil(2 * distance(points, 0, v)) + 2);
    weights.forEach((weight, edge) => {
      const needed = maximise ? weight : -weight;
      if (needed <= this.shift || !this.isUsable(ends[2 * edge], ends[2 * edge + 1], weight)) return;
      this.shift = needed;
      if (isSpanning) return;
      const pair = `${shown(names[ends[2 * edge]])} to ${shown(names[ends[2 * edge + 1]])}`;
      throw new InputError(`the weight from ${pair} is negative (${weight}), which only a spanning tree allows`);
    });
    if (this.shift > 0 && !points) this.scale = wholeScale([weights]);
  }

  /** Below the roots or, under a diameter bound, below a point in the middle of each piece. */
  private levels(reach: Reach, groups: Group[]): Int32Array {
    if (this.settings.bounds[0].diameter === null) return reach.hops;
    const points = this.source.points as PointSet;
    const farthest = (members: number[], from: number): number =>
      members.reduce((far, v) => (distance(points, from, v) > distance(points, from, far) ? v : far));
    const middles = groups.map(({ members }) => {
      const one = farthest(members, members[0]);
      const other = farthest(members, one);
      const radius = (v: number): number => Math.max(distance(points, one, v), distance(points, other, v));
      return members.reduce((best, v) => (radius(v) < radius(best) ? v : best));
    });
    const flood = reach.floods(this.settings.maxLink);
    flood.from(middles);
    return flood.hops;
  }

  private arcWeights(edges: SortedEdges, { members }: Group, outward: ReturnType<typeof endsByVertex>): Float64Array {
    const { renumbered } = this;
    const { ends, weights } = this.source.table;
    const { starts, arcHead, arcEdge } = withArcs(edges);
    const directed = new Float64Array(2 * edges.low.length).fill(Infinity);
    const edgeTo = new Int32Array(edges.n);
    let marked = -1;
    for (const u of members) {
      const tail = renumbered[u];
      for (let arc = starts[tail]; tail !== marked && arc < starts[tail + 1]; arc++)
        edgeTo[arcHead[arc]] = arcEdge[arc];
      marked = tail;
      for (let at = outward.starts[u]; at < outward.starts[u + 1]; at++) {
        const [v, weight] = [ends[outward.ends[at] + 1], weights[outward.ends[at] >> 1]];
        const arc = 2 * edgeTo[renumbered[v]] + Number(renumbered[v] < tail);
        if (this.isUsable(u, v, weight)) directed[arc] = Math.min(directed[arc], this.costOf(weight));
      }
    }
    return directed;
  }
}

/** An instance must be connected. Its parts are joined by edges that weigh more than all prizes, so no tree has one. */
function joined(gatherer: EdgeGatherer, barred: number): SortedEdges {
  const edges = gatherer.sorted();
  const [parts, before] = [new DisjointSets(edges.n), gatherer.count];
  edges.low.forEach((low, edge) => parts.join(low, edges.high[edge]));
  for (let v = 1; v < edges.n; v++) if (parts.join(0, v) >= 0) gatherer.add(0, v, barred);
  return gatherer.count === before ? edges : gatherer.sorted();
}
