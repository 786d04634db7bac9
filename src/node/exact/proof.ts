// Proves a tree optimal, or finds a lighter one.
import type { Highs } from 'highs';
import { UNWATCHED } from '../../model/search-watcher.js';
import { feasibleCentres } from '../../optimiser/centres.js';
import type { GraphTask } from '../../optimiser/graph-problem.js';
import { Incumbent } from '../../optimiser/incumbent.js';
import { type Centre, edgeFlags, hopsFrom, type Solution, UNREACHED } from '../../optimiser/instance.js';
import { layeredArcs, LayeredDual, MOST_LAYERED_ARCS } from '../../optimiser/layered-dual.js';
import { instanceOf, isBounded } from '../../optimiser/search-graph.js';
import { SteinerSearch } from '../../optimiser/steiner-search.js';
import { flowProgram, layeredProgram } from './models.js';
import type { Program } from './program.js';

export type ProofMessage = Solution | { lowerBound: number } | { obstacle: string };

/** Some of the trees: those round one centre, or all. Each has the `fixed` weight besides what its program counts. */
interface Part {
  program: Program | null;
  fixed: number;
  /** A solution's edges in the user's graph. */
  complete(edges: number[]): number[];
  /** Takes a bound on this part. Infinity if none of its trees is lighter than the best. */
  raise(bound: number): void;
}

const ASCENT_STEPS = 300;
/** Each rules out more edges of a Steiner problem. */
const NARROWINGS = 10;
/** The share by which HiGHS's floating-point bound may be too high. */
const TOLERANCE = 1e-7;

export class Proof {
  private readonly best: Incumbent;

  constructor(
    private readonly highs: Highs,
    private readonly task: GraphTask,
    found: Solution & { lowerBound: number },
    private readonly post: (message: ProofMessage) => void,
  ) {
    let posted = found.lowerBound;
    this.best = new Incumbent(instanceOf(task), () => Promise.resolve(), {
      ...UNWATCHED,
      tree: () => post(this.best.tree),
      bound: (lowerBound) => lowerBound > posted && post({ lowerBound: (posted = lowerBound) }),
    });
    this.best.offer(found.edges);
    this.best.raise(found.lowerBound);
  }

  async run(): Promise<void> {
    const { best } = this;
    if (!best.settled) await (isBounded(this.task) ? this.proveEachCentre() : this.proveUnbounded());
    if (best.settled) best.raise(Infinity);
  }

  private solve(part: Part): void {
    const { best } = this;
    const { graph } = best.instance;
    if (!part.program) return this.post({ obstacle: 'the problem is too large for HiGHS' });
    const finished = part.program.solve(this.highs, best.tree.weight - part.fixed, {
      solution(edges) {
        // Weightless arcs may be chosen though nothing leads to them.
        const chosen = part.complete(edges);
        const reached = hopsFrom(graph, [0], edgeFlags(graph, chosen));
        best.offer(Int32Array.from(new Set(chosen)).filter((edge) => reached[graph.low[edge]] !== UNREACHED));
      },
      bound: (bound) => part.raise(Math.min(bound + part.fixed, best.tree.weight) * (1 - TOLERANCE)),
    });
    if (finished) part.raise(Infinity);
    else this.post({ obstacle: 'HiGHS gave up' });
  }

  private async proveUnbounded(): Promise<void> {
    const { best } = this;
    const search = await new SteinerSearch(best).start();
    for (let round = 0; round < NARROWINGS && !best.settled; round++) await search.narrow(round);
    if (best.settled) return;
    const { problem } = search;
    this.solve({
      program: flowProgram(problem),
      fixed: problem.fixedWeight,
      complete: (edges) => [...problem.expand(Int32Array.from(edges))],
      raise: (bound) => best.raise(bound),
    });
  }

  private async ascended(centre: Centre): Promise<{ dual: LayeredDual; bound: number }> {
    const { instance, tree, pause } = this.best;
    const dual = new LayeredDual(instance, centre);
    const unit = tree.weight / instance.isTerminal.reduce((sum, flag) => sum + flag, 0);
    return { dual, bound: await dual.ascend(ASCENT_STEPS, unit, tree.weight, pause) };
  }

  private async proveEachCentre(): Promise<void> {
    const { best } = this;
    const { instance } = best;
    if (layeredArcs(instance) > MOST_LAYERED_ARCS) return this.post({ obstacle: 'the problem is too large for HiGHS' });
    const open: { centre: Centre; fixed: number; bound: number }[] = [];
    for (const centre of feasibleCentres(instance, best.tree)) {
      const fixed = centre.edge < 0 ? 0 : instance.graph.weight[centre.edge];
      if (best.leavesNoRoom(fixed)) continue;
      const bound = instance.centre === 'root' ? best.lowerBound : (await this.ascended(centre)).bound;
      if (!best.leavesNoRoom(bound)) open.push({ centre, fixed, bound });
    }
    open.sort((a, b) => a.bound - b.bound);
    let leastBefore = Infinity;
    for (const [index, entry] of open.entries()) {
      const { centre, fixed } = entry;
      const others = Math.min(leastBefore, open.at(index + 1)?.bound ?? Infinity);
      const raise = (bound: number): void => best.raise(Math.min(others, (entry.bound = Math.max(entry.bound, bound))));
      raise(entry.bound);
      if (best.settled) return;
      if (best.leavesNoRoom(Math.max(fixed, entry.bound))) continue;
      const { dual, bound } = await this.ascended(centre);
      const program = best.leavesNoRoom(bound)
        ? 'infeasible'
        : layeredProgram(instance, centre.roots, dual, best.tree.weight - bound);
      raise(program === 'infeasible' ? Infinity : bound);
      if (program !== 'infeasible')
        this.solve({ program, fixed, raise, complete: (edges) => (centre.edge < 0 ? edges : [...edges, centre.edge]) });
      leastBefore = Math.min(leastBefore, entry.bound);
    }
    best.raise(leastBefore);
  }
}
