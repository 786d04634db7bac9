import type { SimulatorOptions } from './engine/backend-choice.js';
import { type EstimateOptions, freshEstimate } from './engine/fresh-estimate.js';
import { localPlatform } from './engine/local-platform.js';
import { openSimulator, runOnce, type RunOptions, type Simulator } from './engine/simulator.js';
import { solveGraph, type SolveOptions, type Solved, type SolveResult } from './engine/solve.js';
import type { Estimate } from './estimate/estimate.js';
import type { EstimateProblem } from './estimate/target.js';
import {
  type FileContent,
  type ReadGraph,
  type ReadGraphOptions as ReadOptions,
  readPlainGraph,
} from './io/read-graph.js';
import type { RunResult } from './model/result.js';
import type { Problem, RunProblem, Spec } from './model/spec.js';
import type { Theory } from './plan/theory/theory.js';
import type { GraphProblem, RangeProblem } from './solve/problem.js';

export { DeviceError, InputError } from './model/errors.js';
export { graphEdges, type GraphOptions } from './graphs/graph-edges.js';
export { storedEstimate } from './estimate/stored.js';
export { formatTree } from './solve/tree-files.js';
export { cavityLimit } from './estimate/stored-limit.js';
export { theory, type TheoryProblem, type TheorySpec } from './plan/theory/any-size.js';
export type { Edges } from './model/sparse-graph.js';
export type { DeviceInfo, RunResult, Trial } from './model/result.js';
export type { Tree } from './model/tree.js';
export type { Point } from './model/point-set.js';
export type { RangeResult, SolveProgress } from './engine/solve.js';
export type { Estimate, EstimateOptions, EstimateProblem, ReadGraph, ReadOptions };
export type { Progress } from './engine/simulator.js';
export type {
  GraphProblem,
  Problem,
  RangeProblem,
  RunOptions,
  Simulator,
  SimulatorOptions,
  SolveOptions,
  SolveResult,
  Spec,
  Theory,
};

/** Opens a device for several runs. Close it when done. */
export function createSimulator(options: SimulatorOptions = {}): Promise<Simulator> {
  return openSimulator(localPlatform(options), options);
}

/** Runs the trials of one problem. */
export function run(problem: RunProblem, options: SimulatorOptions & RunOptions = {}): Promise<RunResult> {
  return runOnce(localPlatform(options), problem, options);
}

/** Finds a light tree in the caller's own graph, with a proved lower bound. */
export function solve<Given extends GraphProblem | RangeProblem>(
  problem: Given,
  options: SimulatorOptions & SolveOptions = {},
): Promise<Solved<Given>> {
  return solveGraph(localPlatform(options), problem, options);
}

/** Estimates the lightest tree's weight at any n, from fresh windows or by the cavity method. */
export function estimate(
  problem: EstimateProblem,
  options: SimulatorOptions & EstimateOptions = {},
): Promise<Estimate> {
  return freshEstimate(localPlatform(options), problem, options);
}

/** Reads a graph file in any format that `hoptree solve` reads, and says how it was read. */
export function readGraph(content: FileContent, options: ReadOptions = {}): Promise<ReadGraph> {
  return readPlainGraph(content, options, Infinity);
}
