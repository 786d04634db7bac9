// The cases of `hoptree bench`. Every ratio compares figures from one run on one adapter.
import type { Profile } from '../device/kernel-runner.js';
import { collect, type CollectOptions } from '../engine/collect.js';
import type { Engine } from '../engine/engine.js';
import { greedyProblem, type Problem, type Spec } from '../model/spec.js';
import { expectedLevels } from '../plan/theory/greedy-moments.js';

export interface Timing {
  /** The best of a few whole trials. */
  seconds: number;
  /** From one more trial, which waits after every submission. `host` is the rest of that trial. */
  breakdown: Profile['seconds'] & { host: number };
  longestSubmissionSeconds: number;
  peakBufferBytes: number;
}

export interface RateRow {
  name: string;
  edgesPerSecond: number;
  /** The least multiple of the bare Philox rate that we aim for. */
  target: number | null;
}

export interface BatchingRow {
  name: string;
  trials: number;
  batchedSeconds: number;
  /** Trials that were also run one at a time, and gave the same weights. */
  singleTrials: number;
  singleSeconds: number;
}

export interface ScalingRow extends Timing {
  name: string;
  n: number;
}

const REPEATS = 3;
const PHILOX_CALLS_PER_THREAD = 512;
const PHILOX_SECONDS = 0.5;

export class Bench {
  constructor(
    private readonly engine: Engine,
    private readonly signal: AbortSignal,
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
    const seconds: number[] = [];
    for (let trial = 0; trial < REPEATS; trial++) seconds.push((await once(trial, false)).trials[0].seconds);
    const { spec, trials, profile } = await once(0, true);
    if (!profile) throw new Error('internal error: a profiled job returned no profile');
    const host = Object.values(profile.seconds).reduce((rest, part) => rest - part, trials[0].seconds);
    const { longestSubmissionSeconds, peakBufferBytes } = profile;
    return {
      spec,
      seconds: Math.min(...seconds),
      breakdown: { ...profile.seconds, host },
      longestSubmissionSeconds,
      peakBufferBytes,
    };
  }

  async denseRates(n: number): Promise<{ rows: RateRow[]; timings: ScalingRow[] }> {
    const mst = await this.time({ n, graph: 'dense' });
    const edges = (n * (n - 1)) / 2;
    const rows: RateRow[] = [
      { name: 'MST, whole trial', edgesPerSecond: edges / mst.seconds, target: 8 },
      { name: 'MST, scan kernel', edgesPerSecond: edges / (mst.breakdown.denseScan ?? NaN), target: null },
    ];
    const timings: ScalingRow[] = [{ name: 'dense MST', n, ...mst }];
    for (const depth of [2, 3, 6]) {
      const greedy = await this.time({ n, depth, graph: 'dense' });
      const edgesPerSecond = reducedEdges(greedy.spec) / (greedy.breakdown.denseReduce ?? NaN);
      rows.push({ name: `min-reduction, depth ${depth}`, edgesPerSecond, target: 2.5 });
      timings.push({ name: `dense greedy, depth ${depth}`, n, ...greedy });
    }
    return { rows, timings };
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
