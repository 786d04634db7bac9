// The library runs here, one call at a time, so that the page always answers.
import type { Backend, Calls, Progress, Reply, Request } from './messages.js';
import { createSimulator, InputError, type ReadGraph, readGraph, type Simulator, solve, theory } from 'hoptree';

interface Context {
  backend: Backend;
  signal: AbortSignal;
  stop: AbortSignal;
  onProgress: (progress: Progress) => void;
}

const underWay = new Map<number, Record<'abort' | 'stop', AbortController>>();
let opened: { simulator: Simulator; backend: Backend } | null = null;
let graph: ReadGraph['graph'] | null = null;
let lastCall = Promise.resolve();

const reply = (message: Reply): void => postMessage(message);

async function closeSimulator(): Promise<void> {
  await opened?.simulator.close();
  opened = null;
}

async function simulatorOn(backend: Backend): Promise<Simulator> {
  if (opened?.backend === backend) return opened.simulator;
  await closeSimulator();
  const notices: string[] = [];
  const announce = (): void => void (opened && reply({ kind: 'device', device: opened.simulator.device, notices }));
  const onNotice = (message: string): void => {
    notices.push(message.replace("backend: 'gpu'", '“Run on”'));
    announce();
  };
  opened = { simulator: await createSimulator({ backend, onNotice }), backend };
  announce();
  return opened.simulator;
}

const CALLS: { [Name in keyof Calls]: (input: Calls[Name][0], context: Context) => Promise<Calls[Name][1]> } = {
  theory: (problem) => Promise.resolve(theory(problem)),

  async run({ problem, keepTree }, { backend, signal, onProgress }) {
    const simulator = await simulatorOn(backend);
    return simulator.run(problem, { signal, keepTree, onProgress: ({ fraction }) => onProgress({ fraction }) });
  },

  async read({ content, options }) {
    graph = null;
    const read = await readGraph(content, options);
    graph = read.graph;
    return { input: read.input, points: 'points' in graph ? graph.points : null };
  },

  solve(bound, options) {
    if (!graph) throw new InputError('no graph has been read');
    const { root, terminals } = graph;
    if ('depth' in bound) return solve({ ...graph, depth: bound.depth, root: bound.root ?? root }, options);
    // Under a diameter bound, a file's root is one more vertex to reach.
    const reached = terminals && root !== null ? [...terminals, root] : terminals;
    return solve({ ...graph, ...bound, root: null, terminals: reached }, options);
  },
};

async function serve({ id, name, input, backend }: Request & { kind: 'call' }): Promise<void> {
  const { abort, stop } = underWay.get(id)!;
  const onProgress = (progress: Progress): void => reply({ kind: 'progress', id, progress });
  try {
    abort.signal.throwIfAborted();
    const value = await CALLS[name](input as never, { backend, signal: abort.signal, stop: stop.signal, onProgress });
    reply({ kind: 'value', id, value });
  } catch (error) {
    if (abort.signal.aborted) return;
    const isInput = error instanceof InputError;
    reply({ kind: 'error', id, message: error instanceof Error ? error.message : String(error), isInput });
    // After a device failure the next run starts on a fresh one.
    if (!isInput) await closeSimulator();
  } finally {
    underWay.delete(id);
  }
}

addEventListener('message', ({ data: request }: MessageEvent<Request>) => {
  if (request.kind !== 'call') return underWay.get(request.id)?.[request.kind].abort();
  underWay.set(request.id, { abort: new AbortController(), stop: new AbortController() });
  lastCall = lastCall.then(() => serve(request));
});
