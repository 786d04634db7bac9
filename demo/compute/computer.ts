import { Channel } from '../../src/channel/channel.js';
import { chosenBackend } from './backend.js';
import type { Calls, Context, Served } from './messages.js';

type CallOptions = Pick<Context, 'signal' | 'stop' | 'onProgress' | 'onNotice'> & Partial<Pick<Context, 'backend'>>;

/** The library in a worker, which is started by the first call, and again by the first after it has failed. */
export class Computer {
  private channel: Channel<Served> | null = null;

  constructor(private readonly onDevice?: Context['onDevice']) {}

  call<Name extends keyof Calls>(
    name: Name,
    input: Calls[Name][0],
    { backend = chosenBackend(), ...options }: CallOptions,
  ): Promise<Calls[Name][1]> {
    this.channel ??= this.start();
    return this.channel.call(name, input, { ...options, backend, onDevice: this.onDevice });
  }

  private start(): Channel<Served> {
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    const close = (): Promise<void> => Promise.resolve(worker.terminate());
    return new Channel({
      post: (message) => worker.postMessage(message),
      listen: (hear) => worker.addEventListener('message', ({ data }) => hear(data)),
      death: new Promise((resolve) => {
        worker.onerror = ({ message }) => {
          this.channel = null;
          void close();
          resolve(new Error(message || 'the worker could not start'));
        };
      }),
      close,
    });
  }
}
