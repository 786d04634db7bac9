import { accumulate, countInto, valuesAt } from '../math/arrays.js';
import { DisjointSets } from '../math/disjoint-sets.js';
import { PairSet } from '../math/pair-set.js';
import { sortedIndices } from '../math/sort.js';
import { type Tree, TreeAssembler } from './tree.js';

/** Some edges of a graph, with u < v. */
export interface Edges {
  u: number[];
  v: number[];
  weight: number[];
}

/** Edges in order of (weight, low, high), with low < high and no pair twice. */
export interface SortedEdges {
  n: number;
  low: Int32Array;
  high: Int32Array;
  weight: Float64Array;
}

/** Vertex v has the arcs from starts[v] up to starts[v + 1], lightest first. */
export interface SparseGraph extends SortedEdges {
  starts: Int32Array;
  arcHead: Int32Array;
  arcEdge: Int32Array;
}

function endsInOrder(ends: Int32Array, order: Uint32Array): Int32Array[] {
  const both = [new Int32Array(order.length), new Int32Array(order.length)];
  const [low, high] = both;
  for (let rank = 0; rank < order.length; rank++) {
    low[rank] = ends[2 * order[rank]];
    high[rank] = ends[2 * order[rank] + 1];
  }
  return both;
}

/** Moves each pair's first edge to the front, and returns how many pairs there are. */
function dropRepeats(low: Int32Array, high: Int32Array, weight: Float64Array, seen: PairSet): number {
  let kept = 0;
  for (let edge = 0; edge < low.length; edge++) {
    low[kept] = low[edge];
    high[kept] = high[edge];
    weight[kept] = weight[edge];
    kept += Number(seen.add(low[edge], high[edge]));
  }
  return kept;
}

/** Gathers edges in any order. */
export class EdgeGatherer {
  count = 0;
  private ends: Int32Array;
  private weights: Float64Array;

  /** It starts with room for `expected` edges. */
  constructor(
    private readonly n: number,
    expected: number = 16,
  ) {
    this.ends = new Int32Array(2 * expected);
    this.weights = new Float64Array(expected);
  }

  add(u: number, v: number, weight: number): void {
    if (u === v) return;
    if (this.count === this.weights.length) this.grow();
    this.ends[2 * this.count] = Math.min(u, v);
    this.ends[2 * this.count + 1] = Math.max(u, v);
    // Adding 0 turns −0, whose bits would sort last, into 0.
    this.weights[this.count++] = weight + 0;
  }

  /** `ends` has two for each weight. */
  addAll(ends: Uint32Array, weights: Float64Array): void {
    for (let edge = 0; edge < weights.length; edge++) this.add(ends[2 * edge], ends[2 * edge + 1], weights[edge]);
  }

  /** A repeated pair keeps its lightest edge. */
  sorted(): SortedEdges {
    const { n, ends, weights, count } = this;
    const order = sortedIndices(
      weights.subarray(0, count),
      (a, b) => ends[2 * a] - ends[2 * b] || ends[2 * a + 1] - ends[2 * b + 1],
    );
    const [low, high] = endsInOrder(ends, order);
    const weight = valuesAt(weights, new Int32Array(order.buffer));
    const distinct = dropRepeats(low, high, weight, new PairSet(count));
    return {
      n,
      low: low.subarray(0, distinct),
      high: high.subarray(0, distinct),
      weight: weight.subarray(0, distinct),
    };
  }

  private grow(): void {
    const [ends, weights] = [new Int32Array(2 * this.ends.length), new Float64Array(2 * this.weights.length)];
    ends.set(this.ends);
    weights.set(this.weights);
    [this.ends, this.weights] = [ends, weights];
  }
}

function arcStarts(n: number, low: Int32Array, high: Int32Array): Int32Array {
  const starts = new Int32Array(n + 1);
  for (const ends of [low, high]) countInto(starts.subarray(1), ends);
  accumulate(starts);
  return starts;
}

function placeArcs(
  low: Int32Array,
  high: Int32Array,
  next: Int32Array,
  arcHead: Int32Array,
  arcEdge: Int32Array,
): void {
  for (let edge = 0; edge < low.length; edge++) {
    const up = next[low[edge]]++;
    const down = next[high[edge]]++;
    arcHead[up] = high[edge];
    arcHead[down] = low[edge];
    arcEdge[up] = arcEdge[down] = edge;
  }
}

export function withArcs({ n, low, high, weight }: SortedEdges): SparseGraph {
  const starts = arcStarts(n, low, high);
  const [arcHead, arcEdge] = [new Int32Array(2 * low.length), new Int32Array(2 * low.length)];
  placeArcs(low, high, starts.slice(), arcHead, arcEdge);
  return { n, low, high, weight, starts, arcHead, arcEdge };
}

/** Kruskal: the numbers of the edges in the minimum spanning forest of the vertices in `members`, or of all. */
export function spanningForest({ n, low, high }: SortedEdges, members?: Uint8Array): Int32Array {
  const sets = new DisjointSets(n);
  const taken = new Int32Array(n);
  let count = 0;
  for (let edge = 0; edge < low.length && count < n - 1; edge++) {
    if (members && !(members[low[edge]] & members[high[edge]])) continue;
    if (sets.join(low[edge], high[edge]) >= 0) taken[count++] = edge;
  }
  return taken.subarray(0, count);
}

/** Roots at vertex 0 the tree that has these edges. */
export function treeOfEdges({ n, low, high, weight }: SortedEdges, edges: Int32Array): Tree {
  const assembler = new TreeAssembler(n, true);
  edges.forEach((edge) => assembler.addEdge(low[edge], high[edge], weight[edge]));
  assembler.peel();
  return assembler.tree();
}
