// What the optimiser is asked. A random trial, a window, a file's graph and a point set each become one of these.
import { countFlags } from '../../math/arrays.js';
import type { PointSet } from '../../model/point-set.js';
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

/** Level 0 of a tree. `edge` is −1 unless it has two vertices and their edge is held. */
export interface Centre {
  roots: number[];
  edge: number;
}

/** A tree problem on a connected graph. If there are terminals, vertex 0 is one, and is the root of a depth bound. */
export interface Instance {
  graph: SparseGraph;
  isTerminal: Uint8Array;
  /** The most levels below the centre. It is less than n. */
  depth: number;
  /** What level 0 is: vertex 0, any vertex, or any edge. */
  centre: 'root' | 'vertex' | 'edge';
  /** What it costs to leave each vertex out, if it is no terminal. It counts as part of a tree's weight. */
  prize?: Float64Array;
  /** Vertices that the bounds may take to be left out. */
  barred?: Uint8Array;
  /** What the caller adds to every tree's weight. A gap is a share of the sum. */
  offset?: number;
  /**
   * If direction matters, the weight of arc 2e, to edge e's larger end, and of arc 2e + 1, back. One that does not
   * exist weighs Infinity, and `graph` has the lighter of the two. The tree points away from its centre.
   */
  directed?: Float64Array;

  /** The least weight of an edge that exists but is not in `graph`; Infinity if there is none. */
  omittedWeight: number;
  /** A closer figure for each vertex: no omitted edge at it weighs less. */
  omittedAt?: Float64Array;
  /** For a graph that was made for one centre: its edges that are lighter than this are all held, and true. */
  omittedAtCentre?: number;
  listed?: ListedEdges;
  /** Where every pair is an edge, and its weight is a distance. */
  points?: PointSet;
  /**
   * Where only the pairs up to `longest` are edges, or some points from n on are roots that vertex 0 stands for too.
   */
  places?: { points: PointSet; longest: number };
  /** The same problem with no edge omitted, if that is small. */
  whole?: () => Promise<Instance>;
  /** In a window, the root stands for this many vertices. Its edges are drawn apart, so the graph may lack the MST. */
  rootRate?: number;
}

export const ROOT: Centre = { roots: [0], edge: -1 };
export const UNREACHED = 0x3fffffff;

export function terminalCount({ isTerminal }: Pick<Instance, 'isTerminal'>): number {
  return countFlags(isTerminal);
}

export function isSpanning({ isTerminal }: Pick<Instance, 'isTerminal'>): boolean {
  return !isTerminal.includes(0);
}

/** True if a tree's weight is just that of its edges in `graph`. */
export function isPlain({ prize, directed }: Pick<Instance, 'prize' | 'directed'>): boolean {
  return !prize && !directed;
}

/** How many vertices of level 0 are free to choose. */
export function centreSizeOf({ centre }: Instance): number {
  return { root: 0, vertex: 1, edge: 2 }[centre];
}

/** The most edges on a path from the root or, under a diameter bound, on any path. */
export function mostHops({ depth, centre, directed }: Instance): number {
  return centre === 'root' || directed ? depth : 2 * depth + Number(centre === 'edge');
}

/** False if every tree of the graph meets the bound. */
export function isBounded(instance: Instance): boolean {
  return mostHops(instance) < instance.graph.n - 1;
}

export function withoutBound(instance: Instance): Instance {
  return { ...instance, depth: instance.graph.n - 1, centre: instance.isTerminal[0] ? 'root' : 'vertex' };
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
export function rootFields(roots: readonly number[]): Record<'oneRoot' | 'otherRoot', number> {
  return { oneRoot: roots[0] ?? -1, otherRoot: roots[1] ?? -1 };
}

/** A weight that every edge can lose without changing which tree is lightest, so that integers resolve the rest. */
export function commonWeight(instance: Instance): number {
  return isSpanning(instance) ? instance.graph.weight[0] : 0;
}

export function centreAt({ starts, arcHead, arcEdge }: SparseGraph, roots: number[]): Centre {
  const at = arcHead.subarray(starts[roots[0]], starts[roots[0] + 1]).indexOf(roots[1]);
  return { roots, edge: at < 0 ? -1 : arcEdge[starts[roots[0]] + at] };
}

export function edgeCentre({ low, high }: SparseGraph, edge: number): Centre {
  return { roots: [low[edge], high[edge]], edge };
}
