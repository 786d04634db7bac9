import { CHOSEN, EDGE_WORDS } from '../model/backend.js';
import { DeviceError } from '../model/errors.js';
import { ExactSum } from '../model/exact-sum.js';
import { TreeAssembler } from '../model/tree.js';
import { type Batch, type Built, perTrial } from './batch.js';
import { DenseEdges } from './dense-edges.js';
import { Forest } from './forest.js';
import { LazyEdges } from './lazy-edges.js';
import { type EdgeSource, fillFromSlab, type Slab } from './slab.js';

/** Edges of a batch. Vertex v of the trial in a slot has the number slot × n + v. */
export interface EdgeChunk {
  /** Two vertices for each edge, the smaller first. */
  ends: Uint32Array;
  draws: Float64Array;
}

/** A lazy graph is connected by then, unless an event of probability e^−200 has happened. */
const MOST_SLABS = 250;

export function edgeSource(batch: Batch): EdgeSource {
  return batch.spec.graph === 'dense' ? new DenseEdges(batch) : new LazyEdges(batch);
}

function chosenEdges(edges: Uint32Array, slab: Slab): EdgeChunk {
  const ends = new Uint32Array((2 * edges.length) / EDGE_WORDS);
  const draws = new Float64Array(edges.length / EDGE_WORDS);
  let count = 0;
  for (let at = 0; at < edges.length; at += EDGE_WORDS) {
    if ((edges[at] & CHOSEN) === 0) continue;
    ends[2 * count] = edges[at] & ~CHOSEN;
    ends[2 * count + 1] = edges[at + 1];
    draws[count++] = slab.drawOf(edges[at + 2]);
  }
  return { ends: ends.subarray(0, 2 * count), draws: draws.subarray(0, count) };
}

/** The edges of each trial's minimum spanning tree, by Borůvka on one slab after another. */
export async function* spanningEdges(batch: Batch, source: EdgeSource): AsyncGenerator<EdgeChunk> {
  const { n } = batch.spec;
  const forest = new Forest(batch, n * batch.trials);
  const missing = new Int32Array(batch.trials).fill(n - 1);
  let slots = perTrial(batch, (slot) => slot);
  let slabs = 0;
  for await (const slab of source.spanningSlabs(forest.links)) {
    for await (const count of fillFromSlab(batch, forest, slab, slots)) {
      await forest.merge(count);
      for await (const edges of forest.edges(count)) {
        const chunk = chosenEdges(edges, slab);
        for (let at = 0; at < chunk.ends.length; at += 2) missing[(chunk.ends[at] / n) | 0]--;
        yield chunk;
      }
    }
    slots = slots.filter((slot) => missing[slot] !== 0);
    if (slots.length === 0 || ++slabs === MOST_SLABS) break;
  }
  forest.close();
  if (slots.length > 0) throw new DeviceError('the forest never became one tree: this device computes wrongly (try `hoptree doctor`)');
}

function addEdges(n: number, { ends, draws: weights }: EdgeChunk, trees: TreeAssembler[], sums: ExactSum[]): void {
  for (let edge = 0; edge < weights.length; edge++) {
    const slot = (ends[2 * edge] / n) | 0;
    trees[slot].addEdge(ends[2 * edge] - slot * n, ends[2 * edge + 1] - slot * n, weights[edge]);
    sums[slot].add(weights[edge]);
  }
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
  return trees.map((assembler, slot) => {
    const { depth, diameter, tree } = assembler.finish();
    return { fields: { weight: sums[slot].value, depth, diameter }, tree };
  });
}
