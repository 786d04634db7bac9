// The library runs here, one call at a time, so that the page always answers.
import { serve } from '../../src/channel/serve.js';
import type { Backend, Served } from './messages.js';
import { createSimulator, InputError, type ReadGraph, readGraph, type Simulator, solve, theory } from 'hoptree';

let opened: { simulator: Simulator; backend: Backend; notices: string[] } | null = null;
let graph: ReadGraph['graph'] | null = null;
/** Tells the current run's caller of the device. */
let announce: () => void;

async function closeSimulator(): Promise<void> {
  await opened?.simulator.close();
  opened = null;
}

async function simulatorOn(backend: Backend): Promise<Simulator> {
  if (opened?.backend === backend) return opened.simulator;
  await closeSimulator();
  const notices: string[] = [];
  const onNotice = (message: string): void => {
    notices.push(message.replace("backend: 'gpu'", '“Run on”'));
    announce();
  };
  opened = { simulator: await createSimulator({ backend, onNotice }), backend, notices };
  return opened.simulator;
}

const CALLS: Served = {
  theory: (problem) => Promise.resolve(theory(problem)),

  async run({ problem, keepTree }, { backend, signal, onProgress, onDevice }) {
    announce = () => void (opened && onDevice?.(opened.simulator.device, opened.notices));
    const simulator = await simulatorOn(backend);
    announce();
    try {
      return await simulator.run(problem, {
        signal,
        keepTree,
        onProgress: ({ fraction }) => onProgress?.({ fraction }),
      });
    } catch (error) {
      // After a device failure the next run starts on a fresh one.
      if (!signal.aborted && !(error instanceof InputError)) await closeSimulator();
      throw error;
    }
  },

  async read({ content, options }) {
    graph = null;
    const read = await readGraph(content, options);
    graph = read.graph;
    return { input: read.input, points: 'points' in graph ? graph.points : null, hasPrizes: 'prizes' in graph };
  },

  solve({ question, exact }, context) {
    if (!graph) throw new InputError('no graph has been read');
    if (question.diameter === undefined) return solve({ ...graph, ...question }, { ...context, exact });
    // Under a diameter bound, a file's root is one more vertex to reach.
    const { root, terminals, prizes } = graph;
    const reached = root !== null && (terminals || prizes) ? [...(terminals ?? []), root] : terminals;
    return solve({ ...graph, ...question, root: null, terminals: reached }, { ...context, exact });
  },
};

serve(
  { post: (message) => postMessage(message), listen: (hear) => addEventListener('message', ({ data }) => hear(data)) },
  CALLS,
);
