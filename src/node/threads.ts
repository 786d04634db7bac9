import { Worker } from 'node:worker_threads';
import type { Threads } from '../device/cpu/crew.js';
import { builtFile } from './package-files.js';

const OPTIONS = {
  execArgv: [],
  // A helper has next to no JavaScript, and should not reserve the address space of a thread that has.
  resourceLimits: { codeRangeSizeMb: 16, maxYoungGenerationSizeMb: 1 },
  // It prints nothing, and Node warns if many threads are piped to the process's own streams.
  stdout: true,
  stderr: true,
};

/** Node's threads, for work inside one trial. */
export function nodeThreads(count: number): Threads {
  return {
    count,
    start(workerData, onDeath) {
      const worker = new Worker(builtFile('helper.js'), { ...OPTIONS, workerData });
      worker.on('error', onDeath).on('exit', () => onDeath('it was ended from outside'));
      worker.unref();
      return () => void worker.terminate();
    },
  };
}
