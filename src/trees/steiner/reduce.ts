// Makes a Steiner problem smaller without changing its optimum. Each round is near-linear.
import { countFlags } from '../../math/arrays.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { ExactSum } from '../../math/exact-sum.js';
import { PairSet } from '../../math/pair-set.js';
import { sortedIndices } from '../../math/sort.js';
import { type SparseGraph, withArcs } from '../../model/sparse-graph.js';
import { CentreNetwork } from './network.js';
import { findRegions, type Regions } from './regions.js';
import { STEINER } from './tuning.js';

/** Vertex 0 is a terminal, and reaches all the others. */
export interface SteinerProblem {
  graph: SparseGraph;
  isTerminal: Uint8Array;
}

export interface Reduced extends SteinerProblem {
  /** Of the edges that were contracted, which every expanded tree has. */
  fixedWeight: number;
  /** What each vertex of the original has become, or −1. */
  vertexOf: Int32Array;
  /** The original's edges for a tree of this graph. */
  expand: (edges: Int32Array) => Int32Array;
}

// What becomes of an edge.
const DROPPED = 0;
const KEPT = 1;
const FIXED = 2;

export function unreduced({ graph, isTerminal }: SteinerProblem): Reduced {
  const vertexOf = new Int32Array(graph.n).map((_, v) => v);
  return { graph, isTerminal, fixedWeight: 0, vertexOf, expand: (edges) => edges };
}

/** A reduction of a reduction, as one of the original. */
export function chained({ fixedWeight, vertexOf, expand }: Reduced, second: Reduced): Reduced {
  const expandSecond = second.expand;
  return {
    ...second,
    fixedWeight: fixedWeight + second.fixedWeight,
    vertexOf: vertexOf.map((v) => (v < 0 ? v : second.vertexOf[v])),
    expand: (edges) => expand(expandSecond(edges)),
  };
}

/**
 * Drops an edge if its ends are also joined by a walk that never goes further than the edge's weight without
 * meeting a terminal (Duin and Volgenant's special distance). The walks' own edges stay.
 */
function dropLongEdges({ n, low, high, weight }: SparseGraph, regions: Regions, network: CentreNetwork): Uint8Array {
  const { centre, distance, toward } = regions;
  const { lengths, bridges } = network;
  const fate = new Uint8Array(low.length);
  const joined = new DisjointSets(n);
  for (let edge = 0, path = 0; edge < low.length; edge++) {
    for (; path < lengths.length && lengths[path] <= weight[edge]; path++)
      joined.join(centre[low[bridges[path]]], centre[high[bridges[path]]]);
    const [u, v] = [low[edge], high[edge]];
    if (centre[u] < 0) continue;
    const far = Math.max(distance[u], distance[v]) > weight[edge];
    if (far || toward[u] === v || toward[v] === u || joined.find(centre[u]) !== joined.find(centre[v]))
      fate[edge] = KEPT;
  }
  for (const edge of bridges) fate[edge] = KEPT;
  return fate;
}

/** An arc at v whose edge is kept, and is not `other`. */
function keptArc({ starts, arcEdge }: SparseGraph, fate: Uint8Array, v: number, other: number): number {
  let arc = starts[v];
  while (fate[arcEdge[arc]] !== KEPT || arcEdge[arc] === other) arc++;
  return arc;
}

/** Drops the branches that lead to no terminal. Returns each vertex's degree. */
function dropDeadEnds({ graph, isTerminal }: SteinerProblem, fate: Uint8Array): Int32Array {
  const { n, low, high, arcHead, arcEdge } = graph;
  const degree = new Int32Array(n);
  for (let edge = 0; edge < low.length; edge++) {
    degree[low[edge]] += fate[edge];
    degree[high[edge]] += fate[edge];
  }
  for (let start = 0; start < n; start++) {
    for (let v = start; degree[v] === 1 && !isTerminal[v];) {
      const arc = keptArc(graph, fate, v, -1);
      fate[arcEdge[arc]] = DROPPED;
      degree[v] = 0;
      degree[(v = arcHead[arc])]--;
    }
  }
  return degree;
}

