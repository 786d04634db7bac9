import type { KernelName } from '../backend.js';

const FILES = import.meta.glob<string>('../../../shaders/**/*.wgsl', { query: '?raw', import: 'default', eager: true });

const DENSE = ['lib/philox', 'lib/dense-keys', 'lib/byte-flags'];
const FOREST = ['lib/edge', 'lib/forest'];

/** The files in shaders/ that make up each kernel. */
const KERNEL_FILES: Record<KernelName, string[]> = {
  philoxLoop: ['lib/philox', 'device/philox-loop'],
  denseScan: [...DENSE, 'lib/edge', 'graphs/dense-scan'],
  denseReduce: [...DENSE, 'graphs/dense-reduce'],
  filterEdges: [...FOREST, 'lib/append-edge', 'graphs/filter-edges'],
  lazyArrivals: ['lib/philox', ...FOREST, 'lib/append-edge', 'graphs/lazy-arrivals'],
  lazyOffers: ['lib/philox', 'lib/byte-flags', 'graphs/lazy-offers'],
  markSettled: [...FOREST, 'lib/byte-flags', 'graphs/mark-settled'],
  maxSum: ['optimiser/max-sum'],
  boruvkaPick: [...FOREST, 'graphs/boruvka-pick'],
  boruvkaHook: [...FOREST, 'graphs/boruvka-hook'],
};

export function kernelSource(kernel: KernelName, forSwiftShader: boolean): string {
  const files = ['lib/entry', ...KERNEL_FILES[kernel]];
  if (files.includes('lib/philox')) files.push(forSwiftShader ? 'lib/multiply-swiftshader' : 'lib/multiply');
  return files.map((file) => FILES[`../../../shaders/${file}.wgsl`]).join('\n');
}
