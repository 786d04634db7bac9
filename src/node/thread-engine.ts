import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { CpuBackend } from '../device/cpu/backend.js';
import type { Profile } from '../device/kernel-runner.js';
import type { PhiloxRequest, PhiloxResult } from '../device/philox-loop.js';
import { type CavitySink, type Engine, type Job, type Searched, type SearchSink, type Sink } from '../engine/engine.js';
import { unwrap, type Work } from '../engine/job-messages.js';
import { LocalEngine } from '../engine/local-engine.js';
import { type CavityTask, costOf, type Reading } from '../estimate/cavity/task.js';
import { MORE_HEAP } from '../model/checks.js';
import { DeviceError } from '../model/errors.js';
import type { DeviceInfo } from '../model/result.js';
import { trialCost } from '../plan/cost.js';
import { bytesPerVertex } from '../plan/footprint.js';
import type { GraphTask } from '../solve/task.js';
import { builtFile } from './package-files.js';
import type { WorkerMessage } from './worker.js';

/** In the pacer's units. A thread takes about this long to start, and this much work at a time. */
const SHARE_COST = 1e7;
/** A search of this many vertices or edges has steps too long to wait for, so it gets a thread that can be stopped. */
const LONG_SEARCH = { vertices: 20_000, edges: 2000 };

/** What a worker says about one piece of work, up to its outcome. */
async function* messagesAbout(work: Work, worker: Worker, signal?: AbortSignal): AsyncGenerator<WorkerMessage> {
  worker.postMessage(work);
  try {
    for await (const [message] of on(worker, 'message', { signal }) as AsyncIterable<[WorkerMessage]>) {
      yield message;
      if ('outcome' in message) return;
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw new DeviceError(`the work needs ${MORE_HEAP}`);
  }
}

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
    const wantsThread = threads > 1 || (spec.tree === 'best' && spec.n >= LONG_SEARCH.vertices && sink.standing);
    // A caller's function cannot be sent to another thread.
    if (!wantsThread || spec.weights === 'custom' || job.tuning.profiling) return this.local.execute(job, sink);
    try {
      await this.spread(job, sink, Math.max(1, threads), shareSize);
      return null;
    } catch (error) {
      await this.close();
      sink.signal?.throwIfAborted();
      throw error;
    }
  }

  async search(task: GraphTask, sink: SearchSink = {}): Promise<Searched> {
    const { signal, deadline, standing } = sink;
    if (!signal || task.edges.low.length < LONG_SEARCH.edges) return this.local.search(task, sink);
    try {
      for await (const message of messagesAbout({ task, deadline }, this.started(1)[0], signal)) {
        if ('outcome' in message) return unwrap(message.outcome) as Searched;
        if ('standing' in message) standing?.(message.standing);
      }
      throw new Error('internal error: the search ended with no outcome');
    } catch (error) {
      await this.close();
      signal.throwIfAborted();
      throw error;
    }
  }

  async evolve(cavity: CavityTask, sink: CavitySink): Promise<Reading[]> {
    const threads = Math.min(this.threads, cavity.populations, Math.ceil(costOf(cavity) / SHARE_COST));
    if (threads < 2) return this.local.evolve(cavity, sink);
    const done = new Array<number>(cavity.populations).fill(0);
    const readings: Reading[] = [];
    let assigned = 0;
    const work = async (worker: Worker): Promise<void> => {
      for (let index; (index = assigned++) < cavity.populations;) {
        const one = { ...cavity, firstPopulation: cavity.firstPopulation + index, populations: 1 };
        for await (const message of messagesAbout({ cavity: one }, worker, sink.signal)) {
          if ('outcome' in message) [readings[index]] = unwrap(message.outcome) as Reading[];
          done[index] = 'progress' in message ? message.progress : 1;
          sink.progress(done.reduce((sum, part) => sum + part));
        }
      }
    };
    await Promise.all(this.started(threads).map(work)).catch(async (error: unknown) => {
      await this.close();
      sink.signal?.throwIfAborted();
      throw error;
    });
    return readings;
  }

  philox(request: PhiloxRequest): Promise<PhiloxResult> {
    return this.local.philox(request);
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }

  private started(threads: number): Worker[] {
    while (this.workers.length < threads) this.workers.push(new Worker(builtFile('worker.js'), { execArgv: [] }));
    return this.workers.slice(0, threads);
  }

  private async spread(
    { spec, treesKept, tuning }: Job,
    sink: Sink,
    threads: number,
    shareSize: number,
  ): Promise<void> {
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
        for await (const message of messagesAbout({ job: share }, worker, signal)) {
          if ('outcome' in message) unwrap(message.outcome);
          else if ('progress' in message) underway[index] = message.progress;
          else if ('standing' in message) sink.standing?.(message.standing, message.trial);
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

    await Promise.all(this.started(threads).map(work)).finally(() => failure.abort());
  }
}
