// A worker thread of the CPU backend. It runs one range of trials, or one search, at a time.
import { parentPort } from 'node:worker_threads';
import { CpuBackend } from '../device/cpu/backend.js';
import type { Sink } from '../engine/engine.js';
import { type JobEvent, type Outcome, perform, throttledProgress, type Work } from '../engine/job-messages.js';
import { LocalEngine } from '../engine/local-engine.js';
import type { Tree } from '../model/tree.js';

export type WorkerMessage = JobEvent | { tree: Tree } | { outcome: Outcome<unknown> };

const engine = new LocalEngine(new CpuBackend());

function send(message: WorkerMessage, moved: ArrayBuffer[] = []): void {
  parentPort?.postMessage(message, moved);
}

parentPort?.on('message', (work: Work) => {
  const sink: Sink = {
    progress: throttledProgress(send),
    standing: (standing, trial) => send({ standing, trial }),
    trials: (trials) => send({ trials }),
    tree: (tree) => send({ tree }, [tree.parent.buffer, tree.weight.buffer] as ArrayBuffer[]),
  };
  void perform(engine, work, sink).then((outcome) => send({ outcome }));
});
