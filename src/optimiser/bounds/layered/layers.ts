import { centreAt, centreSizeOf, type Instance, rootEdges } from '../../instance/instance.js';

/**
 * The layered model of the trees that have some roots. If those are not the whole centre, its rest enters at depth 1.
 */
export interface Layers {
  instance: Instance;
  roots: number[];
  /** Of the edge between two roots. */
  fixedWeight: number;
  levels: number;
  /** How many vertices of the centre are free to choose. */
  centreSize: number;
  /** Each vertex's lightest edge, held or not. */
  lightest: Float64Array;
  /** The least that each vertex pays to enter at depth 1. Infinity for a root. */
  rootWeight: Float64Array;
  /** An omitted edge can do no better than to let a vertex in at depth 2, for this weight. Infinity for a root. */
  omittedWeight: Float64Array;
}

/** With one end of a centre edge, the other is among the `partners`. Default: any vertex. */
export function layersOf(instance: Instance, roots: number[], partners?: Int32Array): Layers {
  const { graph, depth } = instance;
  const { n, weight, starts, arcEdge } = graph;
  const omittedAt = instance.omittedAt ?? new Float64Array(n).fill(instance.omittedWeight);
  const lightest = omittedAt.map((least, v) =>
    starts[v] < starts[v + 1] ? Math.min(least, weight[arcEdge[starts[v]]]) : least,
  );
  const omittedWeight = instance.listed ? new Float64Array(n).fill(instance.listed.limit) : omittedAt.slice();
  const centreSize = Math.max(0, centreSizeOf(instance) - roots.length);
  const layers = { instance, roots, centreSize, levels: depth + Math.sign(centreSize), lightest, omittedWeight };
  // Each end of a free centre edge pays for half of it.
  if (roots.length === 0)
    return { ...layers, fixedWeight: 0, rootWeight: lightest.map((least) => (centreSize === 2 ? least / 2 : 0)) };

  const edges = rootEdges(graph, roots);
  const rootWeight = omittedAt.map((least, v) =>
    Math.min(edges[v] < 0 ? Infinity : weight[edges[v]], instance.omittedAtCentre ?? least),
  );
  for (const root of roots) rootWeight[root] = omittedWeight[root] = Infinity;
  if (centreSize > 0) {
    // The children of the fixed root are level with those of the free one.
    rootWeight.forEach((each, v) => (omittedWeight[v] = Math.min(omittedWeight[v], each)));
    const isPartner = new Uint8Array(n).fill(Number(!partners));
    for (const v of partners ?? []) isPartner[v] = 1;
    isPartner.forEach((flag, v) => flag || (rootWeight[v] = Infinity));
  }
  const { edge } = centreAt(graph, roots);
  return { ...layers, rootWeight, fixedWeight: edge >= 0 ? weight[edge] : roots.length > 1 ? omittedAt[roots[0]] : 0 };
}
