import { DenseEdges } from '../../graphs/dense-edges.js';
import type { EdgeChunk } from '../../graphs/edge-list.js';
import type { EdgeSource } from '../../graphs/edge-source.js';
import { Forest } from '../../graphs/forest.js';
import { LazyEdges } from '../../graphs/lazy-edges.js';
import { type Batch, type Built, perTrial } from '../../graphs/trial-batch.js';
import { ExactSum } from '../../math/exact-sum.js';
import { DeviceError } from '../../model/errors.js';
import { TreeAssembler } from '../../model/tree.js';

/** A lazy graph is connected by then, unless an event of probability e^−200 has happened. */
const MOST_SLABS = 250;

export function edgeSource(batch: Batch): EdgeSource {
  return batch.spec.graph === 'dense' ? new DenseEdges(batch) : new LazyEdges(batch);
}

function countOff(n: number, ends: Uint32Array, missing: Int32Array): void {
  for (let at = 0; at < ends.length; at += 2) missing[(ends[at] / n) | 0]--;
}

/** The edges of each trial's minimum spanning tree, by Borůvka on one slab after another. */
export async function* spanningEdges(batch: Batch, source: EdgeSource): AsyncGenerator<EdgeChunk> {
  const { n } = batch.spec;
  const forest = new Forest(batch, n * batch.trials);
  const missing = new Int32Array(batch.trials).fill(n - 1);
  let slots = perTrial(batch, (slot) => slot);
  let slabs = 0;
  for await (const slab of source.spanningSlabs(forest.links, () => slots)) {
    for await (const chunk of forest.absorb(slab)) {
      countOff(n, chunk.ends, missing);
      yield chunk;
    }
    slots = slots.filter((slot) => missing[slot] !== 0);
    if (slots.length === 0 || ++slabs === MOST_SLABS) break;
  }
  forest.close();
  if (slots.length > 0)
    throw new DeviceError('the forest never became one tree: this device computes wrongly (try `hoptree doctor`)');
}

function addEdges(n: number, { ends, draws: weights }: EdgeChunk, trees: TreeAssembler[], sums: ExactSum[]): void {
  for (let edge = 0; edge < weights.length; edge++) {
    const slot = (ends[2 * edge] / n) | 0;
    trees[slot].addEdge(ends[2 * edge] - slot * n, ends[2 * edge + 1] - slot * n, weights[edge]);
  }
  // A loop of its own: the one above is all cache misses, and overlaps more of them when it is short.
  for (let edge = 0; edge < weights.length; edge++) sums[(ends[2 * edge] / n) | 0].add(weights[edge]);
}

export async function buildMsts(batch: Batch): Promise<Built[]> {
  const { n } = batch.spec;
  const source = edgeSource(batch);
  const trees = perTrial(batch, () => new TreeAssembler(n, batch.keepTrees));
  const sums = perTrial(batch, () => new ExactSum());
  for await (const chunk of spanningEdges(batch, source)) {
    await batch.weigh(chunk.draws, source.scale);
    addEdges(n, chunk, trees, sums);
  }
  return trees.map((assembler, slot) => ({
    fields: { weight: sums[slot].value, ...assembler.peel() },
    tree: batch.keepTrees ? assembler.tree() : null,
  }));
}
