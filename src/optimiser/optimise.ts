// The lightest tree that can be found within a bound, and a proof of how much lighter one could be.
import type { Runner } from '../device/kernel-runner.js';
import { sortedIndices } from '../math/sort.js';
import { spanningForest } from '../model/sparse-graph.js';
import { prunedTree, steinerTree } from '../trees/steiner/heuristic.js';
import { centreOf, feasibleCentres } from './centres.js';
import { cutBound } from './cut-dual.js';
import { greedyLabels, greedySizes } from './greedy-labels.js';
import {
  boundRounder,
  type Centre,
  edgeFlags,
  farthestTerminal,
  hopsFrom,
  type Instance,
  type Solution,
  solutionOf,
} from './instance.js';
import { Labelling } from './labelling.js';
import { layeredArcs, LayeredDual, MOST_LAYERED_ARCS } from './layered-dual.js';
import { maxSumLabels } from './max-sum.js';

export interface Bracketed extends Solution {
  lowerBound: number;
}

export interface SearchOptions {
  runner: Runner;
  /** Max-sum sweeps. The other steps scale with it. */
  effort: number;
  /** Trees within the bound that the result must not be heavier than. */
  rivals?: Solution[];
  /** The one centre to work on, where the graph has all the edges of no other. */
  centre?: Centre;
  /** Multiplies the restarts that small graphs get. */
  persistence?: number;
}

/** Messages must fit the 128 MiB that every device can bind, or the result would depend on the device. */
const MOST_MESSAGE_WORDS = 1 << 25;
/** Max-sum looks no deeper than this, or than this much below the shallowest feasible tree. */
const USEFUL_DEPTH = 24;
/** Deeper than this the layered model is slow, and says no more than the bound for any depth. */
const DEEPEST_DUAL = 100;
/** Edges for each vertex on each of two lists. A shallow tree needs more, and can afford them. */
const candidatesPerVertex = (depth: number): number => Math.max(2, Math.ceil(80 / (depth * depth)));
/** In arcs visited. Small graphs get more centres, attempts and annealing, up to about this much work each. */
const SMALL_WORK = 3e6;
const ALL_CENTRES_WORK = 6e6;
const EXCHANGE_PASSES = 5;

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, Math.floor(value)));
}

/** The lightest tree with no bound that can be found, and a lower bound on every tree. */
export async function unboundedOptimum(
  instance: Pick<Instance, 'graph' | 'isTerminal' | 'omittedWeight'>,
  pause: () => Promise<void>,
  persistence: number,
): Promise<Bracketed> {
  const { graph, isTerminal } = instance;
  if (isTerminal.every(Boolean)) {
    const mst = solutionOf(graph, spanningForest(graph));
    return { ...mst, lowerBound: mst.weight };
  }
  const { edges, weight } = await steinerTree(graph, isTerminal, { pause, persistence });
  return { edges, weight, lowerBound: Math.min(weight, cutBound(instance)) };
}

class Search {
  private best: Solution = { edges: new Int32Array(), weight: Infinity };
  private lowerBound = 0;
  private readonly roundUp: (bound: number, weight: number) => number;
  private readonly terminals: number;
  private readonly arcs: number;
  private readonly pause: () => Promise<void>;

  constructor(
    private readonly instance: Instance,
    private readonly options: SearchOptions,
  ) {
    this.roundUp = boundRounder(instance);
    this.terminals = instance.isTerminal.reduce((sum, flag) => sum + flag, 0);
    this.arcs = instance.graph.arcHead.length;
    this.pause = () => options.runner.drain();
  }

  async run(): Promise<Bracketed> {
    const { instance, options } = this;
    const unbounded = await unboundedOptimum(instance, this.pause, options.persistence ?? 1);
    this.lowerBound = unbounded.lowerBound;
    for (const rival of options.rivals ?? []) this.consider(rival);
    const hops = this.depthsIn(unbounded, centreOf(instance, unbounded));
    if (hops[farthestTerminal(instance.isTerminal, hops)] <= instance.depth) this.consider(unbounded);
    if (!this.cannotImprove(this.lowerBound)) await this.searchCentres(unbounded);
    return { ...this.best, lowerBound: this.roundUp(this.lowerBound, this.best.weight) };
  }

