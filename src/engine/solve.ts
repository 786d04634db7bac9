// Trees on a user's own graph.
import { formatShare, gapOf } from '../io/describe.js';
import { formatCount, shown } from '../model/checks.js';
import type { VertexName } from '../model/edge-table.js';
import { DeviceLostError, InputError } from '../model/errors.js';
import { type DeviceInfo, FORMAT, REVISION } from '../model/result.js';
import type { Found } from '../model/search-watcher.js';
import { childrenFirst, emptyTree, middleOf, type Tree, TreeAssembler } from '../model/tree.js';
import { Incumbent } from '../optimiser/incumbent.js';
import { farthestTerminal, hopsFrom } from '../optimiser/instance/arcs.js';
import { feasibleCentres } from '../optimiser/instance/centres.js';
import {
  type GraphProblem,
  type GraphTask,
  type PreparedGraph,
  prepareGraph,
} from '../optimiser/instance/graph-problem.js';
import { instanceOf } from '../optimiser/instance/task.js';
import { firstTree } from '../optimiser/steps/first-trees.js';
import { backendOf, costOfSearch, openEngineFor, type Platform, type SimulatorOptions } from './backend-choice.js';
import type { Engine } from './engine.js';
import { merged, NO_STANDING, type Standing } from './standing.js';

export interface SolveResult {
  format: number;
  spec: {
    vertices: number;
    edges: number;
    terminals: number;
    root: VertexName | null;
    depth: number | null;
    diameter: number | null;
    effort: number;
    /** Only if it was asked for. */
    gap?: number;
  };
  /** Of the search. */
  revision: number;
  device: DeviceInfo;
  weight: number;
  /** No tree within the bound is lighter than this. */
  lowerBound: number;
  /** True only if it is proved that no tree is lighter. */
  optimal: boolean;
  /** Set if the work was cut off, so that another run may give another tree. */
  interrupted?: true;
  timedOut?: true;
  /** The true depth below the first edge's `u`, which is the root or a centre. */
  depth: number;
  diameter: number;
  seconds: number;
  /** From the top down. In each, `u` is the parent of `v`. */
  edges: { u: VertexName; v: VertexName; weight: number }[];
}

export interface SolveProgress {
  stage: 'search' | 'proof';
  /** Of this stage, from 0 to 1. */
  fraction: number;
  /** Of the best tree so far. Null until there is one. */
  weight: number | null;
  lowerBound: number;
}

export interface SolveOptions {
  /** Aborting rejects with the signal's reason. During a proof it acts as `stop` does. */
  signal?: AbortSignal;
  /** Aborting ends the work early, with the best tree and bound so far. */
  stop?: AbortSignal;
  /** Goes on until the tree is proved lightest. */
  exact?: boolean;
  /** Seconds after which the best tree and bound so far are returned. Default: none, but 60 for the proof of `exact`. */
  timeLimit?: number;
  onProgress?: (progress: SolveProgress) => void;
}

const PROOF_SECONDS = 60;
/** Timers go no further. */
const MOST_SECONDS = 2e6;

function isBounded({ depth, diameter }: GraphTask): boolean {
  return depth !== null || diameter !== null;
}

function checkBound({ task, names }: PreparedGraph): void {
  // Among points, a star meets every bound but a diameter of 1.
  if (!isBounded(task) || (task.points && task.diameter !== 1)) return;
  const instance = instanceOf(task);
  if (!feasibleCentres(instance, null).next().done) return;
  const { graph, isTerminal } = instance;
  const start = task.depth === null ? farthestTerminal(isTerminal, hopsFrom(graph, [0])) : 0;
  const hops = hopsFrom(graph, [start]);
  const far = farthestTerminal(isTerminal, hops);
  const apart = `vertex ${JSON.stringify(names[far])} is ${formatCount(hops[far])} ${hops[far] === 1 ? 'edge' : 'edges'} from`;
  if (task.depth !== null)
    throw new InputError(`depth ${task.depth} is impossible: ${apart} the root ${JSON.stringify(names[0])}`);
  throw new InputError(
    `diameter ${task.diameter} is impossible: no centre is near enough to every terminal (${apart} vertex ${JSON.stringify(names[start])})`,
  );
}

