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
  dispatches: number;
  bytesRead: number;
  /** From one more trial, which waits after every dispatch. `host` is the rest of that trial. */
  breakdown: Profile['seconds'] & { host: number };
  /** Each part's share of `breakdown`. */
  shares: Record<string, number>;
  longestSubmissionSeconds: number;
  peakBufferBytes: number;
  /** The best of the same trials on one CPU thread, which gave the same weights. */
  cpuSeconds: number;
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
  /** For the same batched trials on one CPU thread. */
  cpuSeconds: number;
}

/** All the `best` trials of one run together. */
export interface SharingRow extends Pick<Profile, 'dispatches' | 'readbacks'> {
  n: number;
  trials: number;
  seconds: number;
  /** For the first trial alone, on one CPU thread. */
  cpuSeconds: number;
}

export interface ScalingRow extends Timing {
  name: string;
  n: number;
}

const REPEATS = 3;
const PHILOX_CALLS_PER_THREAD = 512;
const PHILOX_SECONDS = 0.5;
/** The host's clock may tick only every 10 ms. Short trials are repeated for several ticks, if that is quick. */
const HOST_CLOCK = { enoughSeconds: 0.1, mostMilliseconds: 500, mostTrials: 50 };

/** The processor time, in seconds, of the process in which a browser's engine runs. Its adapter runs in another. */
export async function pageClock({ page }: BrowserEngine): Promise<() => Promise<number>> {
  const session = await page.createCDPSession();
  await session.send('Performance.enable');
  return async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    return metrics.find(({ name }) => name === 'ProcessTime')?.value ?? NaN;
  };
}

/** The limits of a browser's adapter, by their WebGPU names. */
export function adapterLimits({ page }: BrowserEngine): Promise<Record<string, number>> {
  return page.evaluate(async () => {
    const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
    // They are getters of its prototype, which only `in` lists.
    const limits = (adapter?.limits ?? {}) as Record<string, number>;
    const plain: Record<string, number> = {};
    for (const name in limits) plain[name] = limits[name];
    return plain;
  });
}

function total(trials: Collected['trials']): number {
  return trials.reduce((sum, trial) => sum + trial.seconds, 0);
}

function bestSeconds(runs: Collected[]): number {
  return Math.min(...runs.map(({ trials }) => trials[0].seconds));
}

export class Bench {
  /** Without a `hostClock`, host time is what is left of a trial that waits after every dispatch. */
  constructor(
    private readonly engine: Engine,
    private readonly oneThread: Engine,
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
    const once = (trial: number, profiling: boolean, engine: Engine = this.engine): Promise<Collected> =>
      collect(engine, { ...problem, firstTrial: trial }, { ...options, profiling, signal: this.signal });
    const first = await once(0, false);
    const clockBefore = await this.hostClock?.();
    const warm: Collected[] = [];
    for (let trial = 1; trial < REPEATS; trial++) warm.push(await once(trial, false));
    const clocked = await this.hostSeconds(clockBefore, warm.length, () => once(1, false));
    const most = (count: 'readbacks' | 'submissions' | 'dispatches' | 'bytesRead'): number =>
      Math.max(...warm.map((run) => run.profile?.[count] ?? NaN));
    const { spec, trials, profile } = await once(0, true);
    if (!profile) throw new Error('internal error: a profiled job returned no profile');
    const host = Object.values(profile.seconds).reduce((rest, part) => rest - part, trials[0].seconds);
    const { longestSubmissionSeconds, peakBufferBytes } = profile;
    const breakdown = { ...profile.seconds, host };
    const runs = [first, ...warm];
    const onCpu = this.oneThread === this.engine ? runs : [];
    while (onCpu.length < REPEATS) onCpu.push(await once(onCpu.length, false, this.oneThread));
    if (runs.some((run, trial) => run.trials[0].weight !== onCpu[trial].trials[0].weight))
      throw new Error(`${JSON.stringify(problem)} has another weight on this device than on the CPU`);
    return {
      spec,
      seconds: bestSeconds(runs),
      hostSeconds: clocked ?? host,
      readbacks: most('readbacks'),
      submissions: most('submissions'),
      dispatches: most('dispatches'),
      bytesRead: most('bytesRead'),
      breakdown,
      shares: Object.fromEntries(Object.entries(breakdown).map(([part, time]) => [part, time / trials[0].seconds])),
      longestSubmissionSeconds,
      peakBufferBytes,
      cpuSeconds: bestSeconds(onCpu),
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
    const [problem, options] = [{ n, depth: 6, tree: 'best' } as const, { signal: this.signal }];
    const run = await collect(this.engine, { ...problem, trials }, options);
    const { dispatches = NaN, readbacks = NaN } = run.profile ?? {};
    const cpuSeconds = total((await collect(this.oneThread, problem, options)).trials);
    return { n, trials, dispatches, readbacks, seconds: total(run.trials), cpuSeconds };
  }

  async batching(name: string, problem: Problem, trials: number, singleTrials: number): Promise<BatchingRow> {
    const { engine, signal } = this;
    const batched = (await collect(engine, { ...problem, trials }, { signal })).trials;
    const single = (await collect(engine, { ...problem, trials: singleTrials }, { signal, mostTrialsPerBatch: 1 }))
      .trials;
    if (single.some((trial, i) => trial.weight !== batched[i].weight))
      throw new Error(`${name}: batching changed a result`);
    const cpuSeconds = total((await collect(this.oneThread, { ...problem, trials }, { signal })).trials);
    return { name, trials, batchedSeconds: total(batched), singleTrials, singleSeconds: total(single), cpuSeconds };
  }

  /** For one trial, when `trials` have run since the clock read `before`. */
  private async hostSeconds(
    before: number | undefined,
    trials: number,
    runAnother: () => Promise<unknown>,
  ): Promise<number | undefined> {
    if (!this.hostClock || before === undefined) return undefined;
    const deadline = performance.now() + HOST_CLOCK.mostMilliseconds;
    for (let done = trials; ; done++) {
      const used = (await this.hostClock()) - before;
      const wantsMore = used === 0 || (used < HOST_CLOCK.enoughSeconds && performance.now() < deadline);
      if (!wantsMore || done >= HOST_CLOCK.mostTrials) return used / done;
      await runAnother();
    }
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
