// The lightest tree that can be found within a bound, and a proof of how much lighter one could be.
// This file only decides which centres get a bound and a search: centred.ts does those.
import type { Runner } from '../device/kernel-runner.js';
import { clamp } from '../graphs/trial-batch.js';
import { type SearchWatcher, UNWATCHED } from '../model/search-watcher.js';
import { spanningForest, treeOfEdges } from '../model/sparse-graph.js';
import { steinerTree } from '../trees/steiner/heuristic.js';
import type { Certificate } from './bounds/layered/certificate.js';
import { canBound, CentredProblem } from './centred.js';
import { centreOf, feasibleCentres, ROOT } from './instance/centres.js';
import { cutBound } from './bounds/unbounded.js';
import {
  boundRounder,
  type Bracketed,
  type Centre,
  edgeFlags,
  farthestTerminal,
  hopsFrom,
  type Instance,
  layeredEdges,
  type Solution,
  solutionOf,
  terminalCount,
} from './instance/instance.js';
import { CENTRES, SEARCH } from './tuning.js';

export type { Bracketed };

/** The centres of an instance under a diameter bound. */
export interface CentreSource {
  /** Every centre among the instance's own vertices or edges that could do, the promising ones first. */
  ranked: Iterable<Centre>;
  /** The problem at one of them, which may have a graph of its own. */
  at(centre: Centre): Promise<{ instance: Instance; centre: Centre }>;
  /** What `at` costs beyond the size of that graph, in layered edges. */
  extraWork?: number;
}

export interface SearchOptions {
  runner: Runner;
  /** The bound's steps, max-sum's sweeps and the number of centres all scale with it. */
  effort: number;
  /** Trees within the bound that the result must not be heavier than. */
  rivals?: Solution[];
  /** Default: the feasible ones, all on the instance's graph. */
  centres?: CentreSource;
  /** The most attempts that a small graph gets at a centre. Default: 1. */
  persistence?: number;
  maxBufferWords?: number;
  watcher?: SearchWatcher;
}

export interface Optimised extends Bracketed {
  /** The one whose graph numbers the tree's edges. */
  instance: Instance;
  /** No tree round the same centre is lighter. */
  centreBound: number;
}

/** In a browser each report is a request, which costs the host more than a step of the kernels. */
const MILLISECONDS_BETWEEN_PROGRESS = 500;

interface Candidate {
  centre: Centre;
  bound: number;
}

/** The lightest tree with no bound that can be found, and a lower bound on every tree. */
async function unboundedOptimum(
  instance: Pick<Instance, 'graph' | 'isTerminal' | 'omittedWeight' | 'rootRate'>,
  pause: () => Promise<void>,
  persistence: number,
): Promise<Bracketed> {
  const { graph, isTerminal } = instance;
  if (terminalCount(instance) === graph.n) {
    const mst = solutionOf(graph, spanningForest(graph));
    return { ...mst, lowerBound: instance.rootRate ? 0 : mst.weight };
  }
  const { edges, weight } = await steinerTree(graph, isTerminal, { pause, persistence });
  return { edges, weight, lowerBound: Math.min(weight, cutBound(instance)) };
}

class Optimiser {
  private best: Solution & { instance: Instance; found?: Candidate };
  private lowerBound = 0;
  /** The lightest tree with no bound, where that was looked for. */
  private guide: Solution | undefined;
  /** The part of the progress that the running step covers. */
  private span = [0, 0];
  private toldAt = -Infinity;
  private readonly roundUp: (bound: number, weight: number) => number;
  private readonly watcher: SearchWatcher;

  constructor(
    private readonly instance: Instance,
    private readonly options: SearchOptions,
  ) {
    this.best = { edges: new Int32Array(), weight: Infinity, instance };
    this.roundUp = boundRounder(instance);
    this.watcher = options.watcher ?? UNWATCHED;
  }

