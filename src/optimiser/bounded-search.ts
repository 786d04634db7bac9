// A user's graph under a bound. Annealing suits graphs with geometry, and max-sum those without. Where the
// geometry is not plain, max-sum runs after a short cooling, and annealing goes on only if it is not well behind.
import type { Runner } from '../device/kernel-runner.js';
import { UNWATCHED } from '../model/search-watcher.js';
import { spanningForest, type SparseGraph } from '../model/sparse-graph.js';
import { Race } from './searches/anneal/race.js';
import { type Grown, regrow, relaxed } from './searches/regrow.js';
import { canBound, CentredProblem } from './centred.js';
import { centreOf, feasibleCentres } from './instance/centres.js';
import { Incumbent } from './incumbent.js';
import {
  type Centre,
  edgeFlags,
  farthestTerminal,
  hopsFrom,
  layeredEdges,
  type Solution,
} from './instance/instance.js';
import { optimise } from './optimise.js';
import { SOLVE } from './solve-tuning.js';
import { SteinerSearch } from './searches/steiner.js';
import { BOUND, CENTRES, SEARCH } from './tuning.js';

/** True if a vertex's nearest neighbours are near each other far more often than by chance. */
function hasGeometry({ n, starts, arcHead }: SparseGraph): boolean {
  const { sample, neighbours, leastShare } = SOLVE.geometry;
  const nearest = (v: number, count: number): Int32Array =>
    arcHead.subarray(starts[v], Math.min(starts[v + 1], starts[v] + count));
  let [pairs, close] = [0, 0];
  for (let v = 0; v < n; v += Math.ceil(n / sample)) {
    const near = nearest(v, neighbours / 2);
    pairs += near.length * (near.length - 1);
    for (const u of near) close += nearest(u, neighbours).filter((other) => near.includes(other)).length;
  }
  const byChance = neighbours / n;
  return close > pairs * (byChance + leastShare * (1 - byChance));
}

export class BoundedSearch {
  /** The part of the progress that the running step covers. */
  private span = [0, 0];

  constructor(
    private readonly runner: Runner,
    private readonly best: Incumbent,
    private readonly effort: number,
  ) {}

  /** A first tree, at once. */
  offerShallowest(): void {
    const { instance } = this.best;
    const [centre] = feasibleCentres(instance, null);
    this.best.offer(this.shallowest(centre).edges);
    // On a large dense graph that is a star, and the next tree is seconds away.
    if (instance.depth > 1 && canBound(instance) && instance.graph.arcHead.length > SEARCH.mostArcsSketched)
      this.best.offer(new CentredProblem(this.runner, instance, centre).sketch().edges);
  }

  async run(): Promise<void> {
    const { best, effort } = this;
    const unbounded = await this.unbounded();
    if (best.settled) return;
    const starts = (await this.sketches(unbounded)).map(({ level }) => level);
    const race = new Race(best, effort, (share) => this.progress(share));
    const { geometric, heat, maxSum } = SOLVE.progress;
    if (hasGeometry(best.instance.graph) || best.instance.depth > BOUND.deepest) {
      this.span = [0, geometric];
      await race.finish(starts);
      this.span = [geometric, 1];
      return this.afterAnnealing();
    }
    this.span = [0, 1];
    await race.runHeat(starts);
    const annealed = best.tree.weight;
    this.span = [heat, maxSum];
    await this.runMaxSum();
    this.span = [maxSum, 1];
    if (best.settled) return;
    const beaten = best.tree.weight < annealed * (1 - SOLVE.clearLead);
    if (!beaten || best.instance.graph.n <= SOLVE.alwaysAnnealed) await race.finish(starts);
    if (!best.settled) await race.polish(this.levelsIn(best.tree, centreOf(best.instance, best.tree)));
  }

  private progress(share: number): void {
    this.best.progress(this.span[0] + share * (this.span[1] - this.span[0]));
  }

  /** Every feasible centre. The first few are in the order of their quick trees. */
  private async rankedCentres(): Promise<Iterable<Centre>> {
    const { instance, tree, pause } = this.best;
    const all = feasibleCentres(instance, tree);
    const affordable = Math.min(SOLVE.mostRanked, SOLVE.rankingWork / instance.graph.arcHead.length);
    const first: { centre: Centre; weight: number }[] = [];
    for (let next; first.length + 1 < affordable && !(next = all.next()).done;) {
      first.push({
        centre: next.value,
        weight: new CentredProblem(this.runner, instance, next.value).sketch(tree).weight,
      });
      await pause();
    }
    return (function* (): Generator<Centre> {
      for (const { centre } of first.sort((a, b) => a.weight - b.weight)) yield centre;
      yield* all;
    })();
  }

