// Twin of shaders/lib/forest.wgsl and append-edge.wgsl.
import { EDGE_WORDS, type ForestBuffers } from '../backend.js';

/** As a signed word, which is how the twins read links. */
export const OFFERED = 1 << 31;

export function findRoot(links: Uint32Array, start: number): number {
  let root = start | 0;
  for (let link = links[root] | 0; link > 0; link = links[root] | 0) root = link - 1;
  if (root !== start) links[start] = root + 1;
  return root;
}

/** A job's buffers in an object of one fixed shape, which keeps `appendIfCrossing` fast. */
export function appendTarget({
  links,
  edges,
  roots,
  counts,
  capacity,
}: ForestBuffers<Uint32Array>): ForestBuffers<Uint32Array> {
  return { links, edges, roots, counts, capacity };
}

export function appendIfCrossing(job: ForestBuffers<Uint32Array>, low: number, high: number, key: number): void {
  const lowRoot = findRoot(job.links, low);
  const highRoot = findRoot(job.links, high);
  if (lowRoot === highRoot) return;
  const id = job.counts[0]++;
  if (id >= job.capacity) return;
  job.edges[EDGE_WORDS * id] = low;
  job.edges[EDGE_WORDS * id + 1] = high;
  job.edges[EDGE_WORDS * id + 2] = key;
  job.roots[2 * id] = lowRoot;
  job.roots[2 * id + 1] = highRoot;
}
