import { connect, type FarEnd, type NearEnd, type Port, type Service } from './protocol.js';

/**
 * Answers a `Channel`'s calls, one at a time. The `awaited` callbacks resolve with the caller's answer, so a slow
 * caller holds the work back. The others are only told, and no answer wakes this end.
 */
export function serve<Calls extends Service<Calls>>(port: Port, calls: Calls, awaited: string[] = []): void {
  const aborters = new Map<number, Record<string, AbortController>>();
  let lastTurn: Promise<unknown> = Promise.resolve();

  function callback(id: number, name: string): (...values: unknown[]) => unknown {
    if (awaited.includes(name)) return (...values) => near.callBack(id, name, ...values);
    return (...values) => void near.callBack.asEvent(id, name, ...values);
  }

  const near = connect<NearEnd, FarEnd>(port, {
    call(id, name, input, { values: context, signals, callbacks }) {
      const own = Object.fromEntries(['signal', ...signals].map((each) => [each, new AbortController()]));
      aborters.set(id, own);
      for (const each in own) context[each] = own[each].signal;
      for (const each of callbacks) context[each] = callback(id, each);
      const turn = lastTurn.then(() => {
        own.signal.signal.throwIfAborted();
        return calls[name as keyof Calls](input as never, context as never);
      });
      lastTurn = Promise.allSettled([turn]).then(() => aborters.delete(id));
      return turn;
    },
    abort: (id, signal) => aborters.get(id)?.[signal].abort(),
  });
}
