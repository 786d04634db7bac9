// The library in Node: the browser's API, with WebGPU reached through a headless browser.
import type { RunResult } from '../model/result.js';
import type { Problem } from '../model/spec.js';
import { openSimulator, runOnce, type RunOptions, type Simulator } from '../trees/simulator.js';
import { nodePlatform, type NodeSimulatorOptions } from './platform.js';

export * from '../index.js';
export type { NodeSimulatorOptions as SimulatorOptions };

/** Starts a browser, or threads, for several runs. Close it when done. */
export async function createSimulator(options: NodeSimulatorOptions = {}): Promise<Simulator> {
  return openSimulator(nodePlatform(options), options);
}

/** Runs the trials of one problem. */
export async function run(problem: Problem, options: NodeSimulatorOptions & RunOptions = {}): Promise<RunResult> {
  return runOnce(nodePlatform(options), problem, options);
}
