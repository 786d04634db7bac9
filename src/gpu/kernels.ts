import type { KernelName } from '../model/backend.js';

const FILES = import.meta.glob<string>('../../shaders/**/*.wgsl', { query: '?raw', import: 'default', eager: true });

const DENSE = ['lib/philox', 'lib/dense-keys', 'lib/byte-flags'];
const FOREST = ['lib/edge', 'lib/forest'];

/** The files in shaders/ that make up each kernel. */
const KERNEL_FILES: Record<KernelName, string[]> = {
  philoxLoop: ['lib/philox', 'philox-loop'],
  denseScan: [...DENSE, 'lib/edge', 'dense-scan'],
  denseReduce: [...DENSE, 'dense-reduce'],
  filterEdges: [...FOREST, 'lib/append-edge', 'filter-edges'],
  lazyArrivals: ['lib/philox', ...FOREST, 'lib/append-edge', 'lazy-arrivals'],
  lazyOffers: ['lib/philox', 'lib/byte-flags', 'lazy-offers'],
  markSettled: [...FOREST, 'lib/byte-flags', 'mark-settled'],
  maxSum: ['max-sum'],
  boruvkaPick: [...FOREST, 'boruvka-pick'],
  boruvkaHook: [...FOREST, 'boruvka-hook'],
};

export function kernelSource(kernel: KernelName, forSwiftShader: boolean): string {
  const files = ['lib/entry', ...KERNEL_FILES[kernel]];
  if (files.includes('lib/philox')) files.push(forSwiftShader ? 'lib/multiply-swiftshader' : 'lib/multiply');
  return files.map((file) => FILES[`../../shaders/${file}.wgsl`]).join('\n');
}
