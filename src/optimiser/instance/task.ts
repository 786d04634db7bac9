// A user's graph, once it is checked and numbered, as an instance.
import { countFlags } from '../../math/arrays.js';
import { LIMITS } from '../../model/limits.js';
import { allPairs } from '../../model/point-set.js';
import { withArcs } from '../../model/sparse-graph.js';
import type { GraphTask } from './graph-problem.js';
import type { Instance } from './instance.js';

/** True if the problem is solved exactly only with every pair at hand, and they fit. */
function wantsAllPairs({ edges: { n }, points, diameter, isTerminal }: GraphTask): boolean {
  // Two points are joined directly, unless rounding makes a longer way lighter.
  const wanted = countFlags(isTerminal) === 2 ? points?.metric === 'rounded' : diameter === 3;
  return wanted && (n * (n - 1)) / 2 <= LIMITS.solveEdges;
}

export function instanceOf(task: GraphTask): Instance {
  const { edges, isTerminal, depth, diameter, points, omitted } = task;
  const isPartial = points && omitted && !wantsAllPairs(task);
  return {
    graph: withArcs(points && omitted && !isPartial ? allPairs(points) : edges),
    isTerminal,
    depth: Math.min(edges.n - 1, depth ?? Math.floor((diameter ?? Infinity) / 2)),
    centre: diameter === null ? 'root' : diameter % 2 === 0 ? 'vertex' : 'edge',
    omittedWeight: isPartial ? omitted.reduce((least, each) => Math.min(least, each)) : Infinity,
    points: points ?? undefined,
    omittedAt: isPartial ? omitted : undefined,
  };
}
