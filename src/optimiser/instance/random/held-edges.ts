// The graph for one centre. Upper levels take far heavier edges than lower ones but have few vertices, so heavy edges
// are held only at the vertices that could be there. The bound goes through the others once, at its end.
import type { EdgeChunk } from '../../../graphs/edge-source.js';
import { countFlags } from '../../../math/arrays.js';
import { sortedIndices } from '../../../math/sort.js';
import { EDGES } from '../../tuning/random-edges.js';
import type { Instance, ListedEdges } from '../instance.js';
import { centreDraws, windowRootWeights } from './centre-edges.js';
import type { EdgePlan } from './plan.js';
import type { TrialGraph } from './trial-graph.js';

type Weighed = { ends: Uint32Array; weights: Float64Array };

/** Flags in `next` the vertices that have an edge below `ceiling` to a flagged one. */
function spread(ends: Uint32Array, draws: Float64Array, ceiling: number, flags: Uint8Array, next: Uint8Array): void {
  for (let end = 0; end < ends.length; end++) if (draws[end >> 1] < ceiling) next[ends[end ^ 1]] |= flags[ends[end]];
}

/** An edge is held if its draw is below an end's `limit`, or below `lastLimit` from an `upper` vertex to a terminal. */
class Holding {
  /** Every edge up to this degree is held. */
  degree: number;
  lastDegree = 0;
  private lastLimit = 0;
  private readonly limit: Float64Array;
  private upper: Uint8Array;
  private upperCount = 0;
  private readonly terminals: number;
  private readonly oneRoot: number;
  private readonly otherRoot: number;
  private selected: EdgeChunk = { ends: new Uint32Array(), draws: new Float64Array() };

  private constructor(
    private readonly graph: TrialGraph,
    private readonly plan: EdgePlan,
    roots: readonly number[],
  ) {
    const { n, terminals } = graph.batch.spec;
    this.terminals = terminals;
    [this.oneRoot, this.otherRoot = roots[0]] = roots;
    this.degree = plan.least;
    this.limit = new Float64Array(n).fill(graph.drawAt(plan.least));
    this.upper = new Uint8Array(n);
  }

  static async below(
    graph: TrialGraph,
    plan: EdgePlan,
    roots: readonly number[],
    rows: Float64Array[],
  ): Promise<Holding> {
    const holding = new Holding(graph, plan, roots);
    const toRoots = rows.reduce((least, row) => least.map((draw, v) => Math.min(draw, row[v])));
    for (const v of sortedIndices(toRoots).subarray(0, plan.firstLevel)) holding.upper[v] = 1;
    holding.countUpper();
    for (const reach of plan.inner) await holding.descend(reach);
    holding.reachTerminals();
    return holding;
  }

  /**
   * The chunk's edges below `ceiling` that are held, or those that are not. Edges at a root are neither.
   * The next call overwrites them.
   */
  select({ ends, draws }: EdgeChunk, held: boolean, ceiling: number): EdgeChunk {
    if (this.selected.draws.length < draws.length)
      this.selected = { ends: new Uint32Array(2 * ends.length), draws: new Float64Array(2 * draws.length) };
    const count = this.copySelected(ends, draws, held, ceiling);
    return { ends: this.selected.ends.subarray(0, 2 * count), draws: this.selected.draws.subarray(0, count) };
  }

  private copySelected(ends: Uint32Array, draws: Float64Array, held: boolean, ceiling: number): number {
    const { limit, upper, lastLimit, terminals, oneRoot: one, otherRoot: other } = this;
    const { ends: selectedEnds, draws: selectedDraws } = this.selected;
    let count = 0;
    for (let edge = 0; edge < draws.length; edge++) {
      const u = ends[2 * edge];
      const v = ends[2 * edge + 1];
      const draw = draws[edge];
      const isHeld =
        draw < limit[u] ||
        draw < limit[v] ||
        (draw < lastLimit && ((upper[u] === 1 && v < terminals) || (upper[v] === 1 && u < terminals)));
      if (isHeld !== held || draw >= ceiling || u === one || u === other || v === one || v === other) continue;
      selectedEnds[2 * count] = u;
      selectedEnds[2 * count + 1] = v;
      selectedDraws[count++] = draw;
    }
    return count;
  }

  private countUpper(): void {
    const { upper } = this;
    this.upperCount = countFlags(upper);
    if (this.upperCount > EDGES.mostUpperShare * upper.length) this.upperCount = upper.fill(1).length;
  }

