// What the library's user holds: it makes runs take turns, and retries after a lost device.
import { counted, formatShare, gapOf } from '../io/describe.js';
import { DeviceError, DeviceLostError } from '../model/errors.js';
import { weigher } from '../model/laws.js';
import { type DeviceInfo, type RunResult, type Trial } from '../model/result.js';
import type { Problem, RunProblem, Spec } from '../model/spec.js';
import type { Tree } from '../model/tree.js';
import { checkSize } from '../plan/footprint.js';
import { resolveSpec } from '../plan/resolve-spec.js';
import { summarize } from '../plan/summarize.js';
import { openEngineFor, type Platform, savingOnRuns, type SimulatorOptions, tooSmallForGpu } from './backend-choice.js';
import type { Engine, Sink } from './engine.js';
import { merged, NO_STANDING, type Standing } from './standing.js';

export interface Progress {
  /** Trials finished. */
  done: number;
  total: number;
  /** From 0 to 1, counting work within unfinished trials. */
  fraction: number;
  /** Of a long `best` trial, the next to finish: its lightest tree so far, and its bound. `tree` needs `keepTree`. */
  best?: { trial: number; weight: number; lowerBound: number; tree?: Tree };
}

export interface RunOptions {
  /** Aborting rejects the run with the signal's reason. `onTrial` has seen every finished trial. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Called for each trial as it finishes, in order. */
  onTrial?: (trial: Trial) => void;
  /** Puts the first trial's tree in the result. */
  keepTree?: boolean;
}

/** An open device. Runs on one simulator take turns. */
export interface Simulator {
  readonly device: DeviceInfo;
  run(problem: RunProblem, options?: RunOptions): Promise<RunResult>;
  /** Stops any run and frees the device, browser or threads. */
  close(): Promise<void>;
}

/** Resolves a problem, and refuses one that cannot run on this platform. */
export function admit(platform: Platform, problem: RunProblem, { keepTree = false, signal }: RunOptions): Spec {
  const spec = resolveSpec(problem);
  checkSize(spec, keepTree, platform.capacity);
  signal?.throwIfAborted();
  return spec;
}

class RetryingSimulator implements Simulator {
  private readonly closing = new AbortController();
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    private engine: Engine,
    private readonly platform: Platform,
    private readonly options: SimulatorOptions,
    /** What a GPU could have saved on the runs so far, while they are on the CPU only because that is little. */
    private smallWork: number | null,
  ) {}

  get device(): DeviceInfo {
    return this.engine.device;
  }

  async run(problem: RunProblem, options: RunOptions = {}): Promise<RunResult> {
    const spec = admit(this.platform, problem, options);
    const turn = this.lastTurn.then(() => this.runNow(spec, problem.weights, options));
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  async close(): Promise<void> {
    this.closing.abort(new DeviceError('the simulator is closed'));
    await this.lastTurn;
    await this.engine.close();
  }

  private async runNow(spec: Spec, weights: Problem['weights'], options: RunOptions): Promise<RunResult> {
    const signal = options.signal ? AbortSignal.any([options.signal, this.closing.signal]) : this.closing.signal;
    const trials: Trial[] = [];
    let tree: Tree | undefined;
    let resumedAt = 0;
    let fraction = 0;
    const standings = new Map<number, Standing>();
    const report = (done: number): void => {
      fraction = Math.max(fraction, done / spec.trials);
      const trial = spec.firstTrial + trials.length;
      const { weight, lowerBound, tree } = standings.get(trial) ?? NO_STANDING;
      const best = weight === null ? null : { trial, weight, lowerBound: Math.min(lowerBound, weight), tree };
      options.onProgress?.({ done: trials.length, total: spec.trials, fraction, ...(best && { best }) });
    };
    const sink: Sink = {
      signal,
      weigh: typeof weights === 'function' ? weigher(weights) : undefined,
      progress: (done) => report(resumedAt + done),
      standing(standing, trial) {
        if (trial < spec.firstTrial + trials.length) return;
        standings.set(trial, merged(standings.get(trial) ?? NO_STANDING, standing));
        report(trials.length);
      },
      trials(finished) {
        for (const trial of finished) {
          trials.push(trial);
          standings.delete(trial.trial);
          options.onTrial?.(trial);
        }
        report(trials.length);
      },
      tree(kept) {
        tree = kept;
      },
    };

    signal.throwIfAborted();
    await this.growInto(savingOnRuns(this.platform, [spec], options.keepTree));
    for (let retried = false; trials.length < spec.trials; retried = true) {
      signal.throwIfAborted();
      resumedAt = trials.length;
      const rest = { ...spec, firstTrial: spec.firstTrial + resumedAt, trials: spec.trials - resumedAt };
      try {
        await this.engine.execute(
          { spec: rest, treesKept: options.keepTree && resumedAt === 0 ? 1 : 0, tuning: {} },
          sink,
        );
      } catch (error) {
        signal.throwIfAborted();
        await this.recoverFrom(error, retried);
      }
    }
    const { gap = Infinity } = spec;
    const missed = trials.filter(({ weight, lowerBound = 0 }) => gapOf(weight, lowerBound) > gap).length;
    if (missed > 0)
      this.options.onNotice?.(
        `a gap of ${formatShare(gap)} was not reached in ${counted(missed, 'trial')}: ` +
          'the bounds can get no closer in the work that the effort allows',
      );
    return { ...summarize(spec, this.device, trials), ...(tree && { tree }) };
  }

  private async growInto(saving: number): Promise<void> {
    if (this.smallWork === null || tooSmallForGpu(this.platform, this.options, (this.smallWork += saving))) return;
    this.smallWork = null;
    await this.engine.close();
    this.engine = await openEngineFor(this.platform, this.options, Infinity);
  }

  private async recoverFrom(error: unknown, retried: boolean): Promise<void> {
    // A caller's device cannot be replaced.
    if (!(error instanceof DeviceLostError) || this.options.device) throw error;
    if (retried) throw new DeviceError(`giving up after a second failure: ${error.message}`);
    this.options.onNotice?.(`${error.message}; starting again from the first unfinished trial`);
    await this.engine.close();
    const lost = this.device;
    const notices: string[] = [];
    const onNotice = (message: string): void => void notices.push(message);
    this.engine = await openEngineFor(this.platform, { ...this.options, onNotice }, Infinity);
    if (this.device.adapter !== lost.adapter) for (const message of notices) this.options.onNotice?.(message);
  }
}

/**
 * With the `planned` runs, `auto` can see that a GPU is not worth opening. It changes its mind if more work comes, so a
 * caller that learns of its runs one by one passes an empty list.
 */
export async function openSimulator(
  platform: Platform,
  options: SimulatorOptions & Pick<RunOptions, 'keepTree'>,
  planned?: Spec[],
): Promise<Simulator> {
  const saving = planned ? savingOnRuns(platform, planned, options.keepTree) : Infinity;
  const smallWork = tooSmallForGpu(platform, options, saving) ? 0 : null;
  return new RetryingSimulator(await openEngineFor(platform, options, saving), platform, options, smallWork);
}

/** Checks the problem before anything is opened, runs it, and closes the simulator. */
export async function runOnce(
  platform: Platform,
  problem: RunProblem,
  options: SimulatorOptions & RunOptions,
): Promise<RunResult> {
  const spec = admit(platform, problem, options);
  const simulator = await openSimulator(platform, options, [spec]);
  try {
    return await simulator.run({ ...spec, weights: problem.weights }, options);
  } finally {
    await simulator.close();
  }
}
