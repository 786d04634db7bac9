// What a spec needs of a machine, and the refusal of what cannot fit.
import { formatCount } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { isGreedy, type Spec } from '../model/spec.js';

export interface Capacity {
  memoryBytes?: number;
  /** The largest buffer that a kernel can bind. */
  bindingBytes?: number;
}

interface Needs {
  /** Host and device memory together. The benchmark measures the real figure, which is lower. */
  bytesPerVertex: number;
  largestN: number;
  what: string;
}

function needsOf(spec: Spec, keepTree: boolean): Needs {
  if (isGreedy(spec) && !keepTree && spec.graph === 'lazy')
    return { bytesPerVertex: 0.25, largestN: LIMITS.lazyWeightsN, what: 'the lazy graph' };
  if (spec.tree === 'best') return { bytesPerVertex: 10_000, largestN: LIMITS.bestN, what: 'tree best' };
  if (!isGreedy(spec) && spec.terminals < spec.n)
    return { bytesPerVertex: 1500, largestN: LIMITS.steinerN, what: 'the Steiner heuristic' };
  if (spec.slice) return { bytesPerVertex: 200, largestN: LIMITS.splicedN, what: 'a spliced tree' };
  return { bytesPerVertex: 64, largestN: LIMITS.lazyTreeN, what: 'a tree whose edges are held' };
}

export function bytesPerVertex(spec: Spec, keepTree: boolean): number {
  return needsOf(spec, keepTree).bytesPerVertex;
}

export function checkSize(
  spec: Spec,
  keepTree: boolean,
  { memoryBytes = Infinity, bindingBytes = Infinity }: Capacity = {},
): void {
  const mebibytes = (bytes: number): string => `${formatCount(bytes / 1048576)} MiB`;
  const needs = needsOf(spec, keepTree);
  const limits: [number, string][] = [
    [needs.largestN, needs.what],
    [spec.graph === 'dense' ? LIMITS.denseN : Infinity, 'the dense graph (the lazy graph goes further)'],
    [Math.floor(memoryBytes / needs.bytesPerVertex), `this machine's ${mebibytes(memoryBytes)} of memory`],
    // Borůvka reads its word per vertex at random, so that one buffer cannot be chunked.
    [isGreedy(spec) ? Infinity : Math.floor(bindingBytes / 4), `this device's ${mebibytes(bindingBytes)} buffer limit`],
  ];
  const [largest, cause] = limits.reduce((tightest, limit) => (limit[0] < tightest[0] ? limit : tightest));
  if (spec.n > largest) {
    throw new InputError(
      `n = ${formatCount(spec.n)} is too large for ${cause}: the largest n is ${formatCount(largest)}`,
    );
  }
}
