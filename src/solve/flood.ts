// How many edges each vertex of a user's graph is from some others. Among points this lists no pairs.
import { accumulate } from '../math/arrays.js';
import { KdTree } from '../math/kd-tree.js';
import type { EdgeTable } from '../model/edge-table.js';
import { squaredWithin } from '../model/point-set.js';
import { UNREACHED } from '../optimiser/instance/instance.js';
import type { Source } from './source.js';

/** Vertex v is end `ends[at]` of the table's edges, for each place from `starts[v]` up to `starts[v + 1]`. */
export function endsByVertex(
  { names, ends, count }: EdgeTable,
  firstOnly: boolean,
): { starts: Int32Array; ends: Int32Array } {
  const [starts, step] = [new Int32Array(names.length + 2), firstOnly ? 2 : 1];
  for (let end = 0; end < 2 * count; end += step) starts[ends[end] + 2]++;
  accumulate(starts);
  const sorted = new Int32Array((2 * count) / step);
  for (let end = 0; end < 2 * count; end += step) sorted[starts[ends[end] + 1]++] = end;
  return { starts, ends: sorted };
}

/** Tells of a vertex's neighbours. It need not tell of any twice. */
type Neighbours = (v: number, visit: (neighbour: number) => void) => void;

export class Flood {
  readonly hops: Int32Array;

  constructor(
    n: number,
    private readonly neighbours: Neighbours,
  ) {
    this.hops = new Int32Array(n).fill(UNREACHED);
  }

  /** Goes on from more sources. Returns the vertices that are newly reached, the nearest first. */
  from(sources: number[]): number[] {
    const { hops } = this;
    const reached = sources.filter((v) => hops[v] === UNREACHED);
    for (const v of reached) hops[v] = 0;
    let level = 0;
    const visit = (v: number): void => {
      if (hops[v] === UNREACHED) hops[reached[reached.push(v) - 1]] = level;
    };
    for (let next = 0; next < reached.length && reached.length < hops.length; next++) {
      level = hops[reached[next]] + 1;
      this.neighbours(reached[next], visit);
    }
    return reached;
  }
}

/** Returns the function that starts a flood along the edges up to a weight. */
export function floodsOf({ table, points }: Source, directed: boolean): (longest: number) => Flood {
  const n = table.names.length;
  if (points) {
    let tree: KdTree | undefined;
    return (longest) => {
      if (longest === Infinity) return new Flood(n, (_, visit) => table.names.forEach((__, v) => visit(v)));
      return new Flood(
        n,
        (tree ??= new KdTree(points.coordinates)).within(squaredWithin(points.metric, longest), true),
      );
    };
  }
  const { starts, ends } = endsByVertex(table, directed);
  return (longest) =>
    new Flood(n, (v, visit) => {
      for (let at = starts[v]; at < starts[v + 1]; at++)
        if (table.weights[ends[at] >> 1] <= longest) visit(table.ends[ends[at] ^ 1]);
    });
}
