// From kernels' keys to draws, in bulk.
import { Heap } from '../device/wasm/heap.js';
import { keyToUniform } from '../math/philox.js';
import { arrivalTime, keyToExponential } from '../model/lazy-graph.js';

/** Keys, and what they stand for. */
export type Keys = { keys: Uint32Array } & (
  | { of: 'dense edges' }
  /** `bands` has each arrival's band, or is the band of all. */
  | { of: 'arrivals'; n: number; bands: Uint8Array | number }
  /** The time of an offer is Exp(1) divided by `rate`. */
  | { of: 'offers'; rate: number }
);

/** Values are converted this many at a time, which keeps them in cache from one step to the next. */
export const BLOCK_VALUES = 1024;

/** The functions of wasm/graphs/workbench.ts, and the arrays that they work on. */
export interface Workbench {
  /** Null without SIMD. */
  vectorised: Heap['functions'] | null;
  keys: Uint32Array;
  bands: Uint8Array;
  values: Float64Array;
  parts: Float64Array;
}

let shared: Workbench | undefined;

/** One for the whole thread, so nothing may be left in it across an `await`. */
export function workbench(): Workbench {
  if (shared) return shared;
  const heap = new Heap();
  const [keys, bands] = [BLOCK_VALUES, BLOCK_VALUES / 4].map((words) => heap.allocate(words));
  const values = { address: heap.functions.valuesAddress(), length: 2 * BLOCK_VALUES };
  const parts = { address: heap.functions.partsAddress(), length: 8 };
  return (shared = {
    vectorised: heap.simd ? heap.functions : null,
    keys: heap.view(keys, Uint32Array),
    bands: heap.view(bands, Uint8Array),
    values: heap.view(values, Float64Array),
    parts: heap.view(parts, Float64Array),
  });
}

/** The definition, which the vectorised code must equal bit for bit. */
export function drawAt(source: Keys, index: number): number {
  const key = source.keys[index];
  if (source.of === 'dense edges') return keyToUniform(key);
  if (source.of === 'offers') return keyToExponential(key) / source.rate;
  return arrivalTime(typeof source.bands === 'number' ? source.bands : source.bands[index], key, source.n);
}

/** Leaves in the workbench's `values` the draws of up to BLOCK_VALUES keys. */
export function drawBlock(source: Keys, first: number, count: number): void {
  const { vectorised, keys, bands, values } = workbench();
  if (!vectorised) {
    for (let index = 0; index < count; index++) values[index] = drawAt(source, first + index);
    return;
  }
  keys.set(source.keys.subarray(first, first + count));
  if (source.of === 'dense edges') vectorised.keysToUniforms(keys.byteOffset, count);
  else if (source.of === 'offers') vectorised.keysToOfferTimes(keys.byteOffset, count, source.rate);
  else if (typeof source.bands === 'number') {
    bands.fill(0, 0, count);
    vectorised.keysToArrivalTimes(keys.byteOffset, bands.byteOffset, count, source.n, source.bands);
  } else {
    bands.set(source.bands.subarray(first, first + count));
    vectorised.keysToArrivalTimes(keys.byteOffset, bands.byteOffset, count, source.n, 0);
  }
}

export function drawsOf(source: Keys, draws: Float64Array = new Float64Array(source.keys.length)): Float64Array {
  for (let first = 0; first < source.keys.length; first += BLOCK_VALUES) {
    const count = Math.min(BLOCK_VALUES, source.keys.length - first);
    drawBlock(source, first, count);
    draws.set(workbench().values.subarray(0, count), first);
  }
  return draws;
}
