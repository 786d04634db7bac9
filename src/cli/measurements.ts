// The cases of `hoptree bench`. Every ratio compares figures from one run on one adapter.
import type { Profile } from '../device/kernel-runner.js';
import { collect, type Collected, type CollectOptions } from '../engine/collect.js';
import type { Engine } from '../engine/engine.js';
import { greedyProblem, type Problem, type Spec } from '../model/spec.js';
import type { BrowserEngine } from '../node/browser-engine.js';
import { expectedLevels } from '../plan/theory/greedy-moments.js';

export interface Timing {
  /** The best of a few whole trials. */
  seconds: number;
  /** The mean over those trials, but for the first, of the time that no GPU could shorten. */
  hostSeconds: number;
  /** The most in any of those. */
  readbacks: number;
  submissions: number;
  bytesRead: number;
  /** From one more trial, which waits after every dispatch. `host` is the rest of that trial. */
  breakdown: Profile['seconds'] & { host: number };
  longestSubmissionSeconds: number;
  peakBufferBytes: number;
}

export interface RateRow {
  name: string;
  edgesPerSecond: number;
  /** A field of format 1 that is no longer filled in. */
  target: null;
}

export interface BatchingRow {
  name: string;
  trials: number;
  batchedSeconds: number;
  /** Trials that were also run one at a time, and gave the same weights. */
  singleTrials: number;
  singleSeconds: number;
}

/** All the `best` trials of one run together. */
export interface SharingRow extends Pick<Profile, 'dispatches' | 'readbacks'> {
  n: number;
  trials: number;
  seconds: number;
}

export interface ScalingRow extends Timing {
  name: string;
  n: number;
}

const REPEATS = 3;
const PHILOX_CALLS_PER_THREAD = 512;
const PHILOX_SECONDS = 0.5;

/** The processor time, in seconds, of the process in which a browser's engine runs. Its adapter runs in another. */
export async function pageClock({ page }: BrowserEngine): Promise<() => Promise<number>> {
  const session = await page.createCDPSession();
  await session.send('Performance.enable');
  return async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    return metrics.find(({ name }) => name === 'ProcessTime')?.value ?? NaN;
  };
}

export class Bench {
  /** Without a `hostClock`, host time is what is left of a trial that waits after every dispatch. */
  constructor(
    private readonly engine: Engine,
    private readonly signal: AbortSignal,
    private readonly hostClock?: () => Promise<number>,
  ) {}

  /** Calls a second of a bare Philox loop. */
  async philoxRate(): Promise<number> {
    const rates: number[] = [];
    for (let threads = 1024; rates.length < REPEATS;) {
      this.signal.throwIfAborted();
      const { seconds } = await this.engine.philox({
        seedLow: 1,
        seedHigh: 0,
        counter: [0, 0, 0, 0],
        threads,
        calls: PHILOX_CALLS_PER_THREAD,
      });
      if (seconds < PHILOX_SECONDS && threads < 1 << 22) threads *= 2;
      else rates.push((threads * PHILOX_CALLS_PER_THREAD) / seconds);
    }
    return Math.max(...rates);
  }

  async time(problem: Problem, options: CollectOptions = {}): Promise<Timing & { spec: Spec }> {
    const once = (trial: number, profiling: boolean): ReturnType<typeof collect> =>
      collect(this.engine, { ...problem, firstTrial: trial }, { ...options, profiling, signal: this.signal });
    const first = await once(0, false);
    const clockBefore = await this.hostClock?.();
    const warm: Collected[] = [];
    for (let trial = 1; trial < REPEATS; trial++) warm.push(await once(trial, false));
    const clocked = this.hostClock && ((await this.hostClock()) - (clockBefore ?? NaN)) / warm.length;
    const most = (count: 'readbacks' | 'submissions' | 'bytesRead'): number =>
      Math.max(...warm.map((run) => run.profile?.[count] ?? NaN));
    const { spec, trials, profile } = await once(0, true);
    if (!profile) throw new Error('internal error: a profiled job returned no profile');
    const host = Object.values(profile.seconds).reduce((rest, part) => rest - part, trials[0].seconds);
    const { longestSubmissionSeconds, peakBufferBytes } = profile;
    return {
      spec,
      seconds: Math.min(...[first, ...warm].map((run) => run.trials[0].seconds)),
      hostSeconds: clocked ?? host,
      readbacks: most('readbacks'),
      submissions: most('submissions'),
      bytesRead: most('bytesRead'),
      breakdown: { ...profile.seconds, host },
      longestSubmissionSeconds,
      peakBufferBytes,
    };
  }

  async denseRates(n: number): Promise<{ rows: RateRow[]; timings: ScalingRow[] }> {
    const mst = await this.time({ n, graph: 'dense' });
    const edges = (n * (n - 1)) / 2;
    const rows: RateRow[] = [
      { name: 'MST, whole trial', edgesPerSecond: edges / mst.seconds, target: null },
      { name: 'MST, scan kernel', edgesPerSecond: edges / (mst.breakdown.denseScan ?? NaN), target: null },
    ];
    const timings: ScalingRow[] = [{ name: 'dense MST', n, ...mst }];
    for (const depth of [2, 3, 6]) {
      const greedy = await this.time({ n, depth, graph: 'dense' });
      const edgesPerSecond = reducedEdges(greedy.spec) / (greedy.breakdown.denseReduce ?? NaN);
      rows.push({ name: `min-reduction, depth ${depth}`, edgesPerSecond, target: null });
      timings.push({ name: `dense greedy, depth ${depth}`, n, ...greedy });
    }
    return { rows, timings };
  }

  async sharing(n: number, trials: number): Promise<SharingRow> {
    const run = await collect(this.engine, { n, depth: 6, tree: 'best', trials }, { signal: this.signal });
    const { dispatches = NaN, readbacks = NaN } = run.profile ?? {};
    return { n, trials, dispatches, readbacks, seconds: run.trials.reduce((sum, trial) => sum + trial.seconds, 0) };
  }

  async batching(name: string, problem: Problem, trials: number, singleTrials: number): Promise<BatchingRow> {
    const { engine, signal } = this;
    const batched = (await collect(engine, { ...problem, trials }, { signal })).trials;
    const single = (await collect(engine, { ...problem, trials: singleTrials }, { signal, mostTrialsPerBatch: 1 }))
      .trials;
    if (single.some((trial, i) => trial.weight !== batched[i].weight))
      throw new Error(`${name}: batching changed a result`);
    const total = (list: typeof single): number => list.reduce((sum, trial) => sum + trial.seconds, 0);
    return { name, trials, batchedSeconds: total(batched), singleTrials, singleSeconds: total(single) };
  }
}

/** The edges that a greedy spanning tree must compare: each vertex outside, to each of the last level. */
function reducedEdges(spec: Spec): number {
  let outside = spec.n;
  return expectedLevels(greedyProblem(spec), spec.levelSizes ?? []).reduce(
    (sum, { size }) => sum + size * (outside -= size),
    0,
  );
}
