// HiGHS blocks its thread, so it has its own.
import { parentPort, workerData } from 'node:worker_threads';
import loadHighs from 'highs';
import type { GraphTask } from '../../optimiser/instance/graph-problem.js';
import type { Solution } from '../../optimiser/instance/instance.js';
import { type ProofMessage, Proof } from './proof.js';

export interface ProofTask {
  task: GraphTask;
  found: Solution & { lowerBound: number };
}

const { task, found } = workerData as ProofTask;
await new Proof(await loadHighs(), task, found, (message: ProofMessage) => parentPort?.postMessage(message)).run();
