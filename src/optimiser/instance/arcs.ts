// The arcs of an instance, by the vertex that they lead into.
import { arcWeights } from '../../trees/steiner/regions.js';
import type { Instance } from './instance.js';

/** Vertex v can hang from `arcHead[arc]` for each arc from `starts[v]` up to `starts[v + 1]`, lightest first. */
export interface Arcs {
  starts: Int32Array;
  arcHead: Int32Array;
  arcEdge: Int32Array;
  arcWeight: Float64Array;
}

const known = new WeakMap<object, Arcs>();

function oneWayArcs({ n, starts, arcHead, arcEdge, low }: Instance['graph'], directed: Float64Array): Arcs {
  const weights = new Float64Array(arcHead.length).map(
    (_, arc) => directed[2 * arcEdge[arc] + Number(arcHead[arc] !== low[arcEdge[arc]])],
  );
  const [kept, keptStarts] = [new Int32Array(arcHead.length), new Int32Array(n + 1)];
  let count = 0;
  for (let v = 0; v < n; keptStarts[++v] = count) {
    for (let arc = starts[v]; arc < starts[v + 1]; arc++) if (weights[arc] < Infinity) kept[count++] = arc;
    kept.subarray(keptStarts[v], count).sort((a, b) => weights[a] - weights[b] || a - b);
  }
  const order = kept.subarray(0, count);
  return {
    starts: keptStarts,
    arcHead: order.map((arc) => arcHead[arc]),
    arcEdge: order.map((arc) => arcEdge[arc]),
    arcWeight: Float64Array.from(order, (arc) => weights[arc]),
  };
}

export function arcsInto({ graph, directed }: Pick<Instance, 'graph' | 'directed'>): Arcs {
  const arcs =
    known.get(directed ?? graph) ??
    (directed ? oneWayArcs(graph, directed) : { ...graph, arcWeight: arcWeights(graph) });
  known.set(directed ?? graph, arcs);
  return arcs;
}
