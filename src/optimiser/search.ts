// What the steps of one optimisation share.
import { Convoy } from '../device/convoy.js';
import type { Runner } from '../device/kernel-runner.js';
import type { SearchWatcher } from '../model/search-watcher.js';
import type { Tree } from '../model/tree.js';
import type { Access } from './device.js';
import { Incumbent } from './incumbent.js';
import type { Centre, Instance } from './instance/instance.js';
import type { Solution } from './instance/solution.js';
import { Parts } from './parts/queue.js';

/** The centres of an instance under a diameter bound. */
export interface CentreSource {
  /** Every centre among the instance's own vertices or edges that could do, the promising ones first. */
  ranked: Iterable<Centre>;
  /** The problem at one of them, if that has a graph of its own. */
  at?: (roots: number[]) => Promise<Instance>;
  /** A graph with the edges that any vertex would need as a centre. */
  denser?: () => Promise<Instance>;
  /** What `at` costs beyond the size of that graph, in layered edges. */
  extraWork?: number;
}

export interface SearchOptions {
  runner: Runner;
  /** Shares dispatches with other trials. */
  convoy?: Convoy;
  /** All work scales with it. */
  effort: number;
  /** Work goes on until the proved gap is no larger than this. */
  gap?: number | null;
  /** Work goes on until the tree is proved lightest, or the caller stops it. */
  exact?: boolean;
  /** Set for one of many random trials, which gets quick methods only. */
  isTrial?: boolean;
  /** Trees within the bound that the result must not be heavier than. */
  rivals?: Tree[];
  /** Default: the feasible ones. */
  centres?: CentreSource;
  /** Pretends that the device's buffers are this small. */
  maxBufferWords?: number;
  watcher?: SearchWatcher;
}

/** In a browser each report is a request, which costs the host more than a step of the kernels. */
const MILLISECONDS_BETWEEN_PROGRESS = 500;

export type Step = (search: Search) => Promise<void> | void;

export class Search {
  readonly best: Incumbent;
  readonly parts: Parts;
  readonly access: Access;
  /** The same, but a run of its kernels counts as the whole of the running step. */
  readonly timedAccess: Access;
  /** The lightest tree with no bound, where that was looked for. */
  guide: Solution | null = null;
  /** The part of the whole progress that the running step covers. */
  span = [0, 1];
  /** The centre round which a tree was last found, and that tree's weight. */
  winner?: { centre: { bound: number }; weight: number };
  private toldAt = -Infinity;
  private readonly made = new Map<unknown, unknown>();

  constructor(
    readonly instance: Instance,
    readonly options: SearchOptions,
  ) {
    const { runner, convoy = new Convoy(runner), maxBufferWords = runner.maxBufferWords } = options;
    this.best = new Incumbent(instance, options.watcher, options.exact);
    this.access = { convoy, maxBufferWords, pause: this.pause, onStep: this.pause };
    this.timedAccess = { ...this.access, onStep: (done) => (this.progress(done), this.pause()) };
    this.parts = new Parts(this.best, this.access, options);
  }

  /** Awaited often during long work. It throws if the job was aborted. */
  readonly pause = (): Promise<void> => this.options.runner.pause();

  /** Takes the share of the running step that is done. */
  progress(share: number): void {
    const [from, to] = this.span;
    if (performance.now() - this.toldAt < MILLISECONDS_BETWEEN_PROGRESS) return;
    this.toldAt = performance.now();
    this.best.watcher.progress(from + Math.min(1, share) * (to - from));
  }

  /** Lets `work` cover this part of the running step. */
  async within<Result>(start: number, end: number, work: () => Promise<Result>): Promise<Result> {
    const [from, to] = this.span;
    this.span = [start, end].map((share) => from + share * (to - from));
    return work().finally(() => (this.span = [from, to]));
  }

  /** The one instance of a class that several steps work with. */
  shared<Shared>(kind: new (search: Search) => Shared): Shared {
    if (!this.made.has(kind)) this.made.set(kind, new kind(this));
    return this.made.get(kind) as Shared;
  }
}