  async run(): Promise<Optimised> {
    const { instance } = this;
    for (const rival of this.options.rivals ?? []) this.offer(instance, rival);
    await this.tryWithoutBound();
    if (!this.settles(this.lowerBound)) {
      if (instance.centre !== 'root') await this.searchCentres();
      else this.raise((await this.work({ centre: ROOT, bound: 0 }, this.problemOf(instance, ROOT), [0, 1])).bound);
    }
    const { found, ...best } = this.best;
    const centreBound = Math.min(best.weight, Math.max(this.lowerBound, found?.bound ?? 0));
    return { ...best, lowerBound: this.roundUp(this.lowerBound, best.weight), centreBound };
  }

  /** True if no tree that weighs this much can beat the best. */
  private settles(bound: number): boolean {
    return this.best.weight < Infinity && this.roundUp(bound, this.best.weight) >= this.best.weight;
  }

  private offer(instance: Instance, { edges, weight }: Solution, found?: Candidate): void {
    if (weight >= this.best.weight) return;
    this.best = { edges, weight, instance, found };
    this.watcher.tree(weight, () => treeOfEdges(instance.graph, edges));
  }

  private raise(bound: number): void {
    this.lowerBound = Math.max(this.lowerBound, bound);
    this.watcher.bound(Math.min(this.lowerBound, this.best.weight));
  }

  private tellProgress(fraction: number): void {
    if (performance.now() - this.toldAt < MILLISECONDS_BETWEEN_PROGRESS) return;
    this.toldAt = performance.now();
    this.watcher.progress(fraction);
  }

  private async tryWithoutBound(): Promise<void> {
    const { instance, options } = this;
    const { graph, isTerminal, depth } = instance;
    const shallow = instance.centre === 'root' && depth <= SEARCH.steiner.depth && canBound(instance);
    if (shallow && graph.low.length > SEARCH.steiner.mostEdges && terminalCount(instance) < graph.n) return;
    const free = await unboundedOptimum(instance, () => options.runner.pause(), options.persistence ?? 1);
    const hops = hopsFrom(graph, centreOf(instance, free).roots, edgeFlags(graph, free.edges));
    if (hops[farthestTerminal(isTerminal, hops)] <= depth) this.offer(instance, free);
    this.raise(free.lowerBound);
    this.guide = free;
  }

  private problemOf(instance: Instance, centre: Centre | null): CentredProblem {
    const { runner, maxBufferWords } = this.options;
    const holdsForAll = !centre || instance.centre === 'root';
    return new CentredProblem(runner, instance, centre, {
      maxBufferWords,
      onProgress: (done) => this.tellProgress(this.span[0] + done * (this.span[1] - this.span[0])),
      onBound: holdsForAll && this.options.watcher ? (bound) => this.watcher.bound(bound) : undefined,
    });
  }

  /** Bounds a centre at full effort, and searches it unless that rules it out. */
  private async work(candidate: Candidate, problem: CentredProblem, [from, to]: number[]): Promise<Candidate> {
    const { effort, persistence = 1 } = this.options;
    const { instance } = problem;
    const offer = (tree: Solution): Solution => (this.offer(instance, tree, candidate), tree);
    const attempts = clamp(Math.floor(SEARCH.attemptWork / layeredEdges(instance)), 1, persistence);
    let tree = offer(problem.sketch(instance === this.instance ? this.guide : undefined));
    // The kernels take their scale from the best tree, so a far lighter one calls for another round.
    for (let scale = Infinity; this.best.weight < scale / SEARCH.rescaleGain;) {
      scale = this.best.weight;
      this.span = [from, (from + to) / 2];
      candidate.bound = Math.max(candidate.bound, this.lowerBound, await problem.bound(this.best, effort));
      if (instance.centre === 'root') this.raise(candidate.bound);
      this.span = [(from + to) / 2, to];
      for (let attempt = 0; attempt < attempts && !this.settles(candidate.bound); attempt++)
        tree = await problem.search(tree, effort, attempt, offer);
      if (this.settles(candidate.bound)) break;
    }
    return candidate;
  }

