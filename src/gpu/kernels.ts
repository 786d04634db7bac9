import boruvkaHook from '../../shaders/boruvka-hook.wgsl?raw';
import boruvkaPick from '../../shaders/boruvka-pick.wgsl?raw';
import denseReduce from '../../shaders/dense-reduce.wgsl?raw';
import denseScan from '../../shaders/dense-scan.wgsl?raw';
import lazyArrivals from '../../shaders/lazy-arrivals.wgsl?raw';
import lazyOffers from '../../shaders/lazy-offers.wgsl?raw';
import appendEdge from '../../shaders/lib/append-edge.wgsl?raw';
import denseKeys from '../../shaders/lib/dense-keys.wgsl?raw';
import edge from '../../shaders/lib/edge.wgsl?raw';
import entry from '../../shaders/lib/entry.wgsl?raw';
import forest from '../../shaders/lib/forest.wgsl?raw';
import philox from '../../shaders/lib/philox.wgsl?raw';
import markSettled from '../../shaders/mark-settled.wgsl?raw';
import philoxLoop from '../../shaders/philox-loop.wgsl?raw';
import type { KernelName } from '../model/backend.js';

/** The files that make up each kernel's module. */
export const KERNEL_SOURCES: Record<KernelName, string[]> = {
  philoxLoop: [entry, philox, philoxLoop],
  denseScan: [entry, philox, denseKeys, edge, forest, appendEdge, denseScan],
  denseReduce: [entry, philox, denseKeys, denseReduce],
  lazyArrivals: [entry, philox, edge, forest, appendEdge, lazyArrivals],
  lazyOffers: [entry, philox, lazyOffers],
  markSettled: [entry, forest, markSettled],
  boruvkaPick: [entry, edge, forest, boruvkaPick],
  boruvkaHook: [entry, edge, forest, boruvkaHook],
};
