// Trees with no bound where there are prizes or directions, by shortest paths.
import FlatQueue from 'flatqueue';
import { arcsOf } from '../instance/arcs.js';
import type { Instance } from '../instance/instance.js';
import { type Checked, pruned } from '../instance/solution.js';
import { PATHS } from '../tuning/searches.js';
import { spanningEdges } from './spanning.js';

/**
 * Grows a tree over all that `top` can reach. The nearest wanted vertex is joined by a shortest path, again and again
 * (Takahashi and Matsuyama, 1980). The others hang by shortest paths too, so that pruning can keep those that pay.
 */
function grown(instance: Instance, top: number, wanted: Uint8Array): Int32Array {
  const { n, starts, arcHead, arcEdge, arcWeight } = arcsOf(instance).outOf;
  const [distance, isJoined] = [new Float64Array(n).fill(Infinity), new Uint8Array(n)];
  const [parent, edgeTo] = [new Int32Array(n), new Int32Array(n).fill(-1)];
  const queue = new FlatQueue<number>();
  isJoined[top] = 1;
  queue.push(top, (distance[top] = 0));
  while (queue.length > 0) {
    const reach = queue.peekValue() ?? 0;
    const v = queue.pop() ?? 0;
    if (reach > distance[v]) continue;
    if (wanted[v] && !isJoined[v]) {
      for (let on = v; !isJoined[on]; isJoined[on] = 1, on = parent[on]) queue.push(on, (distance[on] = 0));
      continue;
    }
    for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
      const next = arcHead[arc];
      if (reach + arcWeight[arc] >= distance[next]) continue;
      parent[next] = v;
      edgeTo[next] = arcEdge[arc];
      queue.push(next, (distance[next] = reach + arcWeight[arc]));
    }
  }
  return edgeTo.filter((edge) => edge >= 0);
}

function verticesOf({ rooted: { parent }, top = 0 }: Checked): Uint8Array {
  return new Uint8Array(parent.length).map((_, v) => Number(v === top || parent[v] >= 0));
}

/**
 * A light tree from `top` that has the terminals, and those of `wanted` that pay.
 * It is no heavier than one on just those.
 */
export async function pathTree(
  instance: Instance,
  top: number,
  wanted: Uint8Array,
  pause: () => Promise<void>,
): Promise<Checked> {
  const { isTerminal, prize } = instance;
  const onJust = (members: Uint8Array, from: number): Checked | null => {
    const edges = spanningEdges(instance, from, members);
    return edges && pruned(instance, { edges, top: from });
  };
  let members: Uint8Array = wanted.map((flag, v) => flag | isTerminal[v] | Number(v === top));
  let best = onJust(members, top);
  for (let pass = 0, from = top; pass < PATHS.mostPasses; pass++) {
    const worthy = members.map((flag, v) => flag & Number(isTerminal[v] || (prize?.[v] ?? 0) > 0));
    const paths = pruned(instance, { edges: grown(instance, from, worthy), top: from });
    await pause();
    const tree = onJust(verticesOf(paths), (from = paths.top ?? 0)) ?? paths;
    const gains = pass === 0 || tree.weight < (1 - PATHS.smallGain) * (best?.weight ?? Infinity);
    if (!best || tree.weight < best.weight) best = tree;
    if (!gains) break;
    members = verticesOf(tree);
    await pause();
  }
  return best as Checked;
}
