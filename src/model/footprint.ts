// What a spec needs of a machine, and the refusal of what cannot fit.
import { formatCount } from './checks.js';
import { InputError } from './errors.js';
import { LIMITS } from './limits.js';
import type { Spec } from './spec.js';

/** Host and device memory together. The benchmark measures the real figure, which is lower. */
const TREE_BYTES_PER_VERTEX = 64;
const WEIGHTS_ONLY_BYTES_PER_VERTEX = 0.25;

export interface Capacity {
  memoryBytes?: number;
  /** The largest buffer that a kernel can bind. */
  bindingBytes?: number;
}

function holdsEdges(spec: Spec, keepTree: boolean): boolean {
  return keepTree || spec.tree !== 'greedy' || spec.graph === 'dense';
}

export function bytesPerVertex(spec: Spec, keepTree: boolean): number {
  return holdsEdges(spec, keepTree) ? TREE_BYTES_PER_VERTEX : WEIGHTS_ONLY_BYTES_PER_VERTEX;
}

function statedLimit(spec: Spec, keepTree: boolean): [number, string] {
  if (spec.graph === 'dense') return [LIMITS.denseN, 'the dense graph (the lazy graph goes further)'];
  if (holdsEdges(spec, keepTree)) return [LIMITS.lazyTreeN, 'a tree whose edges are held'];
  return [LIMITS.lazyWeightsN, 'the lazy graph'];
}

export function checkSize(spec: Spec, keepTree: boolean, { memoryBytes = Infinity, bindingBytes = Infinity }: Capacity = {}): void {
  const mebibytes = (bytes: number): string => `${formatCount(bytes / 1048576)} MiB`;
  const limits: [number, string][] = [
    statedLimit(spec, keepTree),
    [Math.floor(memoryBytes / bytesPerVertex(spec, keepTree)), `this machine's ${mebibytes(memoryBytes)} of memory`],
    // Borůvka reads its word per vertex at random, so that one buffer cannot be chunked.
    [spec.tree === 'greedy' ? Infinity : Math.floor(bindingBytes / 4), `this device's ${mebibytes(bindingBytes)} buffer limit`],
  ];
  const [largest, cause] = limits.reduce((tightest, limit) => (limit[0] < tightest[0] ? limit : tightest));
  if (spec.n > largest) {
    throw new InputError(`n = ${formatCount(spec.n)} is too large for ${cause}: the largest n is ${formatCount(largest)}`);
  }
}