function describeTree({ task, names }: PreparedGraph, found: Tree): Pick<SolveResult, 'depth' | 'diameter' | 'edges'> {
  // Trees are rooted at vertex 0, so the centre trades numbers with it.
  const top = task.diameter === null ? 0 : middleOf(found)[0];
  const traded = (v: number): number => (v === 0 ? top : v === top ? 0 : v);
  const assembler = new TreeAssembler(names.length, true);
  found.parent.forEach((above, v) => above >= 0 && assembler.addEdge(traded(above), traded(v), found.weight[v]));
  const shape = assembler.peel();
  const tree = assembler.tree();
  const children = [...childrenFirst(tree.parent)].reverse().slice(1);
  return {
    ...shape,
    edges: children.map((v) => ({ u: names[traded(tree.parent[v])], v: names[traded(v)], weight: tree.weight[v] })),
  };
}

export function checkTimeLimit(seconds: unknown): void {
  if (seconds === undefined || (typeof seconds === 'number' && seconds > 0 && seconds <= MOST_SECONDS)) return;
  throw new InputError(
    `the time limit must be a positive number of seconds, at most ${MOST_SECONDS}; got ${shown(seconds)}`,
  );
}

/** The work's value, or null as soon as the signal aborts. */
function unlessAborted<Value>(work: Promise<Value>, signal?: AbortSignal): Promise<Value | null> {
  return new Promise((resolve, reject) => {
    const abandon = (): void => resolve(null);
    if (signal?.aborted) abandon();
    signal?.addEventListener('abort', abandon);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abandon));
  });
}

/** One problem's way through an engine. It keeps the best so far, so it can be cut off. */
class Attempt {
  device: DeviceInfo;
  seconds = 0;
  private standing = NO_STANDING;
  readonly timeUp = new AbortController();
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Undefined if nothing can cut the work off. */
  private readonly signal?: AbortSignal;

  constructor(
    private readonly platform: Platform,
    private readonly task: GraphTask,
    private readonly options: SimulatorOptions & SolveOptions,
    private readonly deadline?: number,
  ) {
    this.device = platform.openCpu().device;
    const signals = [options.signal, options.stop, (deadline || task.exact) && this.timeUp.signal].filter(
      (each) => !!each,
    );
    if (signals.length > 0) this.signal = AbortSignal.any(signals);
  }

  async run(): Promise<Found> {
    const { options, deadline, task } = this;
    if (deadline !== undefined) this.allow(deadline - Date.now());
    const found = await this.search().finally(() => clearTimeout(this.timer));
    if (!found) return this.cutOff();
    if (task.gap !== null && gapOf(found.weight, found.lowerBound) > task.gap)
      options.onNotice?.(
        `${this.failure}: the bounds can get no closer in the work that the effort allows; this is the best tree found, with its bound`,
      );
    else if (task.exact && task.gap === null && found.lowerBound < found.weight)
      options.onNotice?.(
        `not proved: the problem is too large for a proof; this is the best tree found, with its bound`,
      );
    return found;
  }

  private get failure(): string {
    return this.task.gap === null ? 'not proved' : `a gap of ${formatShare(this.task.gap)} was not reached`;
  }

  private allow(milliseconds: number): void {
    if (milliseconds <= 0) this.timeUp.abort();
    else this.timer ??= setTimeout(() => this.timeUp.abort(), milliseconds);
  }

