import type { Profile } from '../device/kernel-runner.js';
import type { PhiloxRequest, PhiloxResult } from '../device/philox-loop.js';
import type { CavitySink, Engine, Job, Searched, SearchSink, Sink } from '../engine/engine.js';
import { type JobEvent, type Outcome, unwrap, type Work } from '../engine/job-messages.js';
import type { CavityTask, Reading } from '../estimate/cavity/task.js';
import { DeviceLostError, messageOf } from '../model/errors.js';
import type { DeviceInfo } from '../model/result.js';
import type { GraphTask } from '../solve/task.js';
import { type PageServer, passOn } from './page-server.js';
import type { PageApi } from './page.js';

/** Another process, which has loaded page.ts. */
export interface PageHost {
  call<Name extends keyof PageApi>(
    name: Name,
    ...values: Parameters<PageApi[Name]>
  ): Promise<Awaited<ReturnType<PageApi[Name]>>>;
  /** Rejects when the process or its page dies. */
  readonly death: Promise<never>;
  /** Set by the engine. The host calls it with what the page gives to `tellDriver`, if it offers that. */
  onProgress?: (text: string) => void;
  close(): Promise<void>;
}

const ignore = (): void => undefined;

/** Runs jobs on WebGPU in a page. */
export class PageEngine implements Engine {
  private interrupt: ((error: Error) => void) | null = null;
  private jobNumber = 0;

  constructor(
    readonly device: DeviceInfo,
    private readonly host: PageHost,
    private readonly server: PageServer,
  ) {
    host.death.catch((error: Error) => this.interrupt?.(error));
    host.onProgress = (text) => this.hear(text);
  }

  execute(job: Job, sink: Sink): Promise<Profile> {
    return this.perform({ job }, sink);
  }

  search(task: GraphTask, { signal, deadline, standing }: SearchSink = {}): Promise<Searched> {
    return this.perform({ task, deadline }, { signal, standing, progress: ignore, trials: ignore, tree: ignore });
  }

  evolve(cavity: CavityTask, sink: CavitySink): Promise<Reading[]> {
    return this.perform({ cavity }, { ...sink, trials: ignore, tree: ignore });
  }

  async philox(request: PhiloxRequest): Promise<PhiloxResult> {
    return unwrap(await this.answerTo(this.host.call('philox', request)));
  }

  async close(): Promise<void> {
    await this.host.close();
    this.server.close();
  }

  private async perform<Value>(work: Work, sink: Sink): Promise<Value> {
    sink.signal?.throwIfAborted();
    const abort = (): void => void this.host.call('abort').catch(() => undefined);
    const sinkErrors: unknown[] = [];
    const failed = (error: unknown): void => {
      sinkErrors.push(error);
      abort();
    };
    sink.signal?.addEventListener('abort', abort);
    try {
      const outcome = await new Promise<Outcome<unknown>>((ended, reject) => {
        this.interrupt = reject;
        this.server.receiver = { work, sink, ended, failed };
        this.answerTo(this.host.call('start', ++this.jobNumber)).catch(reject);
      });
      if (sinkErrors.length > 0) throw sinkErrors[0];
      sink.signal?.throwIfAborted();
      return unwrap(outcome) as Value;
    } finally {
      sink.signal?.removeEventListener('abort', abort);
      this.server.receiver = this.interrupt = null;
    }
  }

  private hear(text: string): void {
    const { jobNumber, event } = JSON.parse(text) as { jobNumber: number; event: JobEvent };
    const { receiver } = this.server;
    // It comes by another way than the job's outcome, which may have overtaken it.
    if (receiver && jobNumber === this.jobNumber)
      passOn(event, receiver.sink).catch((error: unknown) => receiver.failed(error));
  }

  private answerTo<Value>(call: Promise<Value>): Promise<Value> {
    const answered = call.catch((error: unknown) => {
      throw new DeviceLostError(`the browser stopped answering (${messageOf(error)})`);
    });
    return Promise.race([this.host.death, answered]);
  }
}

/** Has the page ask for its device. */
export async function openPageDevice(host: PageHost): Promise<DeviceInfo> {
  return unwrap(await Promise.race([host.death, host.call('open', Boolean(process.env.HOPTREE_HARDWARE_SHADERS))]));
}