  private async searchCentres(): Promise<void> {
    const { instance, options } = this;
    const source = options.centres ?? {
      ranked: feasibleCentres(instance, this.guide ?? null),
      at: (centre: Centre) => Promise.resolve({ instance, centre }),
    };
    const problemAt = async ({ centre }: Candidate): Promise<CentredProblem> => {
      const own = await source.at(centre);
      return this.problemOf(own.instance, own.centre);
    };
    const { listed, complete } = this.listCentres(source);
    const firstProblem = await problemAt(listed[0]);
    const cost = layeredEdges(firstProblem.instance) + CENTRES.overhead + (options.centres?.extraWork ?? 0);
    const first = await this.work(listed[0], firstProblem, [0, 0.3]);
    if (complete && listed.length === 1 && instance.omittedWeight === Infinity) return this.raise(first.bound);

    const shared = await this.boundAllCentres(listed);
    const open = listed.slice(1).filter(({ bound }) => !this.settles(bound));
    const affordable = canBound(firstProblem.instance) ? (options.effort * CENTRES.boundWorkPerEffort) / cost : 0;
    const boundsAll = complete && open.length <= affordable;
    const chosen = boundsAll ? open : mostPromising(open, Math.min(affordable, CENTRES.mostScreened));
    for (const [index, candidate] of chosen.entries()) {
      this.span = [index, index + 1].map((count) => 0.4 + (0.3 * count) / chosen.length);
      const bound = await (await problemAt(candidate)).bound(this.best, options.effort * CENTRES.screening);
      candidate.bound = Math.max(candidate.bound, bound);
    }

    chosen.sort((a, b) => a.bound - b.bound);
    const searches = clamp(Math.floor((options.effort * CENTRES.searchWorkPerEffort) / cost), 1, CENTRES.mostSearched);
    const refined = chosen.slice(0, boundsAll ? Math.max(searches, affordable * CENTRES.screening) : searches);
    for (const [index, candidate] of refined.entries()) {
      if (this.settles(candidate.bound)) break;
      this.span = [index, index + 1].map((count) => 0.7 + (0.3 * count) / refined.length);
      const problem = await problemAt(candidate);
      if (index < searches) await this.work(candidate, problem, this.span);
      else candidate.bound = Math.max(candidate.bound, await problem.bound(this.best, options.effort));
    }
    if (!complete) return;
    // An edge that is not held can be a centre too.
    const unheld = instance.centre === 'edge' && instance.omittedWeight < Infinity;
    const others = unheld ? (shared?.boundAtEdgesFrom(instance.omittedWeight) ?? 0) : Infinity;
    this.raise(listed.reduce((least, { bound }) => Math.min(least, bound), others));
  }

  private listCentres({ ranked }: CentreSource): { listed: Candidate[]; complete: boolean } {
    const most = Math.max(CENTRES.mostScreened, CENTRES.mostListingWork / this.instance.graph.arcHead.length);
    const listed: Candidate[] = [];
    for (const centre of ranked) {
      if (listed.length >= most) return { listed, complete: false };
      listed.push({ centre, bound: 0 });
    }
    return { listed, complete: true };
  }

  /** One set of prices bounds every centre. That is weak for the good ones, but rules out many. */
  private async boundAllCentres(listed: Candidate[]): Promise<Certificate | null> {
    const { weight } = this.instance.graph;
    const problem = this.problemOf(this.instance, null);
    this.span = [0.3, 0.4];
    this.raise(await problem.bound(this.best, this.options.effort));
    for (const candidate of listed) {
      const { roots, edge } = candidate.centre;
      const bound = problem.certificate?.boundAt(roots, edge < 0 ? 0 : weight[edge]) ?? 0;
      candidate.bound = Math.max(candidate.bound, this.lowerBound, bound);
    }
    return problem.certificate;
  }
}

/** In turn, the first of the list and those with the lowest bounds. */
function mostPromising(candidates: Candidate[], count: number): Candidate[] {
  const byBound = candidates.toSorted((a, b) => a.bound - b.bound);
  return [...new Set(candidates.flatMap((candidate, index) => [candidate, byBound[index]]))].slice(0, count);
}

/** The instance must have a feasible centre. */
export function optimise(instance: Instance, options: SearchOptions): Promise<Optimised> {
  // No tree is deeper than it has vertices.
  const depth = Math.min(instance.depth, instance.graph.n - 1);
  return new Optimiser(depth < instance.depth ? { ...instance, depth } : instance, options).run();
}
