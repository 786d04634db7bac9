import { type Centre, type Instance, rootEdges } from '../../instance/instance.js';

/** The layered model of one centre. With no centre, level 0 becomes depth 1 under a virtual root. */
export interface Layers {
  instance: Instance;
  centre: Centre | null;
  levels: number;
  /** With no centre: how many vertices the virtual root takes. Otherwise 0. */
  centreSize: number;
  /** Each vertex's lightest edge, held or not. */
  lightest: Float64Array;
  /** The least that each vertex pays to enter at depth 1. Infinity for a root. */
  rootWeight: Float64Array;
  /** An omitted edge can do no better than to let a vertex in at depth 2, for this weight. Infinity for a root. */
  omittedWeight: Float64Array;
}

export function layersOf(instance: Instance, centre: Centre | null): Layers {
  const { n, weight, starts, arcEdge } = instance.graph;
  const omittedAt = instance.omittedAt ?? new Float64Array(n).fill(instance.omittedWeight);
  const lightest = omittedAt.map((least, v) =>
    starts[v] < starts[v + 1] ? Math.min(least, weight[arcEdge[starts[v]]]) : least,
  );
  const omittedWeight = instance.listed ? new Float64Array(n).fill(instance.listed.limit) : omittedAt.slice();
  if (!centre) {
    const centreSize = instance.centre === 'edge' ? 2 : 1;
    // Each end of a centre edge pays for half of it.
    const rootWeight = lightest.map((least) => (centreSize === 2 ? least / 2 : 0));
    return { instance, centre, levels: instance.depth + 1, centreSize, lightest, rootWeight, omittedWeight };
  }
  const edges = rootEdges(instance.graph, centre.roots);
  const rootWeight = omittedAt.map((least, v) =>
    Math.min(edges[v] < 0 ? Infinity : weight[edges[v]], instance.omittedAtCentre ?? least),
  );
  for (const root of centre.roots) rootWeight[root] = omittedWeight[root] = Infinity;
  return { instance, centre, levels: instance.depth, centreSize: 0, lightest, rootWeight, omittedWeight };
}
