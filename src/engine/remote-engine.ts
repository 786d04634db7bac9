// An engine in a page or a thread, and its stand-in here.
import type { Channel } from '../channel/channel.js';
import { moving, type Port } from '../channel/protocol.js';
import { serve } from '../channel/serve.js';
import type { Profile } from '../device/kernel-runner.js';
import type { PhiloxRequest, PhiloxResult } from '../device/philox-loop.js';
import type { CavityTask, Reading } from '../estimate/cavity/task.js';
import type { Weigh } from '../model/laws.js';
import type { DeviceInfo } from '../model/result.js';
import type { GraphTask } from '../solve/task.js';
import type { CavitySink, Engine, Job, Searched, SearchSink, Sink } from './engine.js';

/** Draws cannot be weighed in place from afar, so they come back. */
type RemoteSink = Omit<Sink, 'weigh'> & { weighed?: (...values: Parameters<Weigh>) => Promise<Float64Array> };

export interface EngineCalls extends Pick<Engine, 'search' | 'evolve'> {
  device(input: null, context: object): Promise<DeviceInfo>;
  execute(job: Job, sink: RemoteSink): Promise<Profile | null>;
  philox(request: PhiloxRequest, context: object): Promise<PhiloxResult>;
}

export class RemoteEngine implements Engine {
  constructor(
    private readonly channel: Channel<EngineCalls>,
    readonly device: DeviceInfo,
  ) {}

  execute(job: Job, { weigh, ...sink }: Sink): Promise<Profile | null> {
    const weighed: RemoteSink['weighed'] = async (draws, scale) => {
      await weigh?.(draws, scale);
      return draws;
    };
    return this.channel.call('execute', job, { ...sink, weighed: weigh && weighed });
  }

  search(task: GraphTask, sink: SearchSink = {}): Promise<Searched> {
    return this.channel.call('search', task, sink);
  }

  evolve(cavity: CavityTask, sink: CavitySink): Promise<Reading[]> {
    return this.channel.call('evolve', cavity, sink);
  }

  philox(request: PhiloxRequest): Promise<PhiloxResult> {
    return this.channel.call('philox', request, {});
  }

  close(): Promise<void> {
    return this.channel.close();
  }
}

/** A report costs the host time, so the gap grows with the job. */
const MILLISECONDS_BETWEEN_REPORTS = { least: 100, most: 1000 };

/** A sink whose `progress` sends no more than a person can follow. */
function throttled<Given extends CavitySink>(sink: Given): Given {
  const startedAt = performance.now();
  const { least, most } = MILLISECONDS_BETWEEN_REPORTS;
  let sentAt = -Infinity;
  const progress = (done: number): void => {
    if (performance.now() - sentAt < Math.min(most, Math.max(least, (sentAt - startedAt) / 3))) return;
    sentAt = performance.now();
    sink.progress(done);
  };
  return { ...sink, progress };
}

/** The far end of a `RemoteEngine`. A job waits for the caller to take each piece of the `awaited` output. */
export function serveEngine(port: Port, opening: Engine | Promise<Engine>, awaited: ('trials' | 'tree')[] = []): void {
  const engine = Promise.resolve(opening);
  // If it cannot be opened, every call says why.
  engine.catch(() => undefined);
  const calls: EngineCalls = {
    device: async () => (await engine).device,
    execute: async (job, { weighed, ...sink }) =>
      (await engine).execute(job, {
        ...throttled(sink),
        tree: (tree) => sink.tree(moving(tree, [tree.parent.buffer, tree.weight.buffer])),
        weigh: weighed && (async (draws, scale) => draws.set(await weighed(draws, scale))),
      }),
    search: async (task, sink) => (await engine).search(task, sink),
    evolve: async (cavity, sink) => (await engine).evolve(cavity, throttled(sink)),
    philox: async (request) => (await engine).philox(request),
  };
  serve(port, calls, ['weighed', ...awaited]);
}
