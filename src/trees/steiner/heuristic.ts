// An unbounded Steiner tree in near-linear time. It is light, but not proved lightest.
import { ExactSum } from '../../math/exact-sum.js';
import { drawn, philox } from '../../math/philox.js';
import { spanningForest, type SparseGraph } from '../../model/sparse-graph.js';
import { findHubs } from './hubs.js';
import { CentreNetwork } from './network.js';
import { findRegions } from './regions.js';

export interface SteinerTree {
  edges: Int32Array;
  weight: number;
}

interface Candidate extends SteinerTree {
  /** The terminals, and the other vertices where the tree branches. */
  centres: Uint8Array;
}

const MOST_PASSES = 5;
/** A pass that gains less than this share of the weight is the last. */
const SMALL_GAIN = 1e-3;
/** Restarts are for small graphs: their number times the edges stays below this. */
const RESTART_EDGES = 50_000;
const MOST_RESTARTS = 8;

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
async function descend(
  graph: SparseGraph,
  isTerminal: Uint8Array,
  start: Uint8Array,
  pause: () => Promise<void>,
): Promise<Candidate> {
  let best: Candidate | null = null;
  for (let pass = 1, centres = start; ; pass++) {
    const regions = findRegions(graph, centres);
    await pause();
    const network = new CentreNetwork(graph, regions);
    const tree = prunedTree(graph, spanningForest(graph, network.onPaths), isTerminal);
    const gained: boolean = !best || tree.weight < best.weight * (1 - SMALL_GAIN);
    if (!best || tree.weight < best.weight) best = tree;
    if (!gained || pass === MOST_PASSES) return best;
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

export interface SteinerOptions {
  /** Awaited between steps, so that long work can be stopped. */
  pause: () => Promise<void>;
  /** Multiplies the number of restarts. */
  persistence?: number;
}

/** The graph must be connected. */
export async function steinerTree(
  graph: SparseGraph,
  isTerminal: Uint8Array,
  { pause, persistence = 1 }: SteinerOptions,
): Promise<SteinerTree> {
  let best = await descend(graph, isTerminal, isTerminal, pause);
  const restarts = Math.floor(persistence * Math.min(MOST_RESTARTS, RESTART_EDGES / graph.low.length));
  for (let restart = 0; restart < restarts; restart++) {
    const tree = await descend(graph, isTerminal, shaken(best.centres, isTerminal, restart), pause);
    if (tree.weight <= best.weight) best = tree;
  }
  return best;
}
