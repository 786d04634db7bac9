import { Worker } from 'node:worker_threads';
import type { Prover } from '../../engine/solve.js';
import { shown } from '../../model/checks.js';
import { InputError, messageOf } from '../../model/errors.js';
import { builtFile } from '../package-files.js';
import type { ProofMessage, ProofTask } from './worker.js';

export interface ExactOptions {
  /** Tries to prove the optimum with HiGHS. */
  exact?: boolean;
  /** Seconds for the proof. When they run out, or `signal` aborts it, the best tree and bound so far are returned. Default: 60. */
  timeLimit?: number;
  signal?: AbortSignal;
  onNotice?: (message: string) => void;
}

const DEFAULT_SECONDS = 60;
const MOST_SECONDS = 2e6;
/** HiGHS looks at its clock only now and then. */
const GRACE_MILLISECONDS = 2000;

export function prover({ exact, timeLimit, signal, onNotice }: ExactOptions): Prover | undefined {
  const seconds: unknown = timeLimit ?? DEFAULT_SECONDS;
  if (typeof seconds !== 'number' || !(seconds > 0 && seconds <= MOST_SECONDS)) {
    throw new InputError(
      `the time limit must be a positive number of seconds, at most ${MOST_SECONDS}; got ${shown(seconds)}`,
    );
  }
  if (!exact && timeLimit !== undefined) throw new InputError('a time limit applies only with exact');
  if (!exact) return undefined;

  return async (task, found) => {
    const worker = new Worker(builtFile('exact-worker.js'), {
      execArgv: [],
      workerData: { task, found, deadline: Date.now() + 1000 * seconds } satisfies ProofTask,
    });
    let best = found;
    let obstacle = `the time limit of ${seconds} s ran out`;
    const stop = (): void => void worker.terminate();
    const timer = setTimeout(stop, 1000 * seconds + GRACE_MILLISECONDS);
    signal?.addEventListener('abort', stop);
    worker.on('error', (error) => (obstacle = `HiGHS failed (${messageOf(error)})`));
    worker.on('message', (message: ProofMessage) => {
      if (message === 'too large') obstacle = 'the problem is too large for HiGHS';
      else best = message;
    });
    await new Promise((resolve) => worker.once('exit', resolve));
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
    if (best.lowerBound < best.weight)
      onNotice?.(
        `not proved: ${signal?.aborted ? 'interrupted' : obstacle}; this is the best tree found, with its bound`,
      );
    return best;
  };
}
