// Heaps that no backend holds. Garbage collection may free them, but shared memory does not prompt V8 to collect.
// They would pile up unless they were used again.
import { Heap } from '../wasm/heap.js';

const spares = new Set<WeakRef<Heap>>();

export function takeHeap(threads: number): Heap {
  for (const spare of spares) {
    const heap = spare.deref();
    if (heap && heap.threads !== threads) continue;
    spares.delete(spare);
    if (heap) return heap;
  }
  return new Heap(threads);
}

/** It must be empty, with no thread at work in it. */
export function leaveHeap(heap: Heap): void {
  spares.add(new WeakRef(heap));
}
