// Trees on a user's own graph.
import { formatCount } from '../model/checks.js';
import { DeviceLostError, InputError } from '../model/errors.js';
import { type DeviceInfo, FORMAT } from '../model/result.js';
import { treeOfEdges } from '../model/sparse-graph.js';
import { childrenFirst, shapeOf } from '../model/tree.js';
import { centreOf, feasibleCentres } from '../optimiser/centres.js';
import {
  type GraphProblem,
  type GraphTask,
  type PreparedGraph,
  prepareGraph,
  type VertexName,
} from '../optimiser/graph-problem.js';
import { farthestTerminal, hopsFrom, type Instance, solutionOf } from '../optimiser/instance.js';
import type { Bracketed } from '../optimiser/optimise.js';
import { instanceOf, isBounded } from '../optimiser/search-graph.js';
import { openEngine, type Platform, type SimulatorOptions } from './simulator.js';

export interface SolveResult {
  format: number;
  spec: {
    vertices: number;
    edges: number;
    terminals: number;
    root: VertexName | null;
    depth: number | null;
    diameter: number | null;
    effort: number;
  };
  device: DeviceInfo;
  weight: number;
  /** No tree within the bound is lighter than this. */
  lowerBound: number;
  /** True only if it is proved that no tree is lighter. */
  optimal: boolean;
  /** The true depth below the first edge's `u`, which is the root or a centre. */
  depth: number;
  diameter: number;
  seconds: number;
  /** From the top down. In each, `u` is the parent of `v`. */
  edges: { u: VertexName; v: VertexName; weight: number }[];
}

export interface SolveOptions {
  signal?: AbortSignal;
}

/** A second stage that may improve the tree or the bound. */
export type Prover = (task: GraphTask, found: Bracketed) => Promise<Bracketed>;

function checkBound({ task, names }: PreparedGraph, instance: Instance): void {
  if (!isBounded(task) || !feasibleCentres(instance, null).next().done) return;
  const { graph, isTerminal } = instance;
  const start = task.depth === null ? farthestTerminal(isTerminal, hopsFrom(graph, [0])) : 0;
  const hops = hopsFrom(graph, [start]);
  const far = farthestTerminal(isTerminal, hops);
  const apart = `vertex ${JSON.stringify(names[far])} is ${formatCount(hops[far])} ${hops[far] === 1 ? 'edge' : 'edges'} from`;
  if (task.depth !== null)
    throw new InputError(`depth ${task.depth} is impossible: ${apart} the root ${JSON.stringify(names[0])}`);
  throw new InputError(
    `diameter ${task.diameter} is impossible: no centre is near enough to every terminal (${apart} vertex ${JSON.stringify(names[start])})`,
  );
}

function describeTree(
  { task, names }: PreparedGraph,
  instance: Instance,
  edges: Int32Array,
): Pick<SolveResult, 'depth' | 'diameter' | 'edges'> {
  if (edges.length === 0) return { depth: 0, diameter: 0, edges: [] };
  const { graph } = instance;
  // Trees are rooted at vertex 0, so the centre trades numbers with it.
  const [top] =
    task.diameter === null ? [0] : centreOf({ ...instance, centre: 'vertex' }, solutionOf(graph, edges)).roots;
  const traded = (v: number): number => (v === 0 ? top : v === top ? 0 : v);
  const tree = treeOfEdges({ ...graph, low: graph.low.map(traded), high: graph.high.map(traded) }, edges);
  const children = [...childrenFirst(tree.parent)].reverse().slice(1);
  return {
    ...shapeOf(tree),
    edges: children.map((v) => ({ u: names[traded(tree.parent[v])], v: names[traded(v)], weight: tree.weight[v] })),
  };
}

async function searchOnDevice(
  platform: Platform,
  task: GraphTask,
  options: SimulatorOptions & SolveOptions,
): Promise<{ found: Bracketed; device: DeviceInfo; seconds: number }> {
  // With no bound no kernel runs, so a browser would start for nothing.
  const needsDevice = isBounded(task) || (options.backend ?? 'auto') !== 'auto' || options.device;
  for (let retried = false; ; retried = true) {
    const engine = await openEngine(platform, needsDevice ? options : { backend: 'cpu' });
    try {
      return { ...(await engine.search(task, options.signal)), device: engine.device };
    } catch (error) {
      if (retried || options.device || !(error instanceof DeviceLostError)) throw error;
      options.onNotice?.(`${error.message}; starting again`);
    } finally {
      await engine.close();
    }
  }
}

export async function solveGraph(
  platform: Platform,
  problem: GraphProblem,
  options: SimulatorOptions & SolveOptions,
  prove?: Prover,
): Promise<SolveResult> {
  const prepared = prepareGraph(problem);
  const { task, names, size } = prepared;
  const instance = instanceOf(task);
  if (size.terminals > 1) checkBound(prepared, instance);
  const lone = {
    found: { edges: new Int32Array(), weight: 0, lowerBound: 0 },
    device: platform.openCpu().device,
    seconds: 0,
  };
  const { found, device, seconds } = size.terminals > 1 ? await searchOnDevice(platform, task, options) : lone;

  const startedAt = performance.now();
  const { edges, weight, lowerBound } = prove && found.lowerBound < found.weight ? await prove(task, found) : found;
  const { depth, diameter, effort } = task;
  return {
    format: FORMAT,
    spec: { ...size, root: diameter === null ? names[0] : null, depth, diameter, effort },
    device,
    weight,
    lowerBound,
    optimal: lowerBound >= weight,
    seconds: seconds + (performance.now() - startedAt) / 1000,
    ...describeTree(prepared, instance, edges),
  };
}
