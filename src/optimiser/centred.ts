// The bound and the search at one centre. Everything that optimises a tree of bounded depth comes through here.
import type { Runner } from '../device/kernel-runner.js';
import { clamp } from '../graphs/trial-batch.js';
import { prunedTree } from '../trees/steiner/heuristic.js';
import { Ascent } from './bounds/layered/ascent.js';
import { Certificate } from './bounds/layered/certificate.js';
import { layersOf } from './bounds/layered/layers.js';
import { type Device, onSuitableDevice } from './device.js';
import {
  boundRounder,
  type Centre,
  commonWeight,
  edgeFlags,
  farthestTerminal,
  hopsFrom,
  type Instance,
  layeredEdges,
  type Solution,
  terminalCount,
} from './instance/instance.js';
import { candidateFlags } from './searches/max-sum/candidates.js';
import { greedyLabels, greedySizes } from './searches/greedy-labels.js';
import { Labelling } from './searches/labelling.js';
import type { Decoded } from './searches/max-sum/local-search.js';
import { runMaxSum } from './searches/max-sum/max-sum.js';
import { BOUND, SEARCH } from './tuning.js';

export interface CentredOptions {
  /** Pretends that the device's buffers are this small. */
  maxBufferWords?: number;
  /** Told the share that is done of the running `bound` or `search`. */
  onProgress?: (done: number) => void;
  /** Told of bounds on the way through a long run. */
  onBound?: (bound: number) => void;
}

function lighter(a: Solution, b: Solution): Solution {
  return b.weight < a.weight ? b : a;
}

/** False where the layered model is too large or too deep to be worth trying. */
export function canBound(instance: Instance): boolean {
  const { graph, depth } = instance;
  const mostWork = depth > BOUND.deep.depth ? BOUND.deep.mostWork : BOUND.mostWork;
  return depth <= BOUND.deepest && layeredEdges(instance) <= mostWork && graph.n * (depth + 1) <= BOUND.mostValues;
}

export class CentredProblem {
  /** The proof of the best bound so far. */
  certificate: Certificate | null = null;
  private surcharges: Float64Array | null = null;
  private madeLabelling: Labelling | undefined;
  private readonly device: Device;
  private readonly pause: () => Promise<void>;

  /** With no centre there is only the bound, which then holds for every centre. */
  constructor(
    runner: Runner,
    readonly instance: Instance,
    readonly centre: Centre | null,
    private readonly options: CentredOptions = {},
  ) {
    this.pause = () => runner.pause();
    this.device = {
      runner,
      maxBufferWords: options.maxBufferWords ?? runner.maxBufferWords,
      onStep: (done) => (options.onProgress?.(done), runner.pause()),
    };
  }

  /** A quick tree: the greedy one, or on a small graph the best of that, the shallowest, and `guide` squeezed to fit. */
  sketch(guide?: Solution): Solution {
    const { instance, labelling } = this;
    const greedy = greedyLabels(labelling, instance, this.fixedCentre, greedySizes(instance));
    if (instance.graph.arcHead.length > SEARCH.mostArcsSketched)
      return this.pruned(labelling.decodeWithDetours(greedy));
    const trees = [greedy, labelling.hops, ...(guide ? [this.depthsIn(guide)] : [])].map((labels) => {
      labelling.decodeWithDetours(labels);
      return this.pruned(labelling.anneal(SEARCH.sketchSweeps, 0));
    });
    return trees.reduce(lighter);
  }

  /** No tree round the centre is lighter than the result, which is 0 unless `canBound`. It may stop at `best`'s weight. */
  async bound(best: Pick<Solution, 'weight'>, effort: number): Promise<number> {
    const { instance, centre, device } = this;
    if (!canBound(instance)) return 0;
    const layers = layersOf(instance, centre);
    const prove = async (prices: Float64Array, rated: boolean): Promise<Certificate> =>
      Certificate.of(layers, prices, rated && centre !== null, this.pause);
    const keep = (certificate: Certificate): number => {
      if (!this.certificate || certificate.bound > this.certificate.bound)
        [this.certificate, this.surcharges] = [certificate, null];
      return Math.max(0, this.certificate.bound);
    };
    // With one level, the best price is the weight of entering.
    if (layers.levels < 2)
      return keep(
        await prove(
          layers.rootWeight.map((w) => (w < Infinity && centre ? w : 0)),
          true,
        ),
      );

    const work = layeredEdges(instance);
    const small = work <= BOUND.small.work;
    const steps = Math.ceil(effort * (small ? BOUND.small.stepsPerEffort : BOUND.stepsPerEffort));
    const reports = this.options.onBound && work >= BOUND.long.work ? BOUND.long.reports : 0;
    const between = small ? BOUND.small.stepsBetweenProofs : Math.ceil(steps / (reports + 1));
    const roundUp = small ? boundRounder(instance) : Math.min;
    const prices = await onSuitableDevice(device, instance, async (suitable) => {
      const ascent = new Ascent(suitable, layers, best.weight, steps);
      let highest: Certificate | undefined;
      for (let until = between; until < steps; until += between) {
        const certificate = await prove(await ascent.advance(until), false);
        this.options.onBound?.(certificate.bound);
        // Whether anyone watches must not change the result.
        if (small && certificate.bound > (highest?.bound ?? -Infinity)) highest = certificate;
        if (!small || roundUp(certificate.bound, best.weight) < best.weight) continue;
        ascent.close();
        return certificate.prices;
      }
      const last = await ascent.advance(steps);
      ascent.close();
      return highest && highest.bound > (await prove(last, false)).bound ? highest.prices : last;
    });
    return keep(await prove(prices, true));
  }

