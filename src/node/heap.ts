import { getHeapStatistics } from 'node:v8';

/** The limit counts the space for new objects, where nothing stays. */
const YOUNG_BYTES = 48 << 20;
const LEAST_BYTES = 1 << 20;

/** What may be kept on the JavaScript heap before V8 aborts the process. */
export function spareHeapBytes(): number {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  return Math.max(LEAST_BYTES, limit - YOUNG_BYTES - used);
}
