// What src/device needs to lay out a heap, and to share it between threads.
import { ownData, placeSums, placeThread } from '../lib/threads';
import { at, get, set } from '../lib/words';

/** Where the module's own data ends. */
export function heapStart(): usize {
  return __heap_base;
}

/** Comes before the module's `start`, which shares out the room from `address` on. */
export function enterThread(address: usize, isShared: bool): void {
  placeThread(address, isShared);
}

export function threadEnd(): usize {
  return ownData(0);
}

/** JavaScript would fill shared memory one element at a time. */
export function clearBytes(address: usize, bytes: usize): void {
  memory.fill(address, 0, bytes);
}

export function useSums(address: usize): void {
  placeSums(address);
}

/** Moves the helpers' sums to where they belong: see `sumsFor`. An item is a word of a row. @threads */
export function addUpSums(first: u32, end: u32, helpers: u32, wordsPerHelper: u32, sums: usize): void {
  for (let helper: u32 = 0; helper < helpers; helper++) {
    const row = usize(get(sums, helper * wordsPerHelper));
    if (row == 0) continue;
    const own = at(sums, helper * wordsPerHelper + 1);
    let index = first;
    if (ASC_FEATURE_SIMD) {
      for (; index + 4 <= end; index += 4)
        v128.store(at(row, index), i32x4.add(v128.load(at(row, index)), v128.load(at(own, index))));
    }
    for (; index < end; index++) set(row, index, get(row, index) + get(own, index));
    memory.fill(at(own, first), 0, 4 * (end - first));
  }
}
