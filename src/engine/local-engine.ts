// The engine that does the work: it cuts a job into batches of trials, and builds each on one backend.
import type { Backend } from '../device/backend.js';
import { type Profile, Runner } from '../device/kernel-runner.js';
import { Pacer } from '../device/pacer.js';
import { type PhiloxRequest, type PhiloxResult, runPhiloxLoop } from '../device/philox-loop.js';
import type { Batch, Built } from '../graphs/trial-batch.js';
import { type Weigh, weigher } from '../model/laws.js';
import type { DeviceInfo } from '../model/result.js';
import type { Spec, TreeKind } from '../model/spec.js';
import { buildBestTrees } from '../optimiser/best.js';
import type { GraphTask } from '../optimiser/graph-problem.js';
import { searchGraph } from '../optimiser/search-graph.js';
import { trialCost } from '../plan/cost.js';
import { checkSize } from '../plan/footprint.js';
import { buildGreedyTrees } from '../trees/greedy/greedy.js';
import { buildSplicedTrees } from '../trees/spliced/spliced.js';
import { buildUnboundedTrees } from '../trees/steiner/unbounded.js';
import type { Engine, Job, Searched, Sink } from './engine.js';

const BUILDERS: Record<TreeKind, (batch: Batch) => Promise<Built[]>> = {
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

  async execute({ spec, treesKept, tuning }: Job, sink: Sink): Promise<Profile> {
    const maxBufferWords = Math.min(this.backend.maxBufferWords, tuning.maxBufferWords ?? Infinity);
    checkSize(spec, treesKept > 0, { bindingBytes: 4 * maxBufferWords });
    const cost = trialCost(spec, treesKept > 0);
    const batchVertices = Math.min(BATCH_VERTICES, maxBufferWords);
    const largestBatch = Math.min(tuning.mostTrialsPerBatch ?? MOST_BATCH_TRIALS, Math.floor(batchVertices / spec.n));
    let done = 0;
    let trials = 0;
    let spent = 0;
    const onWork = (work: number): void => sink.progress(done + Math.min(0.98 * trials, (spent += work) / cost));
    const runner = new Runner(this.backend, this.pacer, { signal: sink.signal, profiling: tuning.profiling, onWork });
    const shared = { spec, weigh: weighFor(spec, sink), runner, maxBufferWords, tuning };

    for (let wanted = FIRST_BATCH_COST / cost; done < spec.trials; done += trials) {
      const keepTrees = done < treesKept;
      const end = keepTrees ? Math.min(treesKept, spec.trials) : spec.trials;
      trials = Math.max(1, Math.min(Math.floor(wanted), largestBatch, end - done));
      spent = 0;
      const firstTrial = spec.firstTrial + done;
      const startedAt = runner.now();
      const built = await BUILDERS[spec.tree]({ ...shared, firstTrial, trials, keepTrees }).finally(() =>
        runner.releaseAll(),
      );
      const seconds = runner.now() - startedAt;
      for (const { tree } of built) if (tree) await sink.tree(tree);
      await sink.trials(
        built.map(({ fields: { weight, ...rest } }, slot) => ({
          trial: firstTrial + slot,
          weight,
          seconds: seconds / trials,
          ...rest,
        })),
      );
      sink.progress(done + trials);
      wanted = trials * Math.min(8, BATCH_SECONDS / Math.max(seconds, 1e-6));
    }
    return runner.profile;
  }

  async search(task: GraphTask, signal?: AbortSignal): Promise<Searched> {
    const runner = new Runner(this.backend, this.pacer, { signal });
    const startedAt = runner.now();
    const found = await searchGraph(runner, task).finally(() => runner.releaseAll());
    return { found, seconds: runner.now() - startedAt };
  }

  philox(request: PhiloxRequest): Promise<PhiloxResult> {
    return runPhiloxLoop(new Runner(this.backend, this.pacer), request);
  }

  close(): Promise<void> {
    this.backend.close();
    return Promise.resolve();
  }
}
