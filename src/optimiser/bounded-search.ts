// A user's graph under a bound. Annealing suits graphs with geometry and max-sum those without, so each gets a short
// turn, and the one that does better gets the rest.
import type { Runner } from '../device/kernel-runner.js';
import { spanningForest } from '../model/sparse-graph.js';
import { Race } from './anneal/race.js';
import { type Grown, regrow, relaxed } from './anneal/regrow.js';
import { centreOf, feasibleCentres } from './centres.js';
import { Incumbent } from './incumbent.js';
import { type Centre, edgeFlags, farthestTerminal, hopsFrom, type Solution } from './instance.js';
import { optimise } from './optimise.js';
import { SOLVE } from './solve-tuning.js';
import { SteinerSearch } from './steiner-search.js';

export class BoundedSearch {
  constructor(
    private readonly runner: Runner,
    private readonly best: Incumbent,
    private readonly effort: number,
  ) {}

  /** A first tree, at once. */
  offerShallowest(): void {
    const [centre] = feasibleCentres(this.best.instance, null);
    this.best.offer(this.shallowest(centre).edges);
  }

  async run(): Promise<void> {
    const { best, runner, effort } = this;
    const unbounded = await this.unbounded();
    if (best.settled) return;
    const starts = (await this.sketches(unbounded)).map(({ level }) => level);
    const race = new Race(best, effort, (share) => best.progress(share));
    await race.finish(starts);
    if (best.settled || best.instance.depth > 100) return;
    const found = await optimise(best.instance, { runner, effort, rivals: [best.tree], persistence: 12 });
    best.offer(found.edges);
    best.raise(found.lowerBound);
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