  /** A tree no heavier than `start`, which must lie round the centre. Each `attempt` goes another way. */
  async search(
    start: Solution,
    effort: number,
    attempt: number = 0,
    onLighter?: (tree: Solution) => void,
  ): Promise<Solution> {
    const { instance, labelling } = this;
    const arcs = instance.graph.arcHead.length;
    let best = start;
    const offer = (tree: Solution): Solution => {
      const kept = this.pruned(tree);
      if (kept.weight < best.weight) best = kept;
      if (best === kept) onLighter?.(best);
      return tree;
    };
    const found = await this.maxSum(start, effort, attempt, offer);

    const sweeps = Math.min((effort * SEARCH.annealArcsPerEffort) / arcs, effort * SEARCH.mostAnnealSweepsPerEffort);
    const trees = [found];
    if (sweeps >= effort / 10) {
      labelling.decode(this.depthsIn(found));
      trees[0] = offer(labelling.anneal(Math.ceil(effort / 10), 0));
    }
    if (sweeps >= effort) {
      const slack = (best.weight / best.edges.length - commonWeight(instance)) * (attempt % 2 === 0 ? 0.5 : 1);
      trees.push(offer(labelling.anneal(Math.floor(sweeps), slack)));
    }
    if (terminalCount(instance) < instance.graph.n)
      for (const tree of trees) offer(await this.withPathsExchanged(tree));
    await this.pause();
    return best;
  }

  private get fixedCentre(): Centre {
    if (!this.centre) throw new Error('internal error: a search needs a centre');
    return this.centre;
  }

  private get labelling(): Labelling {
    return (this.madeLabelling ??= new Labelling(this.instance, this.fixedCentre));
  }

  private depthsIn(tree: Solution): Int32Array {
    return hopsFrom(this.instance.graph, this.fixedCentre.roots, edgeFlags(this.instance.graph, tree.edges));
  }

  /** A centre that is no terminal may be left as a leaf. */
  private pruned(tree: Solution): Solution {
    const { graph, isTerminal } = this.instance;
    if (this.fixedCentre.roots.every((root) => isTerminal[root])) return tree;
    const { edges, weight } = prunedTree(graph, tree.edges, isTerminal);
    return { edges, weight };
  }

  /** Fine enough for a typical edge, and coarse enough for a heavy one to fit a message. */
  private quantum({ edges, weight }: Solution): number {
    const common = commonWeight(this.instance);
    const fine = (weight / edges.length - common) / SEARCH.stepsPerEdge;
    const heaviest = this.instance.graph.weight[edges.reduce((last, edge) => Math.max(last, edge), 0)] - common;
    return clamp(heaviest / SEARCH.heaviestEdgeSteps, fine, SEARCH.mostCoarsening * fine) || Number.MIN_VALUE;
  }

  /** The lightest tree that max-sum leads to, or `start` where it cannot run. */
  private async maxSum(
    start: Solution,
    effort: number,
    attempt: number,
    offer: (tree: Solution) => Solution,
  ): Promise<Solution> {
    const { instance, labelling, fixedCentre: centre } = this;
    const shallowest = labelling.hops[farthestTerminal(instance.isTerminal, labelling.hops)];
    const depth = Math.min(instance.depth, SEARCH.usefulDepth + shallowest - 1);
    if (shallowest === 0 || depth > SEARCH.deepest) return start;
    this.surcharges ??= this.certificate?.edgeSurcharges() ?? null;
    const candidates = candidateFlags(instance, depth, start, this.surcharges);
    if (!candidates) return start;

    const small = instance.graph.arcHead.length <= SEARCH.mostArcsMended;
    const schedule = {
      sweeps: Math.ceil(effort * SEARCH.sweepsPerEffort),
      decodings: small ? SEARCH.decodings.small : SEARCH.decodings.large,
      overtime: instance.rootRate ? SEARCH.windowOvertime : 0,
    };
    const trees: Solution[] = [];
    // Where labels do not fit together, a vertex is left with its edge to a root, which may outweigh the whole tree.
    const limit = SEARCH.strayEdge * instance.graph.weight[start.edges.reduce((last, edge) => Math.max(last, edge), 0)];
    const mend = ({ labels }: Decoded): void => {
      let tree: Solution | null = labelling.decodeWithDetours(labels);
      for (let pass = 0; tree; tree = pass++ < SEARCH.sinkingPasses ? labelling.withHeavyEdgesSunk(limit) : null)
        trees.push(offer(tree));
    };
    let kept: Decoded | undefined;
    const problem = { instance, centre, candidates, depth, quantum: this.quantum(start), attempt };
    await onSuitableDevice(this.device, instance, (device) =>
      runMaxSum(device, problem, schedule, (decoded) => {
        if (small ? decoded.cost === kept?.cost : decoded.cost >= (kept?.cost ?? Infinity)) return;
        if (small) mend(decoded);
        kept = decoded;
      }),
    );
    if (kept && !small) mend(kept);
    return trees.reduce(lighter);
  }

  private async withPathsExchanged(start: Solution): Promise<Solution> {
    let tree = start;
    for (let pass = 0; pass < SEARCH.exchangePasses; pass++) {
      const next = this.labelling.decodeWithExchanges(this.depthsIn(tree));
      if (next.weight >= tree.weight) break;
      tree = next;
      await this.pause();
    }
    return tree;
  }
}
