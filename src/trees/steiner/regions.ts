import FlatQueue from 'flatqueue';
import { valuesAt } from '../../math/arrays.js';
import type { SparseGraph } from '../../model/sparse-graph.js';

/** Each vertex's nearest centre. */
export interface Regions {
  /** −1 where no centre can be reached. */
  centre: Int32Array;
  distance: Float64Array;
  /** The next vertex on the way to the centre, or −1 at a centre. */
  toward: Int32Array;
}

/** Dijkstra from every centre at once. */
export function findRegions({ n, starts, arcHead, arcEdge, weight }: SparseGraph, isCentre: Uint8Array): Regions {
  const centre = new Int32Array(n).fill(-1);
  const distance = new Float64Array(n).fill(Infinity);
  const toward = new Int32Array(n).fill(-1);
  const queue = new FlatQueue<number>();
  for (let v = 0; v < n; v++) {
    if (!isCentre[v]) continue;
    centre[v] = v;
    distance[v] = 0;
  }
  const relaxFrom = (v: number): void => {
    for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
      const next = arcHead[arc];
      if (isCentre[next]) continue;
      const reach = distance[v] + weight[arcEdge[arc]];
      if (reach >= distance[next]) continue;
      distance[next] = reach;
      centre[next] = centre[v];
      toward[next] = v;
      queue.push(next, reach);
    }
  };
  for (let v = 0; v < n; v++) if (isCentre[v]) relaxFrom(v);
  while (queue.length > 0) {
    const reach = queue.peekValue();
    const v = queue.pop() ?? 0;
    if (reach === distance[v]) relaxFrom(v);
  }
  return { centre, distance, toward };
}

/** The weights in the arcs' own order, where a scan of one vertex's arcs finds them together. */
export function arcWeights({ arcEdge, weight }: SparseGraph): Float64Array {
  return valuesAt(weight, arcEdge);
}
