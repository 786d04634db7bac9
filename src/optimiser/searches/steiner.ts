// A user's Steiner problem with no bound. It is solved once, not in many trials, so it gets rounds of the dual, which
// rules out edges, of trees from noisy weights, whose best parts are combined, and of annealing.
import { nextRandom } from '../../math/quick-random.js';
import { annealed, type Candidate, descend, prunedTree, searchedTree } from '../../trees/steiner/heuristic.js';
import {
  chained,
  type Reduced,
  reduced,
  restricted,
  type SteinerProblem,
  unreduced,
} from '../../trees/steiner/reduce.js';
import { CutDual } from '../bounds/unbounded.js';
import { edgeFlags } from '../instance/solution.js';
import type { Search } from '../search.js';
import { STEINER_SEARCH } from '../tuning/searches.js';
import { USUAL_EFFORT } from '../tuning/work.js';

export class SteinerSearch {
  /** If some tree is lighter than the incumbent's, then the lightest is one of this problem's. */
  problem: Reduced;
  private tree: Candidate = { edges: new Int32Array(), weight: Infinity, centres: new Uint8Array() };
  private random = 1;

  /** Branching points that the last dual suggests. */
  private guided: Uint8Array = new Uint8Array();

  constructor(private readonly search: Search) {
    this.problem = unreduced(search.instance);
  }

  async start(): Promise<void> {
    const { pause } = this.search;
    this.shrinkTo(await reduced(this.problem, pause));
    this.consider(await searchedTree(this.problem, { pause }));
    if (!this.search.best.settled) this.guided = await this.narrow(0);
  }

  async run(): Promise<void> {
    const { best, pause, options } = this.search;
    const { rounds, roundEdges, annealWorkPerEdge, mostAnnealWork, temperatures } = STEINER_SEARCH;
    const scale = options.effort / USUAL_EFFORT;
    let edgesLeft = scale * roundEdges;
    for (let round = 0; round < Math.ceil(scale * rounds) && !best.settled; round++) {
      const guided = round === 0 ? this.guided : await this.narrow(round);
      const edges = this.problem.graph.low.length;
      if (best.settled || (edgesLeft -= edges) < 0) return;
      const work = Math.min(annealWorkPerEdge * edges, mostAnnealWork);
      await this.combine(guided, work * STEINER_SEARCH.combiningShare, round);
      if (best.settled) return;
      const from = temperatures[round % temperatures.length];
      const cooled = await annealed(this.problem, this.tree, { work, from, seed: round }, pause);
      this.consider(await descend(this.problem, cooled.centres, pause));
      this.consider(cooled);
      this.search.progress(Math.max((round + 1) / (scale * rounds), 1 - edgesLeft / (scale * roundEdges)));
    }
  }

  /** Raises the bound from another root, and drops the edges that it rules out. Returns centres that it suggests. */
  private async narrow(round: number): Promise<Uint8Array> {
    const { problem } = this;
    const { best, pause } = this.search;
    const { graph, isTerminal } = problem;
    const terminals = new Int32Array(graph.n).map((_, v) => v).filter((v) => isTerminal[v]);
    const root = round === 0 ? 0 : terminals[this.draw() % terminals.length];
    const dual = await new CutDual(problem, root).ascend(pause);
    const bound = best.safely(problem.fixedWeight + dual.bound);
    best.raise(bound);
    if (best.settled || !dual.finished) return isTerminal;

    const usedUp = new Uint8Array(graph.low.length);
    dual.left.forEach((left, arc) => (usedUp[graph.arcEdge[arc]] |= Number(left === 0)));
    const guided = await this.searchWithin(usedUp, 0, round);
    const useful = edgeFlags(graph, this.tree.edges);
    dual.surcharges().forEach((surcharge, edge) => (useful[edge] |= Number(bound + surcharge < best.cutoff)));

    const step = await reduced(restricted(problem, useful), pause);
    const carried = (centres: Uint8Array): Uint8Array => {
      const kept = step.isTerminal.slice();
      step.vertexOf.forEach((to, v) => to >= 0 && (kept[to] |= centres[v]));
      return kept;
    };
    this.shrinkTo(chained(problem, step));
    this.tree = await descend(step, carried(this.tree.centres), pause);
    this.consider(this.tree);
    return carried(guided.centres);
  }

  private shrinkTo(problem: Reduced): void {
    this.problem = problem;
    this.search.best.raise(this.search.best.safely(problem.fixedWeight));
  }

  private draw(): number {
    return (this.random = nextRandom(this.random)) >>> 8;
  }

  private consider(tree: Candidate): void {
    if (tree.weight > this.tree.weight) return;
    this.tree = tree;
    this.search.best.offer({ edges: this.problem.expand(tree.edges) });
  }

  /** The best tree that can be found along the flagged edges, then improved along all. */
  private async searchWithin(flags: Uint8Array, work: number, seed: number): Promise<Candidate> {
    const { pause } = this.search;
    const { graph, isTerminal } = this.problem;
    const part = await reduced(restricted(this.problem, flags), pause);
    const first = await searchedTree(part, { pause, persistence: 0 });
    const found = await annealed(part, first, { work, from: STEINER_SEARCH.temperatures[0], seed }, pause);
    const tree = await descend(this.problem, prunedTree(graph, part.expand(found.edges), isTerminal).centres, pause);
    this.consider(tree);
    return tree;
  }

  private withNoise(): SteinerProblem {
    const { graph, isTerminal } = this.problem;
    const factor = new Float64Array(graph.n).map(() => 1 + (STEINER_SEARCH.noise * this.draw()) / (1 << 24));
    const weight = graph.weight.map((each, edge) => each * (factor[graph.low[edge]] + factor[graph.high[edge]]));
    return { graph: { ...graph, weight }, isTerminal };
  }

  /** Searches the union of several good trees, which reduces to a small graph. */
  private async combine(guided: Uint8Array, work: number, seed: number): Promise<void> {
    const { pause } = this.search;
    const { graph, isTerminal } = this.problem;
    const union = edgeFlags(graph, this.tree.edges);
    for (let parent = 0; parent < STEINER_SEARCH.combined; parent++) {
      const start = parent === 0 ? guided : (await descend(this.withNoise(), isTerminal, pause)).centres;
      const tree = await descend(this.problem, start, pause);
      for (const edge of tree.edges) union[edge] = 1;
      this.consider(tree);
    }
    await this.searchWithin(union, work, seed);
  }
}