/**
 * Contracts a terminal's lightest edge if it leads to another terminal, or if the way on to another is no longer
 * than the terminal's second edge (the nearest-vertex test). What is contracted counts as one terminal.
 */
function fixShortEdges({ graph, isTerminal }: SteinerProblem, regions: Regions, fate: Uint8Array): DisjointSets {
  const { n, low, high, weight, starts, arcHead, arcEdge } = graph;
  const [UNSEEN, SPENT] = [-1, -2];
  const sets = new DisjointSets(n);
  const holdsTerminal = isTerminal.slice();
  /** A set's lightest edge, from when the sweep meets it until it meets the second. */
  const lightest = new Int32Array(n).map((_, v) => (isTerminal[v] ? UNSEEN : SPENT));
  let terminals = countFlags(isTerminal);

  const contract = (edge: number, state: number): void => {
    terminals -= holdsTerminal[sets.find(low[edge])] & holdsTerminal[sets.find(high[edge])];
    sets.join(low[edge], high[edge]);
    fate[edge] = FIXED;
    holdsTerminal[sets.find(low[edge])] = 1;
    lightest[sets.find(low[edge])] = state;
  };
  const leadsOn = (set: number, edge: number, second: number): boolean => {
    const v = sets.find(low[edge]) === set ? high[edge] : low[edge];
    const left = second - weight[edge];
    if (left === Infinity || holdsTerminal[sets.find(v)]) return terminals > 1;
    for (let arc = starts[v]; arc < Math.min(starts[v + 1], starts[v] + STEINER.onwardArcs); arc++) {
      const next = arcHead[arc];
      if (fate[arcEdge[arc]] === DROPPED || weight[arcEdge[arc]] + regions.distance[next] > left) continue;
      if (sets.find(regions.centre[next]) !== set) return true;
    }
    return false;
  };
  const meetSecond = (v: number, second: number): void => {
    const set = sets.find(v);
    const edge = lightest[set];
    if (edge < 0) return;
    lightest[set] = SPENT;
    if (leadsOn(set, edge, second)) contract(edge, SPENT);
  };

  for (let edge = 0; edge < low.length; edge++) {
    if (fate[edge] !== KEPT || sets.find(low[edge]) === sets.find(high[edge])) continue;
    meetSecond(low[edge], weight[edge]);
    meetSecond(high[edge], weight[edge]);
    const [a, b] = [sets.find(low[edge]), sets.find(high[edge])];
    if (a === b || (lightest[a] !== UNSEEN && lightest[b] !== UNSEEN)) continue;
    if (holdsTerminal[a] && holdsTerminal[b]) contract(edge, Math.min(lightest[a], lightest[b]));
    else lightest[holdsTerminal[a] ? a : b] = edge;
  }
  for (let v = 0; v < n; v++) meetSecond(v, Infinity);
  return sets;
}

function expander(fate: Uint8Array, pathOf: Int32Array, pathOfNewEdge: Uint32Array): Reduced['expand'] {
  return (edges) => {
    const chosen = new Uint8Array(fate.length);
    for (const edge of edges) chosen[pathOfNewEdge[edge]] = 1;
    const original: number[] = [];
    for (let edge = 0; edge < fate.length; edge++)
      if (fate[edge] === FIXED || (pathOf[edge] >= 0 && chosen[pathOf[edge]])) original.push(edge);
    return Int32Array.from(original);
  };
}

