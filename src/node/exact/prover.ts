import { Worker } from 'node:worker_threads';
import type { Prover } from '../../engine/solve.js';
import { shown } from '../../model/checks.js';
import { InputError, messageOf } from '../../model/errors.js';
import { UNWATCHED } from '../../model/search-watcher.js';
import { treeOfEdges } from '../../model/sparse-graph.js';
import { builtFile } from '../package-files.js';
import type { ProofMessage } from './proof.js';
import type { ProofTask } from './worker.js';

export interface ExactOptions {
  /** Tries to prove the optimum with HiGHS. */
  exact?: boolean;
  /** Seconds. When they run out, or `signal` aborts, the best tree and bound so far are returned. */
  timeLimit?: number;
  signal?: AbortSignal;
  onNotice?: (message: string) => void;
}

/** For the proof, where no time limit is given. */
const DEFAULT_SECONDS = 60;
const MOST_SECONDS = 2e6;
const PROGRESS_MILLISECONDS = 250;

export function prover({ exact, timeLimit, signal: ownSignal, onNotice }: ExactOptions): Prover | undefined {
  const seconds: unknown = timeLimit ?? DEFAULT_SECONDS;
  if (typeof seconds !== 'number' || !(seconds > 0 && seconds <= MOST_SECONDS)) {
    throw new InputError(
      `the time limit must be a positive number of seconds, at most ${MOST_SECONDS}; got ${shown(seconds)}`,
    );
  }
  if (!exact) return undefined;

  return async (task, found, { signal, watcher } = { signal: ownSignal, watcher: UNWATCHED }) => {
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
      const ticker = setInterval(
        () => watcher.progress(Math.min(1, (Date.now() - startedAt) / (deadline - startedAt))),
        PROGRESS_MILLISECONDS,
      );
      signal?.addEventListener('abort', stop);
      await new Promise((resolve) => worker.once('exit', resolve));
      clearTimeout(timer);
      clearInterval(ticker);
      signal?.removeEventListener('abort', stop);
    }
    if (signal?.aborted && Date.now() < deadline) obstacle = 'interrupted';
    if (best.lowerBound < best.weight)
      onNotice?.(`not proved: ${obstacle}; this is the best tree found, with its bound`);
    return { ...best, lowerBound: Math.min(best.lowerBound, best.weight) };
  };
}
