// The arcs of an instance, and how far they lead.
import { valuesAt } from '../../math/arrays.js';
import type { SparseGraph } from '../../model/sparse-graph.js';
import { arcWeights } from '../../trees/steiner/regions.js';
import { type Instance, UNREACHED } from './instance.js';

/** Vertex v has the arcs from `starts[v]` up to `starts[v + 1]`, lightest first. `arcHead` is each one's other end. */
export interface Arcs extends Pick<SparseGraph, 'n' | 'starts' | 'arcHead' | 'arcEdge'> {
  arcWeight: Float64Array;
}

type Directions = Pick<Instance, 'graph' | 'directed'>;

const known = new WeakMap<object, { into: Arcs; outOf: Arcs }>();

function oneWayArcs({ n, starts, arcHead, arcEdge, low }: SparseGraph, directed: Float64Array, into: boolean): Arcs {
  const weights = new Float64Array(arcHead.length).map(
    (_, arc) => directed[2 * arcEdge[arc] + Number((arcHead[arc] === low[arcEdge[arc]]) !== into)],
  );
  const [kept, keptStarts] = [new Int32Array(arcHead.length), new Int32Array(n + 1)];
  let count = 0;
  for (let v = 0; v < n; keptStarts[++v] = count) {
    for (let arc = starts[v]; arc < starts[v + 1]; arc++) if (weights[arc] < Infinity) kept[count++] = arc;
    kept.subarray(keptStarts[v], count).sort((a, b) => weights[a] - weights[b] || a - b);
  }
  const order = kept.subarray(0, count);
  return {
    n,
    starts: keptStarts,
    arcHead: order.map((arc) => arcHead[arc]),
    arcEdge: order.map((arc) => arcEdge[arc]),
    arcWeight: valuesAt(weights, order),
  };
}

/** By the vertex that they lead into, and by the one that they leave. Without directions those are the same. */
export function arcsOf({ graph, directed }: Directions): { into: Arcs; outOf: Arcs } {
  let arcs = known.get(directed ?? graph);
  if (!arcs) {
    const { n, starts, arcHead, arcEdge } = graph;
    const into = directed
      ? oneWayArcs(graph, directed, true)
      : { n, starts, arcHead, arcEdge, arcWeight: arcWeights(graph) };
    known.set(directed ?? graph, (arcs = { into, outOf: directed ? oneWayArcs(graph, directed, false) : into }));
  }
  return arcs;
}

/** Each vertex's fewest hops from `sources`, along all edges or only those flagged. */
export function hopsFrom(
  { n, starts, arcHead, arcEdge }: Omit<Arcs, 'arcWeight'>,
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

/** The smallest level that each vertex could have below these roots. */
export function leastLevels(instance: Directions, roots: readonly number[]): Int32Array {
  return hopsFrom(instance.directed ? arcsOf(instance).outOf : instance.graph, roots);
}

export function farthestTerminal(isTerminal: Uint8Array, hops: Int32Array): number {
  return hops.reduce((far, count, v) => (isTerminal[v] && count > hops[far] ? v : far), 0);
}

export function reachesTerminals({ isTerminal, depth }: Instance, hops: Int32Array): boolean {
  return !hops.some((count, v) => isTerminal[v] && count > depth);
}
