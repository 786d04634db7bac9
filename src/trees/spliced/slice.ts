import { withScratch } from '../../device/wasm/scratch.js';
import type { Tree } from '../../model/tree.js';

export interface Pieces {
  count: number;
  /** Each vertex's piece, or −1 if it is not in the tree. */
  pieceOf: Int32Array;
}

/** Cuts trees of one size into pieces whose diameters lie between half of `slice` and all of it (Lemma 3.1). */
export function slice(trees: Pick<Tree, 'parent'>[], mostDiameter: number): Pieces[] {
  const n = trees[0].parent.length;
  return withScratch((heap) => {
    const blocks = { parent: heap.allocate(n), order: heap.allocate(n), spare: heap.allocate(2 * n) };
    return trees.map(({ parent }) => {
      heap.view(blocks.parent, Int32Array).set(parent);
      // No path has n edges, so a larger slice cuts nothing either.
      const count = heap.call('sliceTree', blocks, n, Math.min(mostDiameter, 2 * n));
      return { count, pieceOf: heap.view(blocks.spare, Int32Array).slice(0, n) };
    });
  });
}