  private cutOff(): Found {
    const { options, task } = this;
    if (!this.standing.stage) options.signal?.throwIfAborted();
    const kind = this.standing.tree
      ? 'this is the best tree found'
      : 'the search had no tree yet, so this is a plain one';
    if (!this.standing.tree) {
      const best = new Incumbent(instanceOf(task));
      firstTree({ best });
      this.standing = merged(this.standing, { ...best.found, fraction: 0 });
    }
    const { tree, weight, lowerBound } = this.standing as Found;
    const limit = `the time limit of ${options.timeLimit ?? PROOF_SECONDS} s ran out`;
    if (gapOf(weight, lowerBound) > (task.gap ?? 0))
      options.onNotice?.(`${this.failure}: ${this.isInterrupted ? 'interrupted' : limit}; ${kind}, with its bound`);
    return { tree, weight, lowerBound: Math.min(lowerBound, weight) };
  }

  get isInterrupted(): boolean {
    return Boolean(this.options.stop?.aborted || this.options.signal?.aborted);
  }

  private report(standing: Standing): void {
    this.standing = merged(this.standing, standing);
    const { weight, lowerBound, fraction, stage = 'search' } = this.standing;
    if (stage === 'proof' && this.task.exact) this.allow(1000 * PROOF_SECONDS);
    this.options.onProgress?.({ stage, weight, lowerBound: Math.min(lowerBound, weight ?? Infinity), fraction });
  }

  private async open(): Promise<Engine | null> {
    const { platform, options, task, signal } = this;
    if (signal?.aborted) return null;
    // With no bound no kernel runs, so a browser would start for nothing.
    if (!isBounded(task) && backendOf(platform, options) === 'auto') return platform.openCpu();
    const opening = openEngineFor(platform, options, costOfSearch(task));
    const engine = await unlessAborted(opening, signal);
    if (!engine) opening.then((late) => late.close()).catch(() => undefined);
    return engine;
  }

  /** Null if it was cut off. */
  private async search(): Promise<Found | null> {
    const { options, task, signal, deadline } = this;
    const standing = (best: Standing): void => void (signal?.aborted || this.report(best));
    for (let retried = false; ; retried = true) {
      const engine = await this.open();
      if (!engine) return null;
      this.device = engine.device;
      const startedAt = performance.now();
      try {
        const searched = await unlessAborted(engine.search(task, { signal, deadline, standing }), signal);
        this.seconds = searched?.seconds ?? (performance.now() - startedAt) / 1000;
        return searched?.found ?? null;
      } catch (error) {
        if (signal?.aborted) return null;
        if (retried || options.device || !(error instanceof DeviceLostError)) throw error;
        options.onNotice?.(`${error.message}; starting again`);
      } finally {
        await engine.close();
      }
    }
  }
}

/** `startedAt` is when the time limit began to run, on the clock of `Date.now()`. */
export async function solveGraph(
  platform: Platform,
  problem: GraphProblem,
  options: SimulatorOptions & SolveOptions,
  startedAt: number = Date.now(),
): Promise<SolveResult> {
  checkTimeLimit(options.timeLimit);
  const deadline = options.timeLimit === undefined ? undefined : startedAt + 1000 * options.timeLimit;
  const prepared = prepareGraph(problem);
  const { task, names, size } = prepared;
  if (size.terminals > 1) checkBound(prepared);
  const attempt = new Attempt(platform, { ...task, exact: options.exact }, options, deadline);
  const { tree, weight, lowerBound } =
    size.terminals > 1 ? await attempt.run() : { tree: emptyTree(names.length), weight: 0, lowerBound: 0 };
  const { depth, diameter, effort, gap } = task;
  const optimal = lowerBound >= weight;
  const isLate = attempt.timeUp.signal.aborted || Date.now() >= (deadline ?? Infinity);
  return {
    format: FORMAT,
    spec: { ...size, root: diameter === null ? names[0] : null, depth, diameter, effort, ...(gap !== null && { gap }) },
    revision: REVISION,
    device: attempt.device,
    weight,
    lowerBound,
    optimal,
    ...(!optimal && (attempt.isInterrupted ? { interrupted: true } : isLate && { timedOut: true })),
    seconds: attempt.seconds,
    ...describeTree(prepared, tree),
  };
}
