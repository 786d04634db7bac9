// Takes tasks through an engine. It keeps the best so far, so that the work can be cut off at any moment.
import { formatShare } from '../io/describe.js';
import { DeviceLostError } from '../model/errors.js';
import type { DeviceInfo } from '../model/result.js';
import type { Found } from '../model/search-watcher.js';
import { emptyTree } from '../model/tree.js';
import { Incumbent } from '../optimiser/incumbent.js';
import { firstTree, rivalTrees } from '../optimiser/steps/first-trees.js';
import { type GraphTask, instanceOf } from '../solve/task.js';
import { backendOf, openEngineFor, type Platform, savingOnSearch, type SimulatorOptions } from './backend-choice.js';
import type { Engine, SearchSink } from './engine.js';
import { merged, NO_STANDING, type Standing } from './standing.js';

export interface StopOptions {
  /** Aborting rejects with the signal's reason. During a proof it acts as `stop` does. */
  signal?: AbortSignal;
  /** Aborting ends the work early, with the best tree and bound so far. */
  stop?: AbortSignal;
  /**
   * Seconds after which the best tree and bound so far are returned. Default: none, but 60 for the proof of `exact`.
   */
  timeLimit?: number;
}

export interface Attempted extends Found {
  seconds: number;
  /** Why the work ended before it had done what was asked. */
  shortfall?: { cause?: 'interrupted' | 'timedOut'; notice: string };
}

const PROOF_SECONDS = 60;

/** The work's value, or null as soon as the signal aborts. */
function unlessAborted<Value>(work: Promise<Value>, signal?: AbortSignal): Promise<Value | null> {
  return new Promise((resolve, reject) => {
    const abandon = (): void => resolve(null);
    if (signal?.aborted) abandon();
    signal?.addEventListener('abort', abandon);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abandon));
  });
}

function isTrivial({ edges, isTerminal, prize }: GraphTask): boolean {
  return edges.n === 1 || (!prize && isTerminal.indexOf(1, 1) < 0);
}

export class Attempt {
  device: DeviceInfo;
  private engine: Engine | null = null;
  private wasLost = false;
  private hasProved = false;

  constructor(
    private readonly platform: Platform,
    private readonly options: SimulatorOptions & StopOptions,
  ) {
    this.device = platform.openCpu().device;
  }

  /** `deadline` is on the clock of `Date.now()`. */
  async run(task: GraphTask, deadline: number | undefined, onStanding: (best: Standing) => void): Promise<Attempted> {
    if (isTrivial(task)) return { tree: emptyTree(task.edges.n), weight: 0, lowerBound: 0, seconds: 0 };
    const { options } = this;
    const timeUp = new AbortController();
    const signals = [options.signal, options.stop, (deadline || task.exact) && timeUp.signal].filter((each) => !!each);
    const signal = signals.length > 0 ? AbortSignal.any(signals) : undefined;
    let [standing, timer] = [NO_STANDING, undefined as ReturnType<typeof setTimeout> | undefined];
    const allow = (milliseconds: number): unknown =>
      milliseconds > 0 ? (timer ??= setTimeout(() => timeUp.abort(), milliseconds)) : timeUp.abort();
    if (deadline !== undefined) allow(deadline - Date.now());
    const report = (next: Standing): void => {
      if (signal?.aborted) return;
      standing = merged(standing, next);
      this.hasProved ||= standing.stage === 'proof';
      if (standing.stage === 'proof' && task.exact) allow(1000 * PROOF_SECONDS);
      onStanding(standing);
    };
    const { found, seconds } = await this.search(task, { signal, deadline, standing: report }).finally(() =>
      clearTimeout(timer),
    );
    if (!found && !this.hasProved) options.signal?.throwIfAborted();
    const best = found ?? bestOf(task, standing);
    const gap = (best.weight - best.lowerBound) / Math.abs(best.weight + (task.offset ?? 0)) || 0;
    const isLate = !found || Date.now() >= (deadline ?? Infinity);
    if (gap <= (task.gap ?? 0) || !(isLate || task.exact || task.gap !== null)) return { ...best, seconds };
    return { ...best, seconds, shortfall: this.shortfall(task, isLate, !found && !standing.tree && !task.start) };
  }

  async close(): Promise<void> {
    await this.engine?.close();
    this.engine = null;
  }

  private shortfall({ gap }: GraphTask, isLate: boolean, isPlain: boolean): Attempted['shortfall'] {
    const { stop, signal, timeLimit = PROOF_SECONDS } = this.options;
    const cause = stop?.aborted || signal?.aborted ? 'interrupted' : isLate ? 'timedOut' : undefined;
    const reason = {
      interrupted: 'interrupted',
      timedOut: `the time limit of ${timeLimit} s ran out`,
      none:
        gap === null
          ? 'the problem is too large for a proof'
          : 'the bounds can get no closer in the work that the effort allows',
    }[cause ?? 'none'];
    const failure = gap === null ? 'not proved' : `a gap of ${formatShare(gap)} was not reached`;
    const kind = isPlain ? 'the search had no tree yet, so this is a plain one' : 'this is the best tree found';
    return { cause, notice: `${failure}: ${reason}; ${kind}, with its bound` };
  }

  private async open(task: GraphTask, signal?: AbortSignal): Promise<Engine | null> {
    const { platform, options } = this;
    // With no bound no kernel runs, so a browser would start for nothing.
    if (task.depth === null && task.diameter === null && backendOf(platform, options) === 'auto')
      return platform.openCpu();
    const opening = openEngineFor(platform, options, savingOnSearch(platform, task));
    const engine = await unlessAborted(opening, signal);
    if (!engine) opening.then((late) => late.close()).catch(() => undefined);
    return engine;
  }

  /** It finds nothing if it is cut off. */
  private async search(task: GraphTask, sink: SearchSink): Promise<{ found?: Found; seconds: number }> {
    const { signal } = sink;
    const engine = signal?.aborted ? null : (this.engine ??= await this.open(task, signal));
    if (!engine) return { seconds: 0 };
    this.device = engine.device;
    const startedAt = performance.now();
    const searched = await unlessAborted(engine.search(task, sink), signal).catch((error: unknown) => {
      if (signal?.aborted) return null;
      if (this.wasLost || this.options.device || !(error instanceof DeviceLostError)) throw error;
      this.wasLost = true;
      this.options.onNotice?.(`${error.message}; starting again`);
      return this.close().then(() => this.search(task, sink));
    });
    if (searched) return searched;
    const seconds = (performance.now() - startedAt) / 1000;
    await this.close();
    return { seconds };
  }
}

/** What a search that was cut off had reached, or a tree that takes no search. */
function bestOf(task: GraphTask, standing: Standing): Found {
  let { tree, weight, lowerBound } = standing;
  if (!tree || weight === null || task.start) {
    const best = new Incumbent(instanceOf(task));
    firstTree({ best });
    rivalTrees({ best, options: { rivals: [task.start, tree].filter((each) => !!each) } });
    ({ tree, weight } = best.found);
    lowerBound = Math.max(lowerBound, best.lowerBound);
  }
  return { tree, weight, lowerBound: Math.min(lowerBound, weight) };
}