  private cannotImprove(bound: number): boolean {
    return this.roundUp(bound, this.best.weight) >= this.best.weight;
  }

  private consider({ edges }: Solution): void {
    const { edges: kept, weight } = prunedTree(this.instance.graph, edges, this.instance.isTerminal);
    if (weight < this.best.weight) this.best = { edges: kept, weight };
  }

  private depthsIn(tree: Solution, centre: Centre): Int32Array {
    return hopsFrom(this.instance.graph, centre.roots, edgeFlags(this.instance.graph, tree.edges));
  }

  /** A first tree for a centre: the best of the unbounded one squeezed into the bound, the shallowest and the greedy. */
  private sketch(centre: Centre, unbounded: Solution, sizes: number[]): Solution {
    const labelling = new Labelling(this.instance, centre);
    const sweeps = clamp(SMALL_WORK / 10 / this.arcs, 3, 20);
    const trees = [this.depthsIn(unbounded, centre), labelling.hops, greedyLabels(this.instance, centre, sizes)].map(
      (labels) => {
        labelling.decodeWithDetours(labels);
        return labelling.anneal(sweeps, 0);
      },
    );
    trees.forEach((tree) => this.consider(tree));
    return trees.reduce((best, tree) => (tree.weight < best.weight ? tree : best));
  }

  private async searchCentres(unbounded: Solution): Promise<void> {
    const { instance, options } = this;
    const affordable = clamp(ALL_CENTRES_WORK / layeredArcs(instance), 1, Infinity);
    const sketched = clamp(SMALL_WORK / this.arcs, 2, 500);
    const centres: Centre[] = [];
    let complete = !options.centre || instance.centre === 'root';
    for (const centre of options.centre ? [options.centre] : feasibleCentres(instance, unbounded)) {
      complete &&= centres.length < Math.max(affordable, sketched);
      if (centres.length === Math.max(affordable, sketched)) break;
      centres.push(centre);
    }
    complete &&= centres.length <= affordable;

    const sizes = greedySizes(instance);
    const ranked: { centre: Centre; start: Solution; bound: number; dual: LayeredDual | null }[] = [];
    for (const centre of complete ? centres : centres.slice(0, sketched)) {
      ranked.push({ centre, start: this.sketch(centre, unbounded, sizes), bound: this.lowerBound, dual: null });
      await this.pause();
    }
    const sketchedWeight = this.best.weight;
    // Where every centre can have its own bound, that ranks them; otherwise their sketches do.
    for (const entry of complete ? ranked : []) Object.assign(entry, await this.bound(entry.centre));
    ranked.sort((a, b) => a.bound - b.bound || a.start.weight - b.start.weight);
    for (const entry of ranked.slice(0, clamp(SMALL_WORK / 10 / layeredArcs(instance), 1, 12))) {
      if (!complete) Object.assign(entry, await this.bound(entry.centre));
      await this.improve(entry.centre, entry.start, entry.bound, entry.dual);
    }
    this.lowerBound = complete ? ranked[0].bound : (await this.bound(null)).bound;
    // The dual takes its step size from the best tree, so a poor first tree gave a poor bound.
    if (this.best.weight < sketchedWeight / 2 && !this.cannotImprove(this.lowerBound))
      await this.searchCentres(unbounded);
  }

  private async bound(centre: Centre | null): Promise<{ bound: number; dual: LayeredDual | null }> {
    const { instance, best, lowerBound } = this;
    if (instance.depth > DEEPEST_DUAL || layeredArcs(instance) > MOST_LAYERED_ARCS || this.cannotImprove(lowerBound))
      return { bound: lowerBound, dual: null };
    const dual = new LayeredDual(instance, centre);
    // Small graphs can afford more steps, and deep trees start from a closer bound.
    const stepsPerSweep = layeredArcs(instance) < SMALL_WORK / 10 ? 3 : instance.depth > 6 ? 0.8 : 1.2;
    const steps = Math.ceil(this.options.effort * stepsPerSweep);
    const bound = await dual.ascend(steps, best.weight / this.terminals, best.weight, this.pause);
    return { bound: Math.max(lowerBound, bound), dual };
  }

