import { ExactSum } from '../../math/exact-sum.js';
import { KdTree } from '../../math/kd-tree.js';
import { distance, type PointSet } from '../../model/point-set.js';
import type { Found } from '../../model/search-watcher.js';
import { spanningForest, treeOfEdges } from '../../model/sparse-graph.js';
import { childrenFirst, emptyTree, type Tree } from '../../model/tree.js';
import { feasibleCentres } from '../instance/centres.js';
import type { GraphTask } from '../instance/graph-problem.js';
import { hopsFrom } from '../instance/instance.js';
import { instanceOf, isBounded } from '../search-graph.js';

/** More would gain little, and each builds a k-d tree. */
const MOST_LEVELS = 5;

function weightOf(tree: Tree): number {
  const sum = new ExactSum();
  for (const weight of tree.weight) sum.add(weight);
  return sum.value;
}

/** Each level is a scattered sample of the terminals, and hangs from the nearest points above it. */
function layeredTree({ isTerminal, depth, diameter }: GraphTask, points: PointSet): Tree {
  const { coordinates: at } = points;
  const tree = emptyTree(isTerminal.length);
  const scatter = (v: number): number => Math.imul(v, 0x9e3779b1) >>> 0;
  const order = [...isTerminal.keys()].filter((v) => isTerminal[v]).sort((a, b) => scatter(a) - scatter(b));
  const levels = Math.min(MOST_LEVELS, depth ?? Math.floor((diameter ?? 0) / 2));
  for (let level = 1, placed = 1; level <= levels; level++) {
    const above = new KdTree(at, order.slice(0, placed));
    // In the plane a level's weight is its size over the root of the size above. These sizes keep the weights alike.
    const size = Math.round(order.length ** ((1 - 0.5 ** level) / (1 - 0.5 ** levels)));
    for (; placed < size; placed++) {
      const v = order[placed];
      [tree.parent[v]] = above.nearest(at[3 * v], at[3 * v + 1], at[3 * v + 2], 1);
      tree.weight[v] = distance(points, tree.parent[v], v);
    }
  }
  return tree;
}

/** Each vertex hangs by its lightest edge from one that is nearer to a feasible centre. */
function shallowTree(task: GraphTask): Tree {
  if (task.points && task.diameter !== 1) return layeredTree(task, task.points);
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
  return treeOfEdges(task.edges, Int32Array.from(edges));
}

function pruned(tree: Tree, isTerminal: Uint8Array): Tree {
  const isNeeded = isTerminal.slice();
  for (const v of childrenFirst(tree.parent).subarray(0, -1)) {
    if (isNeeded[v]) isNeeded[tree.parent[v]] = 1;
    else [tree.parent[v], tree.weight[v]] = [-1, 0];
  }
  return tree;
}

/** A tree within the bound in near-linear time, for a search that was cut off before it had one. The bound must be feasible. */
export function plainTree(task: GraphTask): Found {
  const mst = treeOfEdges(task.edges, spanningForest(task.edges));
  const lowerBound = task.isTerminal.includes(0) ? 0 : weightOf(mst);
  const tree = pruned(isBounded(task) ? shallowTree(task) : mst, task.isTerminal);
  return { tree, weight: weightOf(tree), lowerBound };
}
