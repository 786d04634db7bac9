/// <reference types="@webgpu/types" preserve="true" />
import type { GraphProblem } from './model/graph-problem.js';
import { resolveSpec } from './model/resolve-spec.js';
import type { RunResult } from './model/result.js';
import type { Problem, Spec } from './model/spec.js';
import { type Theory, theoryOf } from './model/theory.js';
import { localPlatform } from './trees/local-platform.js';
import { openSimulator, runOnce, type RunOptions, type Simulator, type SimulatorOptions } from './trees/simulator.js';
import { solveGraph, type SolveOptions, type SolveResult } from './trees/solve.js';

export { DeviceError, InputError } from './model/errors.js';
export { type Edges, graphEdges, type GraphOptions } from './model/graph-edges.js';
export type { DeviceInfo, RunResult, Trial } from './model/result.js';
export type { Tree } from './model/tree.js';
export type { Progress } from './trees/simulator.js';
export type { GraphProblem, Problem, RunOptions, Simulator, SimulatorOptions, SolveOptions, SolveResult, Spec, Theory };

/** Opens a device for several runs. Close it when done. */
export function createSimulator(options: SimulatorOptions = {}): Promise<Simulator> {
  return openSimulator(localPlatform(options.device), options);
}

/** Runs the trials of one problem. */
export function run(problem: Problem, options: SimulatorOptions & RunOptions = {}): Promise<RunResult> {
  return runOnce(localPlatform(options.device), problem, options);
}

/** Finds a light tree in the caller's own graph, with a proved lower bound. */
export function solve(problem: GraphProblem, options: SimulatorOptions & SolveOptions = {}): Promise<SolveResult> {
  return solveGraph(localPlatform(options.device), problem, options);
}

/** What is known about a problem without simulating it. */
export function theory(problem: Problem): Theory & { spec: Spec } {
  const spec = resolveSpec(problem);
  return { spec, ...theoryOf(spec) };
}
