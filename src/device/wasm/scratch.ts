import { Heap } from './heap.js';

/** Touching fresh memory costs as much as a pass over it, so a heap up to this size is kept for the next call. */
const MOST_KEPT_BYTES = 1 << 25;
let kept: Heap | undefined;

/** Lends an empty heap for work on the host. Nothing in it outlives `use`, which must not be asynchronous. */
export function withScratch<Result>(use: (heap: Heap) => Result): Result {
  const heap = kept ?? new Heap();
  kept = undefined;
  const result = use(heap);
  heap.releaseAll();
  if (heap.bytes <= MOST_KEPT_BYTES) kept = heap;
  return result;
}
