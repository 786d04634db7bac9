import { Worker } from 'node:worker_threads';
import { Channel } from '../channel/channel.js';
import { CpuBackend } from '../device/cpu/backend.js';
import type { Profile } from '../device/kernel-runner.js';
import type { PhiloxRequest, PhiloxResult } from '../device/philox-loop.js';
import { type CavitySink, type Engine, type Job, type Searched, type SearchSink, type Sink } from '../engine/engine.js';
import { LocalEngine } from '../engine/local-engine.js';
import { RemoteEngine } from '../engine/remote-engine.js';
import { type CavityTask, costOf, type Reading } from '../estimate/cavity/task.js';
import type { DeviceInfo } from '../model/result.js';
import { trialCost } from '../plan/cost.js';
import { bytesPerVertex } from '../plan/footprint.js';
import { sharesOf, splitThreads } from '../plan/sharing.js';
import type { GraphTask } from '../solve/task.js';
import { builtFile } from './package-files.js';
import { threadPeer } from './thread-port.js';
import { nodeThreads } from './threads.js';

/** In the pacer's units. A thread takes about this long to start, and this much work at a time. */
const SHARE_COST = 1e7;
/** A search of this many vertices or edges has steps too long to wait for, so it gets a thread that can be stopped. */
const LONG_SEARCH = { vertices: 20_000, edges: 2000 };

/** Hands a tree or some trials to the sink. */
type Delivery = () => void | Promise<void>;

/** The CPU backend, with trials spread over worker threads. Threads that get no trial help with one. */
export class ThreadEngine implements Engine {
  readonly device: DeviceInfo;
  private readonly local: LocalEngine;
  private readonly workers: Engine[] = [];
  private threadsPerWorker = 1;

  constructor(
    private readonly threads: number,
    private readonly memoryBytes: number,
  ) {
    this.local = new LocalEngine(new CpuBackend(nodeThreads(threads)));
    this.device = this.local.device;
  }

  async execute(job: Job, sink: Sink): Promise<Profile | null> {
    const { spec } = job;
    const keepTree = job.treesKept > 0;
    const shareSize = Math.ceil(SHARE_COST / trialCost(spec, keepTree));
    const affordable = Math.floor(this.memoryBytes / (spec.n * bytesPerVertex(spec, keepTree)));
    const pieces = Math.ceil(spec.trials / shareSize);
    const { atOnce } = splitThreads(this.threads, pieces, affordable, sharesOf(spec, keepTree));
    const wantsThread = atOnce > 1 || (spec.tree === 'best' && spec.n >= LONG_SEARCH.vertices && sink.standing);
    // A caller's function cannot be sent to another thread.
    if (!wantsThread || spec.weights === 'custom' || job.tuning.profiling) return this.local.execute(job, sink);
    await this.spread(job, sink, atOnce, shareSize);
    return null;
  }

  async search(task: GraphTask, sink: SearchSink = {}): Promise<Searched> {
    if (!sink.signal || task.edges.low.length < LONG_SEARCH.edges) return this.local.search(task, sink);
    const [searched] = await this.onWorkers(1, (worker) => worker.search(task, sink));
    return searched;
  }

  async evolve(cavity: CavityTask, sink: CavitySink): Promise<Reading[]> {
    const threads = Math.min(this.threads, cavity.populations, Math.ceil(costOf(cavity) / SHARE_COST));
    if (threads < 2) return this.local.evolve(cavity, sink);
    const done = new Array<number>(cavity.populations).fill(0);
    const readings: Reading[] = [];
    let assigned = 0;
    await this.onWorkers(threads, async (worker) => {
      for (let index: number; (index = assigned++) < cavity.populations;) {
        const one = { ...cavity, firstPopulation: cavity.firstPopulation + index, populations: 1 };
        const progress = (fraction: number): void => {
          done[index] = fraction;
          sink.progress(done.reduce((sum, part) => sum + part));
        };
        [readings[index]] = await worker.evolve(one, { signal: sink.signal, progress });
        progress(1);
      }
    });
    return readings;
  }

  philox(request: PhiloxRequest): Promise<PhiloxResult> {
    return this.local.philox(request);
  }

  async close(): Promise<void> {
    await Promise.all([this.local.close(), this.endWorkers()]);
  }

  private async endWorkers(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.close()));
  }

  private startWorker(): Engine {
    const worker = new Worker(builtFile('worker.js'), { execArgv: [], workerData: this.threadsPerWorker });
    return new RemoteEngine(new Channel(threadPeer(worker)), this.device);
  }

  /** If one worker fails or is aborted, all are ended, since a thread in a long step hears nothing. */
  private async onWorkers<Value>(
    count: number,
    work: (worker: Engine, index: number) => Promise<Value>,
  ): Promise<Value[]> {
    const threadsPerWorker = Math.floor(this.threads / count);
    if (threadsPerWorker !== this.threadsPerWorker) await this.endWorkers();
    this.threadsPerWorker = threadsPerWorker;
    while (this.workers.length < count) this.workers.push(this.startWorker());
    try {
      return await Promise.all(this.workers.slice(0, count).map(work));
    } catch (error) {
      await this.endWorkers();
      throw error;
    }
  }

  private async spread(
    { spec, treesKept, tuning }: Job,
    sink: Sink,
    threads: number,
    shareSize: number,
  ): Promise<void> {
    const underway = new Array<number>(threads).fill(0);
    const waiting = new Map<number, Delivery[]>();
    let assigned = 0;
    let finished = 0;
    let delivered = 0;

    // Shares finish in any order, but the sink takes trials in order.
    const deliver = async (): Promise<void> => {
      for (let output; (output = waiting.get(delivered)); delivered += shareSize) {
        waiting.delete(delivered);
        for (const delivery of output) await delivery();
      }
    };

    await this.onWorkers(threads, async (worker, index) => {
      while (assigned < spec.trials) {
        const first = assigned;
        const trials = Math.min(shareSize, spec.trials - first);
        assigned += trials;
        const share: Job = {
          spec: { ...spec, firstTrial: spec.firstTrial + first, trials },
          treesKept: Math.max(0, treesKept - first),
          tuning,
        };
        const output: Delivery[] = [];
        await worker.execute(share, {
          signal: sink.signal,
          standing: sink.standing,
          progress(done) {
            underway[index] = done;
            sink.progress(underway.reduce((sum, part) => sum + part, finished));
          },
          tree: (tree) => void output.push(() => sink.tree(tree)),
          trials: (batch) => void output.push(() => sink.trials(batch)),
        });
        underway[index] = 0;
        finished += trials;
        waiting.set(first, output);
        await deliver();
        sink.progress(finished);
      }
    });
  }
}
