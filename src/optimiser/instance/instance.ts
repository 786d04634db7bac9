import { countFlags, valuesAt } from '../../math/arrays.js';
import { exactSum } from '../../math/exact-sum.js';
import type { SparseGraph } from '../../model/sparse-graph.js';

/** Omitted edges that are too many to hold, but can be gone through. None of them is at the centre. */
export interface ListedEdges {
  /** The least weight of an omitted edge that is not listed either. */
  limit: number;
  /** A terminal with a price above this would gain from listed edges. */
  largestPrice: number;
  /** At least those that are lighter than `weight`, with two ends for each. */
  below(weight: number): AsyncIterable<{ ends: Uint32Array; weights: Float64Array }>;
}

/** A tree problem on a connected graph. Vertex 0 is a terminal, and the root of a depth bound. */
export interface Instance {
  graph: SparseGraph;
  isTerminal: Uint8Array;
  /** What it costs to leave each vertex out, if it is no terminal. It counts as part of a tree's weight. */
  prize?: Float64Array;
  /**
   * If direction matters, the weight of arc 2e, to edge e's larger end, and of arc 2e + 1, back. One that does not exist
   * weighs Infinity, and `graph` has the lighter of the two. The tree points away from vertex 0.
   */
  directed?: Float64Array;
  /** The least weight of an edge that exists but is not in `graph`; Infinity if there is none. */
  omittedWeight: number;
  /** A closer figure for each vertex: no omitted edge at it weighs less. */
  omittedAt?: Float64Array;
  /** For a graph that was made for one centre: its edges that are lighter than this are all held, and true. */
  omittedAtCentre?: number;
  listed?: ListedEdges;
  /** In a window, the root stands for this many vertices. Its edges are drawn apart, so the graph may lack the MST. */
  rootRate?: number;
  /** The most levels below the centre. */
  depth: number;
  /** What level 0 is: vertex 0, any vertex, or any edge. */
  centre: 'root' | 'vertex' | 'edge';
}

/** Level 0 of a tree. `edge` is −1 unless it has two vertices. */
export interface Centre {
  roots: number[];
  edge: number;
}

export interface Solution {
  edges: Int32Array;
  weight: number;
}

export const UNREACHED = 0x3fffffff;

export interface Bracketed extends Solution {
  lowerBound: number;
}

export function terminalCount({ isTerminal }: Pick<Instance, 'isTerminal'>): number {
  return countFlags(isTerminal);
}

/** How many vertices of level 0 are free to choose. */
export function centreSizeOf({ centre }: Instance): number {
  return { root: 0, vertex: 1, edge: 2 }[centre];
}

/** The most edges on a path from the root or, under a diameter bound, on any path. */
export function mostHops({ depth, centre }: Instance): number {
  return { root: depth, vertex: 2 * depth, edge: 2 * depth + 1 }[centre];
}

/** False if every tree of the graph meets the bound. */
export function isBounded(instance: Instance): boolean {
  return mostHops(instance) < instance.graph.n - 1;
}

/** The size of the layered model, which sets the cost of a pass over it. */
export function layeredEdges({ graph, depth }: Instance): number {
  return graph.low.length * depth;
}

/** Each vertex's lightest edge to a root, or −1. A root has none. */
export function rootEdges({ n, starts, arcHead, arcEdge }: SparseGraph, roots: readonly number[]): Int32Array {
  const edges = new Int32Array(n).fill(-1);
  for (const root of roots) {
    for (let arc = starts[root]; arc < starts[root + 1]; arc++)
      if (edges[arcHead[arc]] < 0 || arcEdge[arc] < edges[arcHead[arc]]) edges[arcHead[arc]] = arcEdge[arc];
  }
  for (const root of roots) edges[root] = -1;
  return edges;
}

/** The roots as the functions of wasm/ take them. One that does not exist is −1. */
export function rootFields(centre: Centre | null): Record<'oneRoot' | 'otherRoot', number> {
  return { oneRoot: centre?.roots[0] ?? -1, otherRoot: centre?.roots[1] ?? -1 };
}

/** A weight that every edge can lose without changing which tree is lightest, so that integers resolve the rest. */
export function commonWeight(instance: Instance): number {
  return terminalCount(instance) === instance.graph.n ? instance.graph.weight[0] : 0;
}

export function solutionOf({ weight }: SparseGraph, edges: Int32Array): Solution {
  return { edges, weight: exactSum(valuesAt(weight, edges)) };
}

export function edgeCentre({ low, high }: SparseGraph, edge: number): Centre {
  return { roots: [low[edge], high[edge]], edge };
}

/** Each vertex's fewest hops from `sources`, along all edges or only those flagged. */
export function hopsFrom(
  { n, starts, arcHead, arcEdge }: SparseGraph,
  sources: readonly number[],
  usable?: Uint8Array,
): Int32Array {
  const hops = new Int32Array(n).fill(UNREACHED);
  const queue = new Int32Array(n);
  queue.set(sources);
  for (const source of sources) hops[source] = 0;
  for (let next = 0, queued = sources.length; next < queued && queued < n; next++) {
    const v = queue[next];
    for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
      if (hops[arcHead[arc]] !== UNREACHED || (usable && !usable[arcEdge[arc]])) continue;
      hops[arcHead[arc]] = hops[v] + 1;
      queue[queued++] = arcHead[arc];
    }
  }
  return hops;
}

export function edgeFlags({ low }: SparseGraph, edges: Iterable<number>): Uint8Array {
  const flags = new Uint8Array(low.length);
  for (const edge of edges) flags[edge] = 1;
  return flags;
}

export function farthestTerminal(isTerminal: Uint8Array, hops: Int32Array): number {
  return hops.reduce((far, count, v) => (isTerminal[v] && count > hops[far] ? v : far), 0);
}

const MOST_DECIMALS = 6;
/** Above this many last places, rounding errors could reach a hundredth of one. */
const LARGEST_EXACT = 1e13;

/**
 * Returns the function that rounds a lower bound up, given a tree's weight. If all weights have few
 * decimals then so has every tree's, and a bound within one last place of the tree proves it lightest.
 */
export function boundRounder({ graph, omittedWeight }: Instance): (bound: number, weight: number) => number {
  for (let decimals = 0, scale = 1; decimals <= MOST_DECIMALS && omittedWeight === Infinity; decimals++, scale *= 10) {
    if (!graph.weight.every((weight) => Math.round(weight * scale) / scale === weight)) continue;
    return (bound, weight) => {
      if (weight * scale > LARGEST_EXACT) return Math.min(bound, weight);
      if (bound * scale > Math.round(weight * scale) - 0.99) return weight;
      return decimals === 0 ? Math.ceil(bound) : bound;
    };
  }
  return Math.min;
}
