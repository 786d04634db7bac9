// The engine that does the work: it cuts a job into batches of trials, and builds each on one backend.
import type { Backend } from '../device/backend.js';
import { emptyProfile, type Profile, Runner } from '../device/kernel-runner.js';
import { Pacer } from '../device/pacer.js';
import { type PhiloxRequest, type PhiloxResult, runPhiloxLoop } from '../device/philox-loop.js';
import { evolve } from '../estimate/cavity/evolve.js';
import type { CavityTask, Reading } from '../estimate/cavity/task.js';
import { lawOnDevice, weighingCost } from '../graphs/tallies.js';
import type { Batch, Built } from '../graphs/trial-batch.js';
import { type Weigh, weigher } from '../model/laws.js';
import type { DeviceInfo } from '../model/result.js';
import type { SearchWatcher } from '../model/search-watcher.js';
import type { Spec, TreeKind } from '../model/spec.js';
import { buildBestTrees, trialsTogether } from '../optimiser/best.js';
import { optimise } from '../optimiser/optimise.js';
import { trialCost } from '../plan/cost.js';
import { checkSize } from '../plan/footprint.js';
import { type GraphTask, instanceOf } from '../solve/task.js';
import { buildGreedyTrees } from '../trees/greedy/greedy.js';
import { buildSplicedTrees } from '../trees/spliced/spliced.js';
import { buildUnboundedTrees } from '../trees/steiner/unbounded.js';
import type { CavitySink, Engine, Job, Searched, SearchSink, Sink } from './engine.js';
import { NO_STANDING, Reporter, type Standing } from './standing.js';

const BUILDERS: Record<TreeKind, (batch: Batch, watcher?: SearchWatcher) => Promise<Built[]>> = {
  greedy: buildGreedyTrees,
  mst: buildUnboundedTrees,
  spliced: buildSplicedTrees,
  best: buildBestTrees,
};

/** Batches grow until they take this long, so results come steadily and an interruption loses little. */
const BATCH_SECONDS = 0.5;
const FIRST_BATCH_COST = 1e6;
const BATCH_VERTICES = 1 << 20;
const MOST_BATCH_TRIALS = 1 << 14;

function weighFor({ weights }: Spec, sink: Sink): Weigh {
  if (weights !== 'custom') return weigher(weights);
  if (!sink.weigh) throw new Error('internal error: a custom law came without its function');
  return sink.weigh;
}

export class LocalEngine implements Engine {
  readonly device: DeviceInfo;
  private readonly pacer: Pacer;

  constructor(private readonly backend: Backend) {
    this.device = backend.info;
    // A GPU is kept busy while the host waits. The CPU has no queue, and should yield often.
    this.pacer = new Pacer(backend.info.backend === 'gpu' ? 4 : 1);
  }

  execute(job: Job, sink: Sink): Promise<Profile> {
    return this.asJob(() => this.runBatches(job, sink));
  }

  search(task: GraphTask, { signal, deadline, standing }: SearchSink = {}): Promise<Searched> {
    return this.asJob(async () => {
      const runner = new Runner(this.backend, this.pacer, { signal });
      const reporter = new Reporter((best) => standing?.(best), standing !== undefined, deadline);
      const startedAt = runner.now();
      const { effort, gap, exact, start } = task;
      const { best } = await optimise(instanceOf(task), {
        runner,
        effort,
        gap,
        exact,
        rivals: start && [start],
        watcher: reporter,
      }).finally(() => {
        reporter.close();
        runner.releaseAll();
      });
      return { found: best.found, seconds: runner.now() - startedAt };
    });
  }

  evolve(cavity: CavityTask, sink: CavitySink): Promise<Reading[]> {
    const runner = new Runner(this.backend, this.pacer, { signal: sink.signal });
    return this.asJob(() => evolve(runner, cavity, (done) => sink.progress(done)));
  }

  philox(request: PhiloxRequest): Promise<PhiloxResult> {
    return this.asJob(() => runPhiloxLoop(new Runner(this.backend, this.pacer), request));
  }

  close(): Promise<void> {
    this.backend.close();
    return Promise.resolve();
  }

  private asJob<Result>(work: () => Promise<Result>): Promise<Result> {
    return work().finally(() => {
      this.backend.reset();
      this.pacer.forget();
    });
  }

