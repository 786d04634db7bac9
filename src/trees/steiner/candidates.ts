// Sparse graphs for the trees that are built on the host: a trial's light edges, and its MST to keep them connected.
import type { EdgeChunk, EdgeSource } from '../../graphs/edge-source.js';
import { type Batch, perTrial } from '../../graphs/trial-batch.js';
import { timeToUniform } from '../../model/laws.js';
import { EdgeGatherer, type SortedEdges } from '../../model/sparse-graph.js';
import { spanningTrees } from '../mst/mst.js';

/** Calls `visit` with each edge's slot, its two ends within the trial, and its draw. */
export async function visitEdges(
  n: number,
  chunks: AsyncIterable<EdgeChunk>,
  visit: (slot: number, u: number, v: number, draw: number) => void,
): Promise<void> {
  const visitChunk = ({ ends, draws }: EdgeChunk): void => {
    for (let edge = 0; edge < draws.length; edge++) {
      const slot = (ends[2 * edge] / n) | 0;
      visit(slot, ends[2 * edge] - slot * n, ends[2 * edge + 1] - slot * n, draws[edge]);
    }
  };
  for await (const chunk of chunks) visitChunk(chunk);
}

/** The draw below which every edge is among the light edges of this mean degree. */
export function drawAtDegree({ scale }: EdgeSource, n: number, degree: number): number {
  return scale === 'exponential' ? degree / n : timeToUniform(degree / n);
}

/** Each trial's edges, with draws for weights. `degree` is a whole number: on the lazy graph it counts bands. */
export async function candidateEdges(batch: Batch, source: EdgeSource, degree: number): Promise<SortedEdges[]> {
  const { n } = batch.spec;
  const gatherers = perTrial(batch, () => new EdgeGatherer(n));
  const limit = drawAtDegree(source, n, degree);
  await visitEdges(n, source.lightEdges(degree), (slot, u, v, draw) => {
    if (draw < limit) gatherers[slot].add(u, v, draw);
  });
  for (const [slot, { parent, weight }] of (await spanningTrees(batch, source)).entries()) {
    for (let v = 1; v < n; v++) if (weight[v] >= limit) gatherers[slot].add(parent[v], v, weight[v]);
  }
  return gatherers.map((gatherer) => gatherer.sorted());
}