/** The graph that is left. A path through vertices of degree 2 that are not terminals becomes one edge. */
function rebuilt(problem: SteinerProblem, fate: Uint8Array, degree: Int32Array, sets: DisjointSets): Reduced {
  const { graph } = problem;
  const { n, low, high, weight, arcHead, arcEdge } = graph;
  const isTerminal = problem.isTerminal.slice();
  const fixedWeight = new ExactSum();
  let kept = 0;
  for (let edge = 0; edge < low.length; edge++) {
    if (fate[edge] === KEPT) kept++;
    if (fate[edge] !== FIXED) continue;
    fixedWeight.add(weight[edge]);
    isTerminal[low[edge]] = isTerminal[high[edge]] = 1;
  }
  const isInner = (v: number): boolean => degree[v] === 2 && !isTerminal[v];
  const vertexOf = new Int32Array(n).fill(-1);
  const newTerminals = new Uint8Array(n);
  let vertices = 0;
  for (let v = 0; v < n; v++) {
    if (isInner(v) || (degree[v] === 0 && !isTerminal[v])) continue;
    if (vertexOf[sets.find(v)] < 0) vertexOf[sets.find(v)] = vertices++;
    newTerminals[(vertexOf[v] = vertexOf[sets.find(v)])] = isTerminal[v];
  }

  const pathOf = new Int32Array(low.length).fill(-1);
  const [lowEnd, highEnd, lengths] = [new Int32Array(kept), new Int32Array(kept), new Float64Array(kept)];
  let paths = 0;
  for (let first = 0; first < low.length; first++) {
    if (fate[first] !== KEPT || pathOf[first] >= 0 || (isInner(low[first]) && isInner(high[first]))) continue;
    const start = isInner(low[first]) ? high[first] : low[first];
    let end = low[first] + high[first] - start;
    for (let edge = first; ;) {
      pathOf[edge] = paths;
      lengths[paths] += weight[edge];
      if (!isInner(end)) break;
      const arc = keptArc(graph, fate, end, edge);
      [edge, end] = [arcEdge[arc], arcHead[arc]];
    }
    lowEnd[paths] = Math.min(vertexOf[start], vertexOf[end]);
    highEnd[paths++] = Math.max(vertexOf[start], vertexOf[end]);
  }
  const seen = new PairSet(paths);
  const order = sortedIndices(lengths.subarray(0, paths));
  const edges = { low: new Int32Array(paths), high: new Int32Array(paths), weight: new Float64Array(paths) };
  for (let rank = 0; rank < paths; rank++) {
    const [path, edge] = [order[rank], seen.size];
    if (lowEnd[path] === highEnd[path] || !seen.add(lowEnd[path], highEnd[path])) continue;
    order[edge] = path;
    edges.low[edge] = lowEnd[path];
    edges.high[edge] = highEnd[path];
    edges.weight[edge] = lengths[path];
  }
  return {
    graph: withArcs({
      n: vertices,
      low: edges.low.subarray(0, seen.size),
      high: edges.high.subarray(0, seen.size),
      weight: edges.weight.subarray(0, seen.size),
    }),
    isTerminal: newTerminals.slice(0, vertices),
    fixedWeight: fixedWeight.value,
    vertexOf,
    expand: expander(fate, pathOf, order),
  };
}

/** The problem on the flagged edges alone, which must join the terminals. */
export function restricted(problem: SteinerProblem, flags: Uint8Array): Reduced {
  const fate = flags.slice();
  return rebuilt(problem, fate, dropDeadEnds(problem, fate), new DisjointSets(problem.graph.n));
}

export async function reduced(start: Reduced, pause: () => Promise<void>): Promise<Reduced> {
  for (let problem = start; ;) {
    const { graph, isTerminal } = problem;
    const regions = findRegions(graph, isTerminal);
    await pause();
    const fate = dropLongEdges(graph, regions, new CentreNetwork(graph, regions));
    const degree = dropDeadEnds(problem, fate);
    await pause();
    problem = chained(problem, rebuilt(problem, fate, degree, fixShortEdges(problem, regions, fate)));
    if (problem.graph.low.length >= (1 - STEINER.smallReduction) * graph.low.length) return problem;
  }
}
