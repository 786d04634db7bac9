// The library in Node: the browser's API, with WebGPU reached through a headless browser.
import { type EstimateOptions, freshEstimate } from '../engine/fresh-estimate.js';
import { openSimulator, runOnce, type RunOptions, type Simulator } from '../engine/simulator.js';
import { solveGraph, type SolveOptions, type Solved } from '../engine/solve.js';
import type { Estimate } from '../estimate/estimate.js';
import type { EstimateProblem } from '../estimate/target.js';
import { type FileContent, type ReadGraph, type ReadGraphOptions, readPlainGraph } from '../io/read-graph.js';
import type { RunResult } from '../model/result.js';
import type { RunProblem } from '../model/spec.js';
import type { GraphProblem, RangeProblem } from '../solve/problem.js';
import { spareHeapBytes } from './heap.js';
import type { NodeSimulatorOptions } from './options.js';
import { nodePlatform } from './platform.js';

export * from '../index.js';
export type { NodeSimulatorOptions as SimulatorOptions };

/** Starts a browser, or threads, for several runs. Close it when done. */
export async function createSimulator(options: NodeSimulatorOptions = {}): Promise<Simulator> {
  return openSimulator(nodePlatform(options), options);
}

/** Runs the trials of one problem. */
export async function run(problem: RunProblem, options: NodeSimulatorOptions & RunOptions = {}): Promise<RunResult> {
  return runOnce(nodePlatform(options), problem, options);
}

/** Finds a light tree in the caller's own graph, with a proved lower bound; with `exact`, the lightest. */
export async function solve<Given extends GraphProblem | RangeProblem>(
  problem: Given,
  options: NodeSimulatorOptions & SolveOptions = {},
): Promise<Solved<Given>> {
  return solveGraph(nodePlatform(options), problem, options);
}

/** Estimates the lightest tree's weight at any n, from fresh windows or by the cavity method. */
export async function estimate(
  problem: EstimateProblem,
  options: NodeSimulatorOptions & EstimateOptions = {},
): Promise<Estimate> {
  return freshEstimate(nodePlatform(options), problem, options);
}

/** Reads a graph file in any format that `hoptree solve` reads, and says how it was read. */
export function readGraph(content: FileContent, options: ReadGraphOptions = {}): Promise<ReadGraph> {
  return readPlainGraph(content, options, spareHeapBytes());
}