  /** The reach that can be afforded, where a reach of 1 gives this many edges. */
  private afforded(reach: number, edges: number): number {
    return Math.max(this.degree, Math.min(reach, Math.floor(EDGES.mostDrawnForLevel / edges)));
  }

  /** Holds the upper vertices' edges, and makes the vertices that are near them upper too. */
  private async descend(wanted: number): Promise<void> {
    const { graph, limit, upper } = this;
    const everyone = this.upperCount === upper.length;
    const reach = this.afforded(wanted, everyone ? upper.length / 2 : this.upperCount);
    const draw = graph.drawAt(reach);
    for (let v = 0; v < upper.length; v++) if (upper[v]) limit[v] = Math.max(limit[v], draw);
    if (everyone) return void (this.degree = reach);

    const spanning = graph.batch.spec.terminals === upper.length;
    const near = Math.ceil(EDGES.upperShare[spanning ? 'spanning' : 'steiner'] * reach);
    const [next, nearDraw] = [upper.slice(), graph.drawAt(near)];
    for await (const { ends, draws } of graph.chunks(near)) spread(ends, draws, nearDraw, upper, next);
    this.upper = next;
    this.countUpper();
  }

  private reachTerminals(): void {
    const { n, terminals } = this.graph.batch.spec;
    if (this.plan.deeper) this.upperCount = this.upper.fill(1).length;
    const everyEdge = this.upperCount === n && terminals === n;
    this.lastDegree = this.afforded(this.plan.last, everyEdge ? n / 2 : (this.upperCount * terminals) / n);
    this.lastLimit = this.graph.drawAt(this.lastDegree);
    if (everyEdge) this.degree = this.lastDegree;
  }
}

async function listedEdges(graph: TrialGraph, holding: Holding, degree: number, kept: boolean): Promise<ListedEdges> {
  const weightAt = await graph.weighed(new Float64Array(degree + 1).map((_, each) => graph.drawAt(each || 1)));
  const ceiling = graph.drawAt(degree);
  const unheld = async (chunk: EdgeChunk): Promise<Weighed> => {
    const { ends, draws } = holding.select(chunk, false, ceiling);
    return { ends: ends.slice(), weights: await graph.weighed(draws.slice()) };
  };
  const known = new Map<EdgeChunk, Weighed>();
  return {
    limit: weightAt[degree],
    largestPrice: weightAt[holding.lastDegree],
    async *below(weight: number): AsyncGenerator<Weighed> {
      if (weight <= weightAt[holding.degree]) return;
      const enough = weightAt.findIndex((each) => each >= weight);
      for await (const chunk of graph.chunks(enough < 0 ? degree : enough)) {
        const weighed = known.get(chunk) ?? (await unheld(chunk));
        if (kept) known.set(chunk, weighed);
        yield weighed;
      }
    },
  };
}

export interface HeldGraph {
  instance: Instance;
  /** The edges from this one on that are at a root are stand-ins. See `centreDraws`. */
  firstStandIn: number;
}

/** On the lazy graph, a root's true edges are searched for in `bands` bands. */
export async function heldGraph(
  graph: TrialGraph,
  plan: EdgePlan,
  roots: readonly number[],
  bands: number,
): Promise<HeldGraph> {
  const { spec } = graph.batch;
  const kept = await graph.keep(plan.listed);
  const rows = spec.rootShare
    ? [windowRootWeights(spec, spec.rootShare)]
    : await centreDraws(graph.batch, roots, bands);
  const holding = await Holding.below(graph, plan, roots, rows);
  const gatherer = await graph.gatherer(holding.degree);
  rows.forEach((row, index) => row.forEach((draw, v) => gatherer.add(roots[index], v, draw)));
  for await (const chunk of graph.chunks(plan.listed)) {
    const { ends, draws } = holding.select(chunk, true, Infinity);
    gatherer.addAll(ends, draws);
  }
  const edges = gatherer.sorted();
  const standInDraw = spec.graph === 'lazy' && !spec.rootShare ? graph.drawAt(bands) : Infinity;
  const firstStandIn = edges.weight.findLastIndex((draw) => draw < standInDraw) + 1;
  // If the search went as far as planned, the bound allows for any edge beyond it, and so holds for the true graph.
  const trueBound = firstStandIn < edges.weight.length && bands >= plan.centre;
  const instance: Instance = {
    ...(await graph.instance(edges, holding.degree)),
    omittedAtCentre: trueBound ? await graph.weightAt(bands) : Infinity,
    listed: plan.listed > holding.degree ? await listedEdges(graph, holding, plan.listed, kept) : undefined,
  };
  return { instance, firstStandIn };
}
