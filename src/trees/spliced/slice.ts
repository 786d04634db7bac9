import { Heap } from '../../device/wasm/heap.js';
import type { Tree } from '../../model/tree.js';

export interface Pieces {
  count: number;
  /** Each vertex's piece, or −1 if it is not in the tree. */
  pieceOf: Int32Array;
}

/** Touching fresh memory costs as much as slicing, so a heap up to this size is kept for the next batch. */
const MOST_KEPT_BYTES = 1 << 25;
let kept: Heap | undefined;

/** Cuts trees of one size into pieces whose diameters lie between ⌊Δ/2⌋ and Δ (Lemma 3.1). */
export function slice(trees: Pick<Tree, 'parent'>[], mostDiameter: number): Pieces[] {
  const n = trees[0].parent.length;
  const heap = kept ?? new Heap();
  const blocks = { parent: heap.allocate(n), order: heap.allocate(n), spare: heap.allocate(2 * n) };
  const sliced = trees.map(({ parent }) => {
    heap.view(blocks.parent, Int32Array).set(parent);
    // No path has n edges, so a larger Δ cuts nothing either.
    const count = heap.call('sliceTree', blocks, n, Math.min(mostDiameter, 2 * n));
    return { count, pieceOf: heap.view(blocks.spare, Int32Array).slice(0, n) };
  });
  for (const block of Object.values(blocks)) heap.release(block);
  kept = heap.bytes <= MOST_KEPT_BYTES ? heap : undefined;
  return sliced;
}
