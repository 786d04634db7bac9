import { ExactSum } from '../math/exact-sum.js';
import { distance } from '../model/point-set.js';
import type { Found } from '../model/search-watcher.js';
import { spanningForest, treeOfEdges } from '../model/sparse-graph.js';
import { childrenFirst, emptyTree, type Tree } from '../model/tree.js';
import { feasibleCentres } from './centres.js';
import type { GraphTask } from './graph-problem.js';
import { hopsFrom } from './instance.js';
import { instanceOf, isBounded } from './search-graph.js';

function weightOf(tree: Tree): number {
  const sum = new ExactSum();
  for (const weight of tree.weight) sum.add(weight);
  return sum.value;
}

/** Each vertex hangs by its lightest edge from one that is nearer to a feasible centre. */
function shallowTree(task: GraphTask): Tree {
  const { points } = task;
  if (points && task.diameter !== 1) {
    const star = emptyTree(task.edges.n);
    for (let v = 1; v < task.edges.n; v++) star.weight[v] = distance(points, (star.parent[v] = 0), v);
    return star;
  }
  const instance = instanceOf(task);
  const { n, starts, arcHead, arcEdge } = instance.graph;
  const [centre] = feasibleCentres(instance, null);
  const hops = hopsFrom(instance.graph, centre.roots);
  const edges = centre.edge < 0 ? [] : [centre.edge];
  for (let v = 0; v < n; v++) {
    let arc = starts[v];
    while (hops[v] > 0 && hops[arcHead[arc]] >= hops[v]) arc++;
    if (hops[v] > 0) edges.push(arcEdge[arc]);
  }
  return treeOfEdges(task.edges, edges);
}

function pruned(tree: Tree, isTerminal: Uint8Array): Tree {
  const isNeeded = isTerminal.slice();
  for (const v of childrenFirst(tree.parent).subarray(0, -1)) {
    if (isNeeded[v]) isNeeded[tree.parent[v]] = 1;
    else [tree.parent[v], tree.weight[v]] = [-1, 0];
  }
  return tree;
}

/** A tree within the bound in linear time, for a search that was cut off before it had one. The bound must be feasible. */
export function plainTree(task: GraphTask): Found {
  const mst = treeOfEdges(task.edges, spanningForest(task.edges));
  const lowerBound = task.isTerminal.includes(0) ? 0 : weightOf(mst);
  const tree = pruned(isBounded(task) ? shallowTree(task) : mst, task.isTerminal);
  return { tree, weight: weightOf(tree), lowerBound };
}
