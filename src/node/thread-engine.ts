import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { CpuBackend } from '../device/cpu/backend.js';
import type { Profile } from '../device/kernel-runner.js';
import type { PhiloxRequest, PhiloxResult } from '../device/philox-loop.js';
import { type Engine, type Job, type Searched, type Sink } from '../engine/engine.js';
import { unwrap } from '../engine/job-messages.js';
import { LocalEngine } from '../engine/local-engine.js';
import type { DeviceInfo } from '../model/result.js';
import type { GraphTask } from '../optimiser/graph-problem.js';
import { trialCost } from '../plan/cost.js';
import { bytesPerVertex } from '../plan/footprint.js';
import { builtFile } from './package-files.js';
import type { WorkerMessage } from './worker.js';

/** In the pacer's units. A thread takes about this long to start, and this much work at a time. */
const SHARE_COST = 1e7;

/** The CPU backend, with trials spread over worker threads. */
export class ThreadEngine implements Engine {
  private readonly local = new LocalEngine(new CpuBackend());
  readonly device: DeviceInfo = this.local.device;
  private workers: Worker[] = [];

  constructor(
    private readonly threads: number,
    private readonly memoryBytes: number,
  ) {}

  async execute(job: Job, sink: Sink): Promise<Profile | null> {
    const { spec } = job;
    const keepTree = job.treesKept > 0;
    const shareSize = Math.ceil(SHARE_COST / trialCost(spec, keepTree));
    const affordable = Math.floor(this.memoryBytes / (spec.n * bytesPerVertex(spec, keepTree)));
    const threads = Math.min(this.threads, affordable, Math.ceil(spec.trials / shareSize));
    // A caller's function cannot be sent to another thread.
    if (threads < 2 || spec.weights === 'custom' || job.tuning.profiling) return this.local.execute(job, sink);
    try {
      await this.spread(job, sink, threads, shareSize);
      return null;
    } catch (error) {
      await this.close();
      sink.signal?.throwIfAborted();
      throw error;
    }
  }

  search(task: GraphTask, signal?: AbortSignal): Promise<Searched> {
    return this.local.search(task, signal);
  }

  philox(request: PhiloxRequest): Promise<PhiloxResult> {
    return this.local.philox(request);
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }

  private async spread(
    { spec, treesKept, tuning }: Job,
    sink: Sink,
    threads: number,
    shareSize: number,
  ): Promise<void> {
    while (this.workers.length < threads) this.workers.push(new Worker(builtFile('worker.js'), { execArgv: [] }));
    const underway = new Array<number>(threads).fill(0);
    const waiting = new Map<number, WorkerMessage[]>();
    const failure = new AbortController();
    const signal = AbortSignal.any([failure.signal, ...(sink.signal ? [sink.signal] : [])]);
    let assigned = 0;
    let finished = 0;
    let delivered = 0;

    // Shares finish in any order, but the sink takes trials in order.
    const deliver = async (): Promise<void> => {
      for (let output; (output = waiting.get(delivered)); delivered += shareSize) {
        waiting.delete(delivered);
        for (const message of output) {
          if ('tree' in message) await sink.tree(message.tree);
          else if ('trials' in message) await sink.trials(message.trials);
        }
      }
    };

    const work = async (worker: Worker, index: number): Promise<void> => {
      while (assigned < spec.trials) {
        const first = assigned;
        const trials = Math.min(shareSize, spec.trials - first);
        assigned += trials;
        const share: Job = {
          spec: { ...spec, firstTrial: spec.firstTrial + first, trials },
          treesKept: Math.max(0, treesKept - first),
          tuning,
        };
        const output: WorkerMessage[] = [];
        worker.postMessage(share);
        for await (const [message] of on(worker, 'message', { signal }) as AsyncIterable<[WorkerMessage]>) {
          if ('outcome' in message) {
            unwrap(message.outcome);
            break;
          }
          if ('progress' in message) underway[index] = message.progress;
          else output.push(message);
          sink.progress(underway.reduce((sum, part) => sum + part, finished));
        }
        underway[index] = 0;
        finished += trials;
        waiting.set(first, output);
        await deliver();
        sink.progress(finished);
      }
    };

    await Promise.all(this.workers.slice(0, threads).map(work)).finally(() => failure.abort());
  }
}
