// Proves a tree optimal, or finds a lighter one.
import type { Highs } from 'highs';
import { CpuBackend } from '../../device/cpu/backend.js';
import { Runner } from '../../device/kernel-runner.js';
import { Pacer } from '../../device/pacer.js';
import { UNWATCHED } from '../../model/search-watcher.js';
import type { Certificate } from '../../optimiser/bounds/layered/certificate.js';
import { canBound, CentredProblem } from '../../optimiser/centred.js';
import { feasibleCentres, ROOT } from '../../optimiser/instance/centres.js';
import type { GraphTask } from '../../optimiser/instance/graph-problem.js';
import { Incumbent } from '../../optimiser/incumbent.js';
import { type Centre, edgeFlags, hopsFrom, type Solution, UNREACHED } from '../../optimiser/instance/instance.js';
import { instanceOf, isBounded } from '../../optimiser/search-graph.js';
import { SOLVE } from '../../optimiser/solve-tuning.js';
import { SteinerSearch } from '../../optimiser/searches/steiner.js';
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

const TOO_LARGE = { obstacle: 'the problem is too large for HiGHS' };
/** The share by which HiGHS's floating-point bound may be too high. */
const TOLERANCE = 1e-7;

export class Proof {
  private readonly best: Incumbent;
  private readonly runner = new Runner(new CpuBackend(), new Pacer(1));

  constructor(
    private readonly highs: Highs,
    private readonly task: GraphTask,
    found: Solution & { lowerBound: number },
    private readonly post: (message: ProofMessage) => void,
    private readonly preparation = SOLVE.proof,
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
    if (!part.program) return this.post(TOO_LARGE);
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
    for (let round = 0; round < this.preparation.narrowings && !best.settled; round++) await search.narrow(round);
    if (best.settled) return;
    const { problem } = search;
    this.solve({
      program: flowProgram(problem),
      fixed: problem.fixedWeight,
      complete: (edges) => [...problem.expand(Int32Array.from(edges))],
      raise: (bound) => best.raise(bound),
    });
  }

  private async certify(centre: Centre | null, effort: number): Promise<Certificate> {
    const problem = new CentredProblem(this.runner, this.best.instance, centre);
    await problem.bound(this.best.tree, effort);
    if (!problem.certificate) throw new Error('internal error: a bound came with no proof');
    return problem.certificate;
  }

  /** The centres that a quick bound does not rule out, lowest bound first. */
  private async openCentres(): Promise<{ centre: Centre; fixed: number; bound: number }[]> {
    const { best, preparation } = this;
    const { instance } = best;
    if (instance.centre === 'root') return [{ centre: ROOT, fixed: 0, bound: best.lowerBound }];
    const shared = await this.certify(null, preparation.effort);
    const open = [];
    for (const centre of feasibleCentres(instance, best.tree)) {
      const fixed = centre.edge < 0 ? 0 : instance.graph.weight[centre.edge];
      if (best.leavesNoRoom(Math.max(fixed, shared.boundAt(centre.roots, fixed)))) continue;
      const { bound } = await this.certify(centre, preparation.screeningEffort);
      if (!best.leavesNoRoom(bound)) open.push({ centre, fixed, bound });
    }
    return open.sort((a, b) => a.bound - b.bound);
  }

  private async proveEachCentre(): Promise<void> {
    const { best } = this;
    const { instance } = best;
    if (!canBound(instance)) return this.post(TOO_LARGE);
    const open = await this.openCentres();
    let leastBefore = Infinity;
    for (const [index, entry] of open.entries()) {
      const { centre, fixed } = entry;
      const others = Math.min(leastBefore, open.at(index + 1)?.bound ?? Infinity);
      const raise = (bound: number): void => best.raise(Math.min(others, (entry.bound = Math.max(entry.bound, bound))));
      raise(entry.bound);
      if (best.settled) return;
      if (best.leavesNoRoom(Math.max(fixed, entry.bound))) continue;
      const certificate = await this.certify(centre, this.preparation.effort);
      const { bound } = certificate;
      const program = best.leavesNoRoom(bound)
        ? 'infeasible'
        : layeredProgram(instance, centre.roots, certificate, best.tree.weight - bound);
      raise(program === 'infeasible' ? Infinity : bound);
      if (program !== 'infeasible')
        this.solve({ program, fixed, raise, complete: (edges) => (centre.edge < 0 ? edges : [...edges, centre.edge]) });
      leastBefore = Math.min(leastBefore, entry.bound);
    }
    best.raise(leastBefore);
  }
}
