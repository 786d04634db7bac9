// An unbounded Steiner tree in near-linear time. It is light, but not proved lightest.
import { ExactSum } from '../../math/exact-sum.js';
import { drawn, philox } from '../../math/philox.js';
import { exp, ln } from '../../math/portable-math.js';
import { spanningForest, type SparseGraph, treeOfEdges } from '../../model/sparse-graph.js';
import { findHubs } from './hubs.js';
import { CentreNetwork } from './network.js';
import { reduced, type SteinerProblem, unreduced } from './reduce.js';
import { findRegions } from './regions.js';
import { STEINER } from './tuning.js';
import { VertexAnnealer } from './vertex-annealer.js';

export interface SteinerTree {
  edges: Int32Array;
  weight: number;
}

export interface Candidate extends SteinerTree {
  /** The terminals, and the other vertices where the tree branches. */
  centres: Uint8Array;
}

type Pause = () => Promise<void>;

const STAGES_BETWEEN_PAUSES = 16;

/** A tree less its leaves that are not terminals. */
export function prunedTree(
  { n, low, high, weight }: SparseGraph,
  spanning: Int32Array,
  isTerminal: Uint8Array,
): Candidate {
  const degree = new Int32Array(n);
  const neighbours = new Int32Array(n);
  for (const edge of spanning) {
    degree[low[edge]]++;
    degree[high[edge]]++;
    neighbours[low[edge]] ^= high[edge];
    neighbours[high[edge]] ^= low[edge];
  }
  for (let start = 0; start < n; start++) {
    for (let v = start; degree[v] === 1 && !isTerminal[v]; v = neighbours[v]) {
      degree[v] = 0;
      degree[neighbours[v]]--;
      neighbours[neighbours[v]] ^= v;
    }
  }
  const edges = spanning.filter((edge) => degree[low[edge]] > 0 && degree[high[edge]] > 0);
  const sum = new ExactSum();
  for (const edge of edges) sum.add(weight[edge]);
  return { edges, weight: sum.value, centres: isTerminal.map((terminal, v) => terminal | Number(degree[v] >= 3)) };
}

/** Reconnects the centres by shortest paths and adds hubs, again and again while that helps. */
export async function descend(
  { graph, isTerminal }: SteinerProblem,
  start: Uint8Array,
  pause: Pause,
): Promise<Candidate> {
  let best: Candidate | null = null;
  for (let pass = 1, centres = start; ; pass++) {
    const regions = findRegions(graph, centres);
    await pause();
    const network = new CentreNetwork(graph, regions);
    const tree = prunedTree(graph, spanningForest(graph, network.onPaths), isTerminal);
    const gained: boolean = !best || tree.weight < best.weight * (1 - STEINER.smallGain);
    if (!best || tree.weight < best.weight) best = tree;
    if (!gained || pass === STEINER.mostPasses) return best;
    await pause();
    centres = tree.centres.slice();
    for (const hub of findHubs(graph, regions, network)) centres[hub] = 1;
  }
}

/** Drops a third of the branching vertices, and adds a few at random. */
function shaken(centres: Uint8Array, isTerminal: Uint8Array, restart: number): Uint8Array {
  const terminals = isTerminal.reduce((sum, terminal) => sum + terminal, 0);
  return centres.map((centre, v) => {
    philox({ seedLow: 0, seedHigh: 0 }, restart, v, 0, 0);
    return (
      isTerminal[v] | Number(centre ? drawn[0] % 3 !== 0 : drawn[0] % (8 * centres.length) < terminals * (restart % 3))
    );
  });
}

/** Anneals the tree's vertices from the temperature `from`, or 0, and returns a tree that is no heavier. */
export async function annealed(
  problem: SteinerProblem,
  start: Candidate,
  { work, from, seed }: { work: number; from: number; seed: number },
  pause: Pause,
): Promise<Candidate> {
  const { graph, isTerminal } = problem;
  if (isTerminal.every(Boolean)) return start;
  const { coldest, movesPerStage } = STEINER.anneal;
  const annealer = new VertexAnnealer(problem, treeOfEdges(graph, start.edges), seed);
  const meanEdge = start.weight / start.edges.length;
  for (let stage = 1; annealer.work < work; stage++) {
    const temperature = from && meanEdge * from * exp((annealer.work / work) * ln(coldest / from));
    for (let move = 0; move < movesPerStage && annealer.work < work; move++) annealer.move(temperature);
    if (stage % STAGES_BETWEEN_PAUSES === 0) await pause();
  }
  const tree = prunedTree(graph, spanningForest(graph, annealer.bestMembers), isTerminal);
  return tree.weight <= start.weight ? tree : start;
}

export interface SteinerOptions {
  /** Awaited between steps, so that long work can be stopped. */
  pause: Pause;
  /** Multiplies the number of restarts. */
  persistence?: number;
}

/** The local search alone, on a problem that has been reduced. */
export async function searchedTree(
  problem: SteinerProblem,
  { pause, persistence = 1 }: SteinerOptions,
): Promise<Candidate> {
  const { graph, isTerminal } = problem;
  let best = await descend(problem, isTerminal, pause);
  const restarts = Math.floor(persistence * Math.min(STEINER.mostRestarts, STEINER.restartEdges / graph.low.length));
  for (let restart = 0; restart < restarts && graph.n > 1; restart++) {
    const tree = await descend(problem, shaken(best.centres, isTerminal, restart), pause);
    if (tree.weight <= best.weight) best = tree;
  }
  return annealed(
    problem,
    best,
    { work: STEINER.anneal.quenchWorkPerEdge * graph.low.length, from: 0, seed: 0 },
    pause,
  );
}

/** The graph must be connected. */
export async function steinerTree(
  graph: SparseGraph,
  isTerminal: Uint8Array,
  options: SteinerOptions,
): Promise<SteinerTree> {
  const problem = await reduced(unreduced({ graph, isTerminal }), options.pause);
  return prunedTree(graph, problem.expand((await searchedTree(problem, options)).edges), isTerminal);
}
