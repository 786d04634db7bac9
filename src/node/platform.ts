import { availableParallelism, totalmem } from 'node:os';
import { localPlatform } from '../engine/local-platform.js';
import { BACKEND_CHOICES, type Platform, type SimulatorOptions } from '../engine/simulator.js';
import { oneOf, wholeNumber } from '../model/checks.js';
import { BrowserEngine } from './browser-engine.js';
import { browserCandidates } from './launch.js';
import { ThreadEngine } from './thread-engine.js';

export interface NodeSimulatorOptions extends SimulatorOptions {
  /** The path of a Chrome, Chromium or Edge to use, or `bundled` for hoptree's own. */
  browser?: string;
  /** The most threads for the CPU backend. Default: one for each core. */
  threads?: number;
}

/** Refuses bad options now, for a caller that will open its simulator later. */
export function checkSimulatorOptions({ backend, browser }: NodeSimulatorOptions): void {
  if (oneOf('backend', backend ?? 'auto', BACKEND_CHOICES) !== 'cpu') browserCandidates(browser, () => undefined);
}

export function nodePlatform(options: NodeSimulatorOptions): Platform {
  const threads = wholeNumber('threads', options.threads ?? availableParallelism(), 1, 1024);
  // A container or a cluster job may be allowed less than the machine has.
  const memoryBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  // Deno has a WebGPU of its own.
  const inProcess = options.device ?? (!options.browser && 'gpu' in (globalThis.navigator ?? {}));
  return {
    capacity: { memoryBytes },
    openGpu: () => (inProcess ? localPlatform(options.device).openGpu() : BrowserEngine.open(options)),
    openCpu: () => new ThreadEngine(threads, memoryBytes),
  };
}
