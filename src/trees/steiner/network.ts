import { DisjointSets } from '../../math/disjoint-sets.js';
import { sortedIndices } from '../../math/sort.js';
import type { SparseGraph } from '../../model/sparse-graph.js';
import type { Regions } from './regions.js';

/**
 * The minimum spanning tree of the centres under shortest-path distance, found from the edges
 * between regions (Mehlhorn, 1988). It remembers Kruskal's merges, to answer bottleneck queries.
 */
export class CentreNetwork {
  /** The vertices on the tree's paths. */
  readonly onPaths: Uint8Array;
  /** The length of each path, in the order taken. */
  readonly lengths: number[] = [];
  /** The edge by which each path crosses from one region to the other. */
  readonly bridges: number[] = [];
  private readonly mergedInto: Int32Array;
  private readonly mergedAt: Int32Array;

  constructor({ n, low, high, weight }: SparseGraph, { centre, distance, toward }: Regions) {
    const crossing = new Int32Array(low.length);
    const length = new Float64Array(low.length);
    let count = 0;
    for (let edge = 0; edge < low.length; edge++) {
      if (centre[low[edge]] === centre[high[edge]]) continue;
      crossing[count] = edge;
      length[count++] = distance[low[edge]] + weight[edge] + distance[high[edge]];
    }
    this.onPaths = new Uint8Array(n);
    this.mergedInto = new Int32Array(n);
    this.mergedAt = new Int32Array(n).fill(n);
    const centres = centre.reduce((sum, nearest, v) => sum + Number(nearest === v), 0);
    const sets = new DisjointSets(n);
    for (const rank of sortedIndices(length.subarray(0, count))) {
      if (this.lengths.length === centres - 1) break;
      const edge = crossing[rank];
      const merged = sets.join(centre[low[edge]], centre[high[edge]]);
      if (merged < 0) continue;
      this.mergedInto[merged] = sets.find(merged);
      this.mergedAt[merged] = this.lengths.push(length[rank]) - 1;
      this.bridges.push(edge);
      for (const end of [low[edge], high[edge]]) {
        for (let v = end; v >= 0 && !this.onPaths[v]; v = toward[v]) this.onPaths[v] = 1;
      }
    }
  }

  /** The number of the longest path on the tree's way between two different centres. */
  bottleneck(a: number, b: number): number {
    const { mergedInto, mergedAt } = this;
    let last = 0;
    for (let x = a, y = b; x !== y;) {
      last = Math.min(mergedAt[x], mergedAt[y]);
      if (mergedAt[x] === last) x = mergedInto[x];
      else y = mergedInto[y];
    }
    return last;
  }
}
