// Trees on a user's own graph.
import { formatCount } from '../model/checks.js';
import type { VertexName } from '../model/edge-table.js';
import { DeviceLostError, InputError } from '../model/errors.js';
import { type DeviceInfo, FORMAT, REVISION } from '../model/result.js';
import { type Found, type SearchWatcher, UNWATCHED } from '../model/search-watcher.js';
import { treeOfEdges } from '../model/sparse-graph.js';
import { childrenFirst, type Tree, TreeAssembler } from '../model/tree.js';
import { feasibleCentres } from '../optimiser/centres.js';
import { type GraphProblem, type GraphTask, type PreparedGraph, prepareGraph } from '../optimiser/graph-problem.js';
import { farthestTerminal, hopsFrom } from '../optimiser/instance.js';
import type { Bracketed } from '../optimiser/optimise.js';
import { instanceOf, isBounded } from '../optimiser/search-graph.js';
import { backendOf, costOfSearch, openEngineFor, type Platform, type SimulatorOptions } from './backend-choice.js';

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
  /** Of the search. */
  revision: number;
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
export type Prover = (
  task: GraphTask,
  found: Bracketed,
  context: { signal?: AbortSignal; watcher: SearchWatcher },
) => Promise<Bracketed>;

function checkBound({ task, names }: PreparedGraph): void {
  // Among points, a star meets every bound but a diameter of 1.
  if (!isBounded(task) || (task.points && task.diameter !== 1)) return;
  const instance = instanceOf(task);
  if (!feasibleCentres(instance, null).next().done) return;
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

/** A vertex from which the tree is shallowest: the last that is left when leaves are peeled off in layers. */
function middleOf({ parent }: Tree): number {
  const [degree, neighbours] = [new Int32Array(parent.length), new Int32Array(parent.length)];
  parent.forEach((above, v) => {
    if (above < 0) return;
    degree[v]++;
    degree[above]++;
    neighbours[v] ^= above;
    neighbours[above] ^= v;
  });
  const leaves = [...degree.keys()].filter((v) => degree[v] === 1);
  for (const leaf of leaves) {
    if (degree[leaf] === 0) return leaf;
    neighbours[neighbours[leaf]] ^= leaf;
    if (--degree[neighbours[leaf]] === 1) leaves.push(neighbours[leaf]);
  }
  return 0;
}

function describeTree({ task, names }: PreparedGraph, found: Tree): Pick<SolveResult, 'depth' | 'diameter' | 'edges'> {
  // Trees are rooted at vertex 0, so the centre trades numbers with it.
  const top = task.diameter === null ? 0 : middleOf(found);
  const traded = (v: number): number => (v === 0 ? top : v === top ? 0 : v);
  const assembler = new TreeAssembler(names.length, true);
  found.parent.forEach((above, v) => above >= 0 && assembler.addEdge(traded(above), traded(v), found.weight[v]));
  const shape = assembler.peel();
  const tree = assembler.tree();
  const children = [...childrenFirst(tree.parent)].reverse().slice(1);
  return {
    ...shape,
    edges: children.map((v) => ({ u: names[traded(tree.parent[v])], v: names[traded(v)], weight: tree.weight[v] })),
  };
}

function asFound(task: GraphTask, found: Bracketed | Found): Found {
  return 'tree' in found ? found : { ...found, tree: treeOfEdges(task.edges, found.edges) };
}

/** The same tree by the numbers of its edges, which must all be in the task's list. */
function asBracketed({ edges: { low, high } }: GraphTask, { tree: { parent }, weight, lowerBound }: Found): Bracketed {
  const edges = low.map((_, edge) => edge).filter((e) => parent[low[e]] === high[e] || parent[high[e]] === low[e]);
  return { edges, weight, lowerBound };
}

async function searchOnDevice(
  platform: Platform,
  task: GraphTask,
  options: SimulatorOptions & SolveOptions,
): Promise<{ found: Bracketed | Found; device: DeviceInfo; seconds: number }> {
  // With no bound no kernel runs, so a browser would start for nothing.
  const needsDevice = isBounded(task) || backendOf(platform, options) !== 'auto';
  for (let retried = false; ; retried = true) {
    const engine = needsDevice ? await openEngineFor(platform, options, costOfSearch(task)) : platform.openCpu();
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
  if (size.terminals > 1) checkBound(prepared);
  const lone = {
    found: { edges: new Int32Array(), weight: 0, lowerBound: 0 },
    device: platform.openCpu().device,
    seconds: 0,
  };
  const { found, device, seconds } = size.terminals > 1 ? await searchOnDevice(platform, task, options) : lone;

  const startedAt = performance.now();
  let best = asFound(task, found);
  if (prove && !task.omitted && best.lowerBound < best.weight)
    best = asFound(task, await prove(task, asBracketed(task, best), { signal: options.signal, watcher: UNWATCHED }));
  const { tree, weight, lowerBound } = best;
  const { depth, diameter, effort } = task;
  return {
    format: FORMAT,
    spec: { ...size, root: diameter === null ? names[0] : null, depth, diameter, effort },
    revision: REVISION,
    device,
    weight,
    lowerBound,
    optimal: lowerBound >= weight,
    seconds: seconds + (performance.now() - startedAt) / 1000,
    ...describeTree(prepared, tree),
  };
}
