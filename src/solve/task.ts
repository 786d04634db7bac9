// Part of a user's problem as plain data that can be sent to an engine, and as the optimiser's instance.
import { countFlags } from '../math/arrays.js';
import { LIMITS } from '../model/limits.js';
import { allPairs, type PointSet } from '../model/point-set.js';
import { type SortedEdges, withArcs } from '../model/sparse-graph.js';
import type { Tree } from '../model/tree.js';
import type { Instance } from '../optimiser/instance/instance.js';
import type { Bound } from './problem.js';

/** Vertex 0 stands for all the roots. With no terminal it has the largest prize. */
export interface GraphTask extends Bound, Pick<Instance, 'isTerminal' | 'prize' | 'directed' | 'places' | 'offset'> {
  /** Of a large point set, only some pairs. No weight is negative. */
  edges: SortedEdges;
  /** If there are points, every pair is an edge, and `distance` gives its weight. */
  points: PointSet | null;
  /** Null if `edges` is the whole graph. Otherwise a pair that is left out weighs at least this, of either end. */
  omitted: Float64Array | null;
  effort: number;
  gap: number | null;
  exact?: boolean;
  /** A tree within the bound, which the result must not be heavier than. */
  start?: Tree;
}

/** True if the problem is solved exactly only with every pair at hand, and they fit. */
function wantsAllPairs({ edges: { n }, points, diameter, isTerminal }: GraphTask): boolean {
  // Two points are joined directly, unless rounding makes a longer way lighter.
  const wanted = countFlags(isTerminal) === 2 ? points?.metric === 'rounded' : diameter === 3;
  return wanted && (n * (n - 1)) / 2 <= LIMITS.solveEdges;
}

export function instanceOf(task: GraphTask): Instance {
  const { edges, isTerminal, prize, directed, places, offset, depth, diameter, points, omitted } = task;
  const listsAll = points && omitted && wantsAllPairs(task);
  const omittedAt = listsAll ? null : omitted;
  return {
    ...{ graph: withArcs(listsAll ? allPairs(points) : edges), isTerminal, prize, directed, places, offset },
    depth: Math.min(edges.n - 1, depth ?? Math.floor((diameter ?? Infinity) / 2)),
    centre: diameter !== null && diameter % 2 === 1 ? 'edge' : diameter === null && isTerminal[0] ? 'root' : 'vertex',
    omittedWeight: omittedAt?.reduce((least, each) => Math.min(least, each)) ?? Infinity,
    omittedAt: omittedAt ?? undefined,
    points: points ?? undefined,
  };
}
