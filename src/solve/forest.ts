// The optimiser's trees in the user's own vertices and weights.
import type { NamedEdge, VertexName } from '../model/edge-table.js';
import { distance } from '../model/point-set.js';
import { childrenFirst, middleOf, topOf, type Tree } from '../model/tree.js';
import type { Pieces } from './pieces.js';
import type { Settings } from './problem.js';
import type { Source } from './source.js';

export interface Forest {
  roots: VertexName[];
  /** From the top down. In each, `u` is the parent of `v`. */
  edges: NamedEdge[];
  /** The largest of any tree. */
  depth: number;
  diameter: number;
  /** By the user's numbers. */
  isJoined: Uint8Array;
}

/** Several roots, and repeated pairs, were one edge to the optimiser. This finds the best that each stands for. */
function ownEdges({ table, points }: Source, { directed, maximise }: Settings, pieces: Pieces, trees: Tree[]): Tree {
  const { pieceOf, renumbered } = pieces;
  const own = { parent: new Int32Array(pieceOf.length).fill(-1), weight: new Float64Array(pieceOf.length) };
  const consider = (u: number, v: number, weight: number): void => {
    if (!pieces.isUsable(u, v, weight) || trees[pieceOf[v]].parent[renumbered[v]] !== renumbered[u]) return;
    if (own.parent[v] < 0 || (maximise ? weight > own.weight[v] : weight < own.weight[v]))
      [own.parent[v], own.weight[v]] = [u, weight + 0];
  };
  for (let edge = 0; edge < table.count; edge++) {
    consider(table.ends[2 * edge], table.ends[2 * edge + 1], table.weights[edge]);
    if (!directed) consider(table.ends[2 * edge + 1], table.ends[2 * edge], table.weights[edge]);
  }
  pieces.all.forEach(({ kept, roots }, index) =>
    trees[index].parent.forEach((above, at) => {
      if (points && above >= 0)
        for (const u of above === 0 && roots.length > 0 ? roots : [kept[above]])
          consider(u, kept[at], distance(points, u, kept[at]));
    }),
  );
  return own;
}

/** Turns round the edges from `top` up. */
function hangFrom({ parent, weight }: Tree, top: number): void {
  for (let [v, above, carried] = [top, -1, 0]; v >= 0;) {
    const [next, nextWeight] = [parent[v], weight[v]];
    [parent[v], weight[v]] = [above, carried];
    [above, carried, v] = [v, nextWeight, next];
  }
}

/** `trees` has one for each piece. A tree that has no root hangs from its middle. */
export function forestOf(source: Source, settings: Settings, pieces: Pieces, trees: Tree[]): Forest {
  const { names } = source.table;
  const own = ownEdges(source, settings, pieces, trees);
  const tops = pieces.all.flatMap(({ kept, roots }, index) => {
    if (roots.length > 0 && settings.bounds[0].diameter === null) return roots;
    const top = kept[settings.directed ? topOf(trees[index].parent) : middleOf(trees[index])[0]];
    hangFrom(own, top);
    return top;
  });
  const { parent, weight } = own;
  const [height, isJoined] = [new Int32Array(names.length), new Uint8Array(names.length)];
  const children = childrenFirst(parent).filter((v) => parent[v] >= 0);
  let [depth, diameter] = [0, 0];
  for (const v of children) {
    diameter = Math.max(diameter, height[parent[v]] + height[v] + 1);
    depth = Math.max(depth, (height[parent[v]] = Math.max(height[parent[v]], height[v] + 1)));
    isJoined[v] = 1;
  }
  for (const top of tops) isJoined[top] = 1;
  const edges = Array.from(children.reverse(), (v) => ({ u: names[parent[v]], v: names[v], weight: weight[v] }));
  return { roots: tops.map((v) => names[v]), edges, depth, diameter, isJoined };
}
