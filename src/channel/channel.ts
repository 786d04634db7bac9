import type { BirpcReturn } from 'birpc';
import { onAbort } from './on-abort.js';
import { connect, type FarEnd, type NearEnd, type Outline, type Port, type Service } from './protocol.js';

/** The port of a thread or process that this one has started. */
export interface Peer extends Port {
  /** Resolves with the cause when the peer has gone, for whatever reason. */
  readonly death: Promise<Error>;
  close(): Promise<void>;
}

interface Underway {
  context: Record<string, unknown>;
  fail: (error: Error) => void;
}

/** Makes calls that a peer answers with `serve`. */
export class Channel<Calls extends Service<Calls>> {
  private readonly far: BirpcReturn<FarEnd, NearEnd>;
  private readonly underway = new Map<number, Underway>();
  private lastId = 0;
  private ended: Error | null = null;

  constructor(private readonly peer: Peer) {
    this.far = connect<FarEnd, NearEnd>(peer, { callBack: (id, name, ...values) => this.callBack(id, name, values) });
    void peer.death.then((cause) => this.end(cause));
  }

  /**
   * The peer sees the context's signals abort, and can call its functions. The call rejects at once if `signal` aborts,
   * a function throws or the peer dies. Nothing is called after that, and the peer's own `signal` aborts.
   */
  async call<Name extends keyof Calls & string>(
    name: Name,
    input: Parameters<Calls[Name]>[0],
    given: Parameters<Calls[Name]>[1],
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    const { signal, ...context }: { signal?: AbortSignal; [name: string]: unknown } = given;
    signal?.throwIfAborted();
    if (this.ended) throw this.ended;
    const id = ++this.lastId;
    const outline = outlineOf(context);
    const abort = (which: string): void => void (this.ended ?? this.far.abort.asEvent(id, which));
    const answer = new Promise((resolve, reject) => {
      const fail = (error: Error): void => {
        if (this.underway.delete(id)) abort('signal');
        reject(error);
      };
      this.underway.set(id, { context, fail });
      this.far.call(id, name, input, outline).then(resolve, reject);
    });
    const releases = outline.signals.map((which) => onAbort(context[which] as AbortSignal, () => abort(which)));
    if (signal) releases.push(onAbort(signal, () => this.underway.get(id)?.fail(signal.reason as Error)));
    return answer.finally(() => {
      for (const release of releases) release();
      this.underway.delete(id);
    }) as Promise<Awaited<ReturnType<Calls[Name]>>>;
  }

  close(): Promise<void> {
    this.end(new Error('the work was cut off'));
    return this.peer.close();
  }

  private end(cause: Error): void {
    this.ended ??= cause;
    for (const { fail } of this.underway.values()) fail(this.ended);
  }

  private async callBack(id: number, name: string, values: unknown[]): Promise<unknown> {
    const call = this.underway.get(id);
    if (!call) throw new Error('the call is over');
    try {
      return await (call.context[name] as (...values: unknown[]) => unknown)(...values);
    } catch (error) {
      call.fail(error as Error);
      throw error;
    }
  }
}

function outlineOf(context: object): Outline {
  const outline: Outline = { values: {}, signals: [], callbacks: [] };
  for (const [name, member] of Object.entries(context)) {
    if (member instanceof AbortSignal) outline.signals.push(name);
    else if (typeof member === 'function') outline.callbacks.push(name);
    else outline.values[name] = member;
  }
  return outline;
}
