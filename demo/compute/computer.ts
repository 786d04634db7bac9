import { chosenBackend } from './backend.js';
import type { Backend, Calls, Progress, Reply, Request } from './messages.js';
import { type DeviceInfo, InputError } from 'hoptree';

interface CallOptions {
  /** Rejects the call at once, and frees what it holds. */
  signal: AbortSignal;
  /** Ends a `solve` early, with its best tree so far. */
  stop?: AbortSignal;
  backend?: Backend;
  onProgress?: (progress: Progress) => void;
}

type Answer = Exclude<Reply, { kind: 'device' }>;

/** The library in a worker, which is started by the first call. */
export class Computer {
  private worker: Worker | null = null;
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private lastId = 0;

  constructor(private readonly onDevice?: (device: DeviceInfo, notices: string[]) => void) {}

  call<Name extends keyof Calls>(
    name: Name,
    input: Calls[Name][0],
    { signal, stop, backend = chosenBackend(), onProgress }: CallOptions,
  ): Promise<Calls[Name][1]> {
    const id = ++this.lastId;
    const over = new AbortController();
    return new Promise<Calls[Name][1]>((resolve, reject) => {
      signal.throwIfAborted();
      const abort = (): void => {
        this.send({ kind: 'abort', id });
        reject(signal.reason as Error);
      };
      signal.addEventListener('abort', abort, { signal: over.signal });
      stop?.addEventListener('abort', () => this.send({ kind: 'stop', id }), { signal: over.signal });
      this.waiting.set(id, (answer) => {
        if (answer.kind === 'progress') onProgress?.(answer.progress);
        else if (answer.kind === 'value') resolve(answer.value as Calls[Name][1]);
        else reject(answer.isInput ? new InputError(answer.message) : new Error(answer.message));
      });
      this.send({ kind: 'call', id, name, input, backend });
      if (stop?.aborted) this.send({ kind: 'stop', id });
    }).finally(() => {
      over.abort();
      this.waiting.delete(id);
    });
  }

  private send(request: Request): void {
    (this.worker ??= this.start()).postMessage(request);
  }

  private start(): Worker {
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      if (reply.kind === 'device') this.onDevice?.(reply.device, reply.notices);
      else this.waiting.get(reply.id)?.(reply);
    };
    worker.onerror = ({ message }) => {
      worker.terminate();
      this.worker = null;
      for (const [id, answer] of this.waiting)
        answer({ kind: 'error', id, message: message || 'the worker could not start', isInput: false });
    };
    return worker;
  }
}