  /** Max-sum and the layered bound, at as many centres as can be afforded. */
  private async runMaxSum(): Promise<void> {
    const { best, runner, effort } = this;
    if (best.settled) return;
    const watcher = { ...UNWATCHED, deadline: best.watcher.deadline };
    watcher.tree = (weight, build) => best.watcher.tree(weight, build);
    watcher.bound = (bound) => best.raise(bound);
    watcher.progress = (share) => this.progress(share);
    const centres = {
      ranked: await this.rankedCentres(),
      at: (centre: Centre) => Promise.resolve({ instance: best.instance, centre }),
    };
    const found = await optimise(best.instance, {
      runner,
      effort,
      centres,
      rivals: [best.tree],
      persistence: SOLVE.attempts,
      watcher,
    });
    best.offer(found.edges);
    best.raise(found.lowerBound);
  }

  /** The bound at the tree's own centre shows whether the layered model is worth more time. */
  private async afterAnnealing(): Promise<void> {
    const { best, runner, effort } = this;
    const { instance } = best;
    if (best.settled) return;
    const options = { onProgress: (share: number) => this.progress(share) };
    const problem = new CentredProblem(runner, instance, centreOf(instance, best.tree), options);
    const ownBound = await problem.bound(best.tree, effort);
    if (instance.centre === 'root') best.raise(ownBound);
    const closed = (ownBound - best.lowerBound) / (best.tree.weight - best.lowerBound);
    if (instance.centre === 'root' || !(closed >= SOLVE.worthwhileBound)) return;
    const centres = instance.centre === 'edge' ? instance.graph.low.length : instance.graph.n;
    if (centres * (layeredEdges(instance) + CENTRES.overhead) <= effort * CENTRES.boundWorkPerEffort)
      await this.runMaxSum();
    else best.raise(await new CentredProblem(runner, instance, null, options).bound(best.tree, effort));
  }

  private levelsIn(tree: Solution, centre: Centre): Int32Array {
    const { graph } = this.best.instance;
    return hopsFrom(graph, centre.roots, edgeFlags(graph, tree.edges));
  }

  private offerIfItFits(tree: Solution): boolean {
    const { instance } = this.best;
    const levels = this.levelsIn(tree, centreOf(instance, tree));
    const fits = levels[farthestTerminal(instance.isTerminal, levels)] <= instance.depth;
    if (fits) this.best.offer(tree.edges);
    return fits;
  }

  /** The lightest tree with no bound. Its lower bound holds here too, and it may be shallow enough. */
  private async unbounded(): Promise<Solution> {
    const { instance, pause } = this.best;
    const free = new Incumbent(instance, pause);
    if (instance.isTerminal.every(Boolean)) {
      free.offer(spanningForest(instance.graph));
      free.raise(free.tree.weight);
    } else {
      const search = await new SteinerSearch(free).start();
      await (this.offerIfItFits(free.tree) ? search.run(this.effort) : search.narrow(0));
    }
    this.offerIfItFits(free.tree);
    this.best.raise(free.lowerBound);
    return free.tree;
  }

  private shallowest(centre: Centre): Grown {
    const { instance } = this.best;
    const hops = hopsFrom(instance.graph, centre.roots).map((count) => (count > instance.depth ? 0 : count));
    return regrow(instance, centre, hops, 0);
  }

  /** First trees round the most promising centres, lightest first. */
  private async sketches(unbounded: Solution): Promise<Grown[]> {
    const { best } = this;
    const { instance, pause } = best;
    const { rounds, work, mostCentres } = SOLVE.sketch;
    const affordable = Math.min(mostCentres, work / rounds / instance.graph.arcHead.length);
    const meanEdge = unbounded.weight / unbounded.edges.length;
    const sketches: Grown[] = [];
    for (const centre of feasibleCentres(instance, unbounded)) {
      const sketch = await relaxed(instance, centre, this.shallowest(centre), meanEdge, pause);
      best.offer(sketch.edges);
      if (sketches.push(sketch) >= affordable) break;
    }
    return sketches.sort((a, b) => a.weight - b.weight);
  }
}
