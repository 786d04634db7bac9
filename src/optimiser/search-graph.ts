// Chooses the methods for a user's graph.
import type { Runner } from '../device/kernel-runner.js';
import { countFlags } from '../math/arrays.js';
import { LIMITS } from '../model/limits.js';
import { distance, type PointSet } from '../model/point-set.js';
import { type Found, type SearchWatcher, UNWATCHED } from '../model/search-watcher.js';
import { EdgeGatherer, type SortedEdges, spanningForest, treeOfEdges, withArcs } from '../model/sparse-graph.js';
import { BoundedSearch } from './bounded-search.js';
import { exactTree, isExactCase } from './searches/exact-cases.js';
import type { GraphTask } from './instance/graph-problem.js';
import { Incumbent } from './incumbent.js';
import type { Instance } from './instance/instance.js';
import { PointSearch } from './searches/points/search-points.js';
import { SteinerSearch } from './searches/steiner.js';

export function instanceOf({ edges, isTerminal, depth, diameter }: GraphTask): Instance {
  return {
    graph: withArcs(edges),
    isTerminal,
    omittedWeight: Infinity,
    depth: Math.min(edges.n - 1, depth ?? Math.floor((diameter ?? Infinity) / 2)),
    centre: diameter === null ? 'root' : diameter % 2 === 0 ? 'vertex' : 'edge',
  };
}

export function isBounded({ depth, diameter }: GraphTask): boolean {
  return depth !== null || diameter !== null;
}

function allPairs(points: PointSet, n: number): SortedEdges {
  const gatherer = new EdgeGatherer(n);
  for (let u = 0; u < n; u++) for (let v = u + 1; v < n; v++) gatherer.add(u, v, distance(points, u, v));
  return gatherer.sorted();
}

/** True if the problem is solved exactly only with every pair at hand, and they fit. */
function wantsAllPairs({ edges: { n }, points, diameter, isTerminal }: GraphTask): boolean {
  const terminals = countFlags(isTerminal);
  // Two points are joined directly, unless rounding makes a longer way lighter.
  const wanted = terminals === 2 ? points?.metric === 'rounded' : diameter === 3;
  return wanted && (n * (n - 1)) / 2 <= LIMITS.solveEdges;
}

async function searchEdges(runner: Runner, task: GraphTask, best: Incumbent): Promise<void> {
  const { instance } = best;
  const bounded = isBounded(task) ? new BoundedSearch(runner, best, task.effort) : null;
  if (bounded) bounded.offerShallowest();
  else best.offer(spanningForest(instance.graph));
  await best.pause();
  if (!bounded && instance.isTerminal.every(Boolean)) return best.raise(best.tree.weight);

  const exact = isExactCase(instance) && (await exactTree(instance, best.pause));
  if (exact) {
    best.offer(exact.edges);
    best.raise(best.tree.weight);
  } else if (bounded) await bounded.run();
  else await (await new SteinerSearch(best).start()).run(task.effort);
}

/** Some tree must meet the task's bound. */
export async function searchGraph(runner: Runner, task: GraphTask, watcher: SearchWatcher = UNWATCHED): Promise<Found> {
  const { points, omitted, effort } = task;
  const pause = (): Promise<void> => runner.pause();
  if (points && omitted && !wantsAllPairs(task))
    return new PointSearch(instanceOf(task), points, omitted, effort, pause, watcher).run();

  const edges = points && omitted ? allPairs(points, task.edges.n) : task.edges;
  const best = new Incumbent(instanceOf({ ...task, edges }), pause, watcher);
  await searchEdges(runner, task, best);
  return { tree: treeOfEdges(edges, best.tree.edges), weight: best.tree.weight, lowerBound: best.lowerBound };
}
