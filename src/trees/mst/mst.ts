import type { Span, Words } from '../../device/backend.js';
import { TALLY_WORDS } from '../../device/generated/constants.js';
import { weighTree } from '../../device/generated/kernels.js';
import { DenseEdges } from '../../graphs/dense-edges.js';
import { drawsOf, type Keys } from '../../graphs/draws.js';
import type { EdgeSource } from '../../graphs/edge-source.js';
import { LazyEdges } from '../../graphs/lazy-edges.js';
import { lawOnDevice, tallyAt, weighingCost } from '../../graphs/tallies.js';
import { type Batch, type Built, perTrial } from '../../graphs/trial-batch.js';
import { Weigher } from '../../graphs/weigher.js';
import { ExactSum } from '../../math/exact-sum.js';
import { emptyTree, type Tree, type TreeShape } from '../../model/tree.js';
import { measureShapes, MOST_MST_CHILDREN, shapesIn } from '../shape.js';
import { growMsts } from './forest.js';
import type { RootedTrees } from './merger.js';

const VERTICES_PER_READ = 1 << 20;

export function edgeSource(batch: Batch): EdgeSource {
  return batch.spec.graph === 'dense' ? new DenseEdges(batch) : new LazyEdges(batch);
}

interface Fetch {
  /** Trees whose parents are to be filled in. */
  trees: Tree[] | null;
  /** Gets the edges from some vertices of a trial to their parents, from vertex `first` on. */
  onEdges(slot: number, first: number, edges: Keys): void | Promise<void>;
  /** More to read in the first round trip, which makes this the batch's last use of the device. */
  also?: { span: Span; use(words: Uint32Array): void };
}

/** Brings the trees to the host a part at a time, and frees them. */
async function fetchTrees(
  batch: Batch,
  source: EdgeSource,
  { parents, keys, bands }: RootedTrees,
  fetch: Fetch,
): Promise<void> {
  const { runner } = batch;
  const { n } = batch.spec;
  const { trees, also } = fetch;
  const spansOf = (step: number): Span[] => {
    const offset = step * VERTICES_PER_READ;
    const words = Math.min(VERTICES_PER_READ, keys.length - offset);
    return [
      { buffer: keys, offset, words },
      { buffer: bands, offset: offset / 4, words: Math.ceil(words / 4) },
      { buffer: parents, offset, words: trees ? words : 0 },
      ...(also && step === 0 ? [also.span] : []),
    ];
  };
  const use = async ([keyWords, bandWords, parentWords, more]: Uint32Array[], step: number): Promise<void> => {
    if (step === 0) also?.use(more);
    const bandBytes = new Uint8Array(bandWords.buffer, bandWords.byteOffset, keyWords.length);
    const offset = step * VERTICES_PER_READ;
    for (let slot = Math.floor(offset / n); slot * n < offset + keyWords.length; slot++) {
      // Vertex 0 has no edge.
      const from = Math.max(0, slot * n + 1 - offset);
      const to = Math.min(keyWords.length, (slot + 1) * n - offset);
      const first = offset + from - slot * n;
      if (trees) copyParents(parentWords.subarray(from, to), slot * n + 1, trees[slot].parent.subarray(first));
      await fetch.onEdges(slot, first, source.meaningOf(keyWords.subarray(from, to), bandBytes.subarray(from, to)));
    }
  };
  await runner.stream(Math.ceil(keys.length / VERTICES_PER_READ), spansOf, use, also !== undefined);
  runner.release(parents, keys, bands);
}

function copyParents(words: Uint32Array, less: number, parent: Int32Array): void {
  for (let index = 0; index < words.length; index++) parent[index] = words[index] - less;
}

/** Each trial's MST on the host, with draws for weights. */
export async function spanningTrees(batch: Batch, source: EdgeSource): Promise<Tree[]> {
  const rooted = await growMsts(batch, source);
  const trees = perTrial(batch, () => emptyTree(batch.spec.n));
  await fetchTrees(batch, source, rooted, {
    trees,
    onEdges: (slot, first, edges) => void drawsOf(edges, trees[slot].weight.subarray(first)),
  });
  trees.forEach(({ weight }, slot) => source.noteSpanningTree?.(slot, weight));
  return trees;
}

async function weighOnDevice(batch: Batch, rooted: RootedTrees, shapeWords: Words, law: number): Promise<Built[]> {
  const { runner, spec, trials } = batch;
  const tallies = runner.allocate(TALLY_WORDS * trials);
  const job = { ...rooted, tallies, law, n: spec.n, isLazy: Number(spec.graph === 'lazy') };
  await runner.run(weighTree, job, spec.n * trials, weighingCost(batch));
  const use = ([sums, shapes]: Uint32Array[]): Built[] =>
    shapesIn(shapes).map((shape, slot) => ({
      fields: { weight: tallyAt(sums, slot).sum.value, ...shape },
      tree: null,
    }));
  return runner.borrow([{ buffer: tallies }, { buffer: shapeWords }], use, true);
}

export async function buildMsts(batch: Batch): Promise<Built[]> {
  const source = edgeSource(batch);
  const rooted = await growMsts(batch, source);
  const shapeWords = await measureShapes(batch, rooted.parents, MOST_MST_CHILDREN);
  const law = lawOnDevice(batch);
  if (law !== null) return weighOnDevice(batch, rooted, shapeWords, law);
  const trees = batch.keepTrees ? perTrial(batch, () => emptyTree(batch.spec.n)) : null;
  const weigher = new Weigher(batch, source.scale);
  const sums = perTrial(batch, () => new ExactSum());
  let shapes: TreeShape[] = [];
  await fetchTrees(batch, source, rooted, {
    trees,
    onEdges: (slot, first, edges) => weigher.add(edges, sums[slot], trees?.[slot].weight.subarray(first)),
    also: { span: { buffer: shapeWords }, use: (words) => (shapes = shapesIn(words)) },
  });
  await weigher.finish();
  return sums.map((sum, slot) => ({ fields: { weight: sum.value, ...shapes[slot] }, tree: trees?.[slot] ?? null }));
}
