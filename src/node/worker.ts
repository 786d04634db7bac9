// A worker thread of the CPU backend. It runs one range of trials, or one search, at a time.
import { parentPort, workerData } from 'node:worker_threads';
import { CpuBackend } from '../device/cpu/backend.js';
import { LocalEngine } from '../engine/local-engine.js';
import { serveEngine } from '../engine/remote-engine.js';
import { threadPort } from './thread-port.js';
import { nodeThreads } from './threads.js';

if (parentPort) serveEngine(threadPort(parentPort), new LocalEngine(new CpuBackend(nodeThreads(workerData as number))));
