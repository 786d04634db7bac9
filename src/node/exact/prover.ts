import { Worker } from 'node:worker_threads';
import type { Prover } from '../../engine/solve.js';
import { messageOf } from '../../model/errors.js';
import { UNWATCHED } from '../../model/search-watcher.js';
import { treeOfEdges } from '../../model/sparse-graph.js';
import { builtFile } from '../package-files.js';
import type { ProofMessage } from './proof.js';
import type { ProofTask } from './worker.js';

export interface ExactOptions {
  /** Tries to prove the optimum with HiGHS. */
  exact?: boolean;
  timeLimit?: number;
  onNotice?: (message: string) => void;
}

/** For the proof, where no time limit is given. */
const DEFAULT_SECONDS = 60;
const CLOCK_SLACK_MILLISECONDS = 20;

export function prover({ exact, timeLimit, onNotice }: ExactOptions): Prover | undefined {
  const seconds = timeLimit ?? DEFAULT_SECONDS;
  if (!exact) return undefined;

  return async (task, found, { signal, watcher } = { watcher: UNWATCHED }) => {
    const startedAt = Date.now();
    const deadline = watcher.deadline < Infinity ? watcher.deadline : startedAt + 1000 * seconds;
    const best = { ...found };
    let obstacle = `the time limit of ${seconds} s ran out`;
    if (!signal?.aborted && startedAt < deadline) {
      const worker = new Worker(builtFile('exact-worker.js'), {
        execArgv: [],
        workerData: { task, found } satisfies ProofTask,
      });
      worker.on('error', (error) => (obstacle = `HiGHS failed (${messageOf(error)})`));
      worker.on('message', (message: ProofMessage) => {
        if ('obstacle' in message) obstacle = message.obstacle;
        else if ('lowerBound' in message)
          watcher.bound((best.lowerBound = Math.max(best.lowerBound, message.lowerBound)));
        else {
          Object.assign(best, message);
          watcher.tree(message.weight, () => treeOfEdges(task.edges, message.edges));
        }
      });
      // HiGHS can go many seconds without a look at its clock. It reports as it goes, so it is simply cut off.
      const stop = (): void => void worker.terminate();
      const timer = setTimeout(stop, deadline - startedAt);
      signal?.addEventListener('abort', stop);
      await new Promise((resolve) => worker.once('exit', resolve));
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
    }
    // A timer may fire a moment before the clock shows its time.
    if (signal?.aborted && Date.now() < deadline - CLOCK_SLACK_MILLISECONDS) obstacle = 'interrupted';
    if (best.lowerBound < best.weight)
      onNotice?.(`not proved: ${obstacle}; this is the best tree found, with its bound`);
    return { ...best, lowerBound: Math.min(best.lowerBound, best.weight) };
  };
}
