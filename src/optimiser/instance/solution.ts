// A tree as a list of edges: what it weighs, and whether it solves an instance.
import { valuesAt } from '../../math/arrays.js';
import { ExactSum, exactSum } from '../../math/exact-sum.js';
import type { SortedEdges, SparseGraph } from '../../model/sparse-graph.js';
import { emptyTree, topOf, type Tree } from '../../model/tree.js';
import { hopsFrom } from './arcs.js';
import { centreAt, type Instance, isPlain, mostHops } from './instance.js';

/** Edges between the instance's vertices, in any order. */
export type EdgeList = Pick<SortedEdges, 'low' | 'high' | 'weight'>;

export interface Solution {
  edges: Int32Array;
  /** With the prizes of the vertices that are left out. */
  weight: number;
  /** Where there is no terminal: the vertex that the tree points away from. */
  top?: number;
}

export interface Checked extends Solution {
  graph: EdgeList;
  rooted: Tree;
  /** True if it has every terminal, within the bound. */
  fits: boolean;
}

/** Each vertex's edge toward `top`, and the vertices below `top` with children first. Throws unless it is a tree. */
function peeled(n: number, { low, high }: EdgeList, edges: Int32Array, top: number): Int32Array[] {
  // Once a vertex is a leaf, the XOR of its edges is the one that is left.
  const [degree, above, order] = [n, n, edges.length].map((length) => new Int32Array(length));
  for (let at = 0; at < edges.length; at++) {
    degree[low[edges[at]]]++;
    degree[high[edges[at]]]++;
    above[low[edges[at]]] ^= edges[at];
    above[high[edges[at]]] ^= edges[at];
  }
  let [count, isApart] = [0, false];
  for (let start = 0; start < n; start++) {
    for (let v = start; degree[v] === 1 && v !== top;) {
      const edge = above[(order[count++] = v)];
      degree[v] = 0;
      v ^= low[edge] ^ high[edge];
      above[v] ^= edge;
      if (--degree[v] === 0 && v !== top) isApart = true;
    }
  }
  if (count < edges.length || isApart) throw new Error('internal error: the chosen edges are not a tree');
  return [above, order];
}

/** The lightest part of a tree: without the branches that have no terminal, and are worth no more than they weigh. */
export function pruned(
  instance: Instance,
  { edges, top: givenTop }: Omit<Solution, 'weight'>,
  graph: EdgeList = instance.graph,
): Checked {
  const { isTerminal, prize, directed } = instance;
  const { low, high } = graph;
  const { n } = instance.graph;
  let top = isTerminal[0] ? 0 : (givenTop ?? (edges.length > 0 ? low[edges[0]] : 0));
  const [above, order] = peeled(n, graph, edges, top);
  const { parent, weight } = emptyTree(n);
  const worth = prize?.slice() ?? new Float64Array(n);
  for (let at = 0; at < order.length; at++) {
    const v = order[at];
    const edge = above[v];
    const arc =
      directed && graph === instance.graph ? directed[2 * edge + Number(v === low[edge])] : graph.weight[edge];
    if (arc === Infinity) throw new Error('internal error: a tree has an arc that does not exist');
    if (isTerminal[v]) worth[v] = Infinity;
    if (worth[v] <= arc) continue;
    worth[(parent[v] = v ^ low[edge] ^ high[edge])] += worth[v] - (weight[v] = arc);
  }
  if (!isTerminal[0]) top = worth.reduce((best, each, v) => (each > worth[best] ? v : best), top);

  const [level, height] = [new Int32Array(n).fill(-1).fill(0, top, top + 1), new Int32Array(n)];
  for (let at = order.length - 1; at >= 0; at--) {
    const v = order[at];
    if (v !== top && parent[v] >= 0 && level[parent[v]] >= 0) level[v] = level[parent[v]] + 1;
    else [parent[v], weight[v]] = [-1, 0];
  }
  const kept = order.filter((v) => parent[v] >= 0);
  const sum = new ExactSum();
  let diameter = 0;
  for (const v of kept) {
    sum.add(weight[v]);
    diameter = Math.max(diameter, height[parent[v]] + height[v] + 1);
    height[parent[v]] = Math.max(height[parent[v]], height[v] + 1);
  }
  prize?.forEach((each, v) => level[v] < 0 && sum.add(each));
  const hops = instance.centre === 'root' || directed ? height[top] : diameter;
  const fits = hops <= mostHops(instance) && !level.some((each, v) => each < 0 && isTerminal[v]);
  return { edges: kept.map((v) => above[v]), weight: sum.value, top, graph, rooted: { parent, weight }, fits };
}

export function weighed({ weight }: SparseGraph, edges: Int32Array): Solution {
  return { edges, weight: exactSum(valuesAt(weight, edges)) };
}

/** For a tree round `top` that a search has built. It is pruned only where its edges alone do not give its weight. */
export function solutionOf(instance: Instance, edges: Int32Array, top: number): Solution {
  return isPlain(instance) ? weighed(instance.graph, edges) : pruned(instance, { edges, top });
}

/** A rooted tree's edges, each numbered by its lower vertex. */
export function edgesOf({ parent, weight }: Tree): [Omit<Solution, 'weight'>, EdgeList] {
  const vertices = parent.map((_, v) => v);
  return [
    { edges: vertices.filter((v) => parent[v] >= 0), top: topOf(parent) },
    { low: parent, high: vertices, weight },
  ];
}

/** The same tree by the numbers of a graph that has all its edges. */
export function renumbered(tree: Checked, graph: SparseGraph): Checked {
  const { low, high } = tree.graph;
  if (tree.graph === graph) return tree;
  return { ...tree, graph, edges: tree.edges.map((edge) => centreAt(graph, [high[edge], low[edge]]).edge) };
}

export function edgeFlags({ low }: SparseGraph, edges: Iterable<number>): Uint8Array {
  const flags = new Uint8Array(low.length);
  for (const edge of edges) flags[edge] = 1;
  return flags;
}

export function levelsIn(graph: SparseGraph, { edges }: Solution, roots: readonly number[]): Int32Array {
  return hopsFrom(graph, roots, edgeFlags(graph, edges));
}