  private async runBatches({ spec, treesKept, tuning }: Job, sink: Sink): Promise<Profile> {
    const { backend } = this;
    const maxBufferWords = Math.min(backend.maxBufferWords, tuning.maxBufferWords ?? Infinity);
    checkSize(spec, treesKept > 0, { bindingBytes: 4 * maxBufferWords });
    const cost = trialCost(spec, treesKept > 0);
    const fitting = Math.floor(Math.min(BATCH_VERTICES, maxBufferWords) / spec.n);
    const largestBatch = Math.min(tuning.mostTrialsPerBatch ?? MOST_BATCH_TRIALS, fitting);
    // While the host reads and weighs one batch, a GPU starts the next.
    // `best` reads its first trees long before its end.
    const overlaps = this.device.backend === 'gpu' && fitting > 0 && spec.tree !== 'best' && !tuning.profiling;
    const shared = { spec, weigh: weighFor(spec, sink), maxBufferWords, tuning };
    const profile = emptyProfile();
    const submittedBefore = backend.submissions;
    const fewest = spec.tree === 'best' && this.device.backend === 'gpu' ? trialsTogether(spec) : 1;
    let wanted = FIRST_BATCH_COST / cost;
    let finishedAt = 0;

    const runBatch = async (
      done: number,
      trials: number,
      earlier: Promise<void>,
      onLastRead: () => void,
    ): Promise<void> => {
      let spent = 0;
      let searched = 0;
      let told = NO_STANDING;
      // A search knows better than its kernels' costs how far it is.
      const onWork = (work: number): void =>
        sink.progress(done + Math.min(0.98 * trials, searched || (spent += work) / (cost + weighing)));
      const onStanding = (standing: Standing): void => {
        searched = Math.max(searched, standing.fraction);
        // A mere fraction goes with the progress, which is sent more sparingly.
        if (standing.weight !== told.weight || standing.lowerBound !== told.lowerBound)
          sink.standing?.((told = standing), spec.firstTrial + done);
        onWork(0);
      };
      const reporter = trials === 1 ? new Reporter(onStanding, done < treesKept) : undefined;
      const runner = new Runner(backend, this.pacer, {
        signal: sink.signal,
        profiling: tuning.profiling,
        profile,
        onWork,
        onLastRead,
      });
      const batch = { ...shared, runner, firstTrial: spec.firstTrial + done, trials, keepTrees: done < treesKept };
      const weighing = lawOnDevice(batch) === null ? 0 : spec.terminals * weighingCost(batch);
      const startedAt = runner.now();
      const built = await BUILDERS[spec.tree](batch, reporter).finally(() => {
        reporter?.close();
        runner.releaseAll();
      });
      const endedAt = runner.now();
      await earlier;
      const seconds = Math.max(1e-6, endedAt - Math.max(startedAt, finishedAt));
      finishedAt = endedAt;
      wanted = trials * Math.min(8, BATCH_SECONDS / seconds);
      await deliver(sink, batch, built, seconds);
      sink.progress(done + trials);
    };

    let [older, newer] = [Promise.resolve(), Promise.resolve()];
    try {
      for (let done = 0; done < spec.trials;) {
        const end = done < treesKept ? Math.min(treesKept, spec.trials) : spec.trials;
        const trials = Math.max(1, Math.min(Math.max(fewest, Math.floor(wanted)), largestBatch, end - done));
        const deviceIsFree = new Promise<void>(
          (resolve) => ([older, newer] = [newer, runBatch(done, trials, newer, resolve)]),
        );
        // The first batch runs alone, to tell how large the others should be.
        await Promise.all([older, overlaps && done > 0 ? Promise.race([deviceIsFree, newer]) : newer]);
        done += trials;
      }
      await newer;
    } finally {
      await Promise.allSettled([older, newer]);
    }
    return { ...profile, submissions: backend.submissions - submittedBefore };
  }
}

async function deliver(sink: Sink, { firstTrial, trials }: Batch, built: Built[], seconds: number): Promise<void> {
  for (const { tree } of built) if (tree) await sink.tree(tree);
  await sink.trials(
    built.map(({ fields: { weight, ...rest } }, slot) => ({
      trial: firstTrial + slot,
      weight,
      seconds: seconds / trials,
      ...rest,
    })),
  );
}