  /** The lightest edges, those that the dual rates best, and the start's, which keep the problem feasible. */
  private candidates(start: Solution, dual: LayeredDual | null, depth: number): Uint8Array {
    const { graph } = this.instance;
    const room = Math.floor((MOST_MESSAGE_WORDS / (2 * depth) - start.edges.length) / 2);
    const count = Math.min(room, Math.max(candidatesPerVertex(depth) * graph.n, 400) * (dual ? 1 : 3));
    const flags = edgeFlags(graph, start.edges).fill(1, 0, count);
    if (!dual) return flags;
    const surcharges = new Float64Array(dual.edges.length).fill(Infinity);
    dual.visitSurcharges((level, arc, surcharge) => {
      if (level > 1 && surcharge < surcharges[arc >> 1]) surcharges[arc >> 1] = surcharge;
    });
    for (const index of sortedIndices(surcharges).subarray(0, count)) flags[dual.edges[index]] = 1;
    return flags;
  }

  private async improve(centre: Centre, start: Solution, bound: number, dual: LayeredDual | null): Promise<void> {
    const { instance } = this;
    const { runner, effort, persistence = 1 } = this.options;
    if (this.cannotImprove(bound)) return;
    const labelling = new Labelling(instance, centre);
    const depth = Math.min(
      instance.depth,
      USEFUL_DEPTH + labelling.hops[farthestTerminal(instance.isTerminal, labelling.hops)] - 1,
    );
    const candidates =
      4 * instance.graph.n * (depth + 1) <= MOST_MESSAGE_WORDS ? this.candidates(start, dual, depth) : null;
    const attempts = clamp(SMALL_WORK / 30 / layeredArcs(instance), 1, persistence);
    const annealSweeps = clamp((effort * SMALL_WORK) / 100 / this.arcs, 0, 10 * effort);

    let lightest = start;
    const offer = (tree: Solution): void => {
      if (tree.weight < lightest.weight) this.consider((lightest = tree));
    };
    for (let attempt = 0; attempt < attempts && !this.cannotImprove(bound); attempt++) {
      const typical = this.best.weight / this.best.edges.length;
      const heaviest = this.best.edges.reduce((most, edge) => Math.max(most, instance.graph.weight[edge]), 0);
      // Integers have 16 bits: fine enough for a typical edge, and wide enough for a heavy one.
      const quantum = Math.max(typical, Math.min(heaviest / 64, 4 * typical)) / 256;
      let found: Solution | null = null;
      for await (const labels of candidates
        ? maxSumLabels(runner, { instance, centre, candidates, depth, quantum, sweeps: effort, attempt })
        : []) {
        const tree = labelling.decodeWithDetours(labels);
        if (!found || tree.weight < found.weight) found = tree;
      }
      labelling.decode(this.depthsIn(found ?? lightest, centre));
      const annealed = labelling.anneal(Math.ceil(effort / 10), 0);
      offer(annealed);
      if (annealSweeps >= effort && !this.cannotImprove(bound))
        offer(labelling.anneal(annealSweeps, typical * (attempt % 2 === 0 ? 0.5 : 1)));
      if (this.terminals < instance.graph.n)
        for (const tree of new Set([annealed, lightest])) offer(await this.withPathsExchanged(labelling, centre, tree));
      await this.pause();
    }
  }

  private async withPathsExchanged(labelling: Labelling, centre: Centre, start: Solution): Promise<Solution> {
    let tree = start;
    for (let pass = 0; pass < EXCHANGE_PASSES; pass++) {
      const next = labelling.decodeWithExchanges(this.depthsIn(tree, centre));
      if (next.weight >= tree.weight) break;
      tree = next;
      await this.pause();
    }
    return tree;
  }
}

/** The instance must have a feasible centre. */
export function optimise(instance: Instance, options: SearchOptions): Promise<Bracketed> {
  // No tree is deeper than it has vertices.
  return new Search({ ...instance, depth: Math.min(instance.depth, instance.graph.n - 1) }, options).run();
}
