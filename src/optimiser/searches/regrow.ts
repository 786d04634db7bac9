// Prim's method under a bound, with a price on depth. It is near-linear however deep the tree is.
import FlatQueue from 'flatqueue';
import { arcsOf, leastLevels } from '../instance/arcs.js';
import { type Centre, type Instance, UNREACHED } from '../instance/instance.js';
import { type Solution, solutionOf } from '../instance/solution.js';
import { FIRST_TREES } from '../tuning/searches.js';

/** A tree with its parents known. */
export interface Grown extends Solution {
  /** Its vertices, parents before children. Some may lead to no terminal, and their edges are not counted. */
  order: Int32Array;
  parent: Int32Array;
  /** UNREACHED outside the tree. */
  level: Int32Array;
}

/** The deepest level at which each vertex's branch would still fit, or 0 outside the tree. */
function latestLevels({ order, parent, level }: Grown, { depth }: Instance): Int32Array {
  const latest = new Int32Array(parent.length);
  for (const v of order) latest[v] = depth;
  for (let at = order.length - 1; at >= 0; at--) {
    const v = order[at];
    if (parent[v] >= 0 && level[v] !== UNREACHED) latest[parent[v]] = Math.min(latest[parent[v]], latest[v] - 1);
  }
  return latest;
}

/**
 * Joins each vertex, no deeper than `latest`, by the edge whose weight plus `price` for each level is least.
 * If `latest` rises along every branch of some tree, all of that tree's vertices are joined.
 */
function regrow(instance: Instance, { roots, edge }: Centre, latest: Int32Array, price: number): Grown {
  const { isTerminal, prize } = instance;
  const { n, starts, arcHead, arcEdge, arcWeight } = arcsOf(instance).outOf;
  const [order, parent, level] = [new Int32Array(n), new Int32Array(n).fill(-1), new Int32Array(n).fill(UNREACHED)];
  const [offer, offeredEdge, room] = [new Float64Array(n).fill(Infinity), new Int32Array(n), latest.slice()];
  const edges = edge < 0 ? [] : [edge];
  const queue = new FlatQueue<number>();
  for (const root of roots) {
    room[root] = 0;
    queue.push(root, -1);
  }
  let count = 0;
  for (let v = queue.pop(); v !== undefined; v = queue.pop()) {
    if (level[v] !== UNREACHED) continue;
    const here = (level[v] = parent[v] < 0 ? 0 : level[parent[v]] + 1);
    order[count++] = v;
    room[v] = 0;
    for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
      const next = arcHead[arc];
      if (room[next] <= here) continue;
      const cost = arcWeight[arc] + price * here;
      if (cost >= offer[next]) continue;
      parent[next] = v;
      offeredEdge[next] = arcEdge[arc];
      queue.push(next, (offer[next] = cost));
    }
  }
  const needed = isTerminal.slice();
  for (let at = count - 1; at >= roots.length; at--) {
    const v = order[at];
    if (!needed[v] && !prize?.[v]) level[v] = UNREACHED;
    else {
      needed[parent[v]] = 1;
      edges.push(offeredEdge[v]);
    }
  }
  return { ...solutionOf(instance, Int32Array.from(edges), roots[0]), order: order.subarray(0, count), parent, level };
}

/** The lightest tree in which every vertex is as near to the centre as it can be. */
export function shallowest(instance: Instance, centre: Centre): Grown {
  const latest = leastLevels(instance, centre.roots).map((count) => (count > instance.depth ? 0 : count));
  return regrow(instance, centre, latest, 0);
}

/** The lightest of the trees grown in turn, each in the room that the last leaves, as the price on depth falls. */
export async function relaxed(
  instance: Instance,
  centre: Centre,
  meanEdge: number,
  pause: () => Promise<void>,
): Promise<Grown> {
  const { rounds, firstPrice, priceFactor } = FIRST_TREES;
  let best = shallowest(instance, centre);
  for (let round = 0, tree = best, price = firstPrice * meanEdge; round < rounds; round++, price *= priceFactor) {
    tree = regrow(instance, centre, latestLevels(tree, instance), price);
    if (tree.weight < best.weight) best = tree;
    await pause();
  }
  return best;
}
