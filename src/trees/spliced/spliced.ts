// Section 3 of the paper: slice an unbounded tree into shallow pieces, and splice them greedily.
import { DenseEdges } from '../../graphs/dense-edges.js';
import type { Batch, Built } from '../../graphs/trial-batch.js';
import { Weigher } from '../../graphs/weigher.js';
import { ExactSum } from '../../math/exact-sum.js';
import { greedyProblem } from '../../model/spec.js';
import type { Tree } from '../../model/tree.js';
import { buildGreedyTrees } from '../greedy/greedy.js';
import { measureShapes, MOST_MST_CHILDREN, shapesIn } from '../shape.js';
import { unboundedTrees } from '../steiner/unbounded.js';
import { DensePieceOffers } from './dense-piece-offers.js';
import { DenseSplit } from './dense-split.js';
import { LazySplit } from './lazy-split.js';
import { type Pieces, slice } from './slice.js';
import { splice, type SpliceEdge } from './splice.js';
import type { SplicedWeights } from './weights.js';

function weightsFor(batch: Batch): SplicedWeights {
  if (batch.spec.graph === 'lazy') return new LazySplit(batch);
  if (batch.spec.split !== null) return new DenseSplit(batch);
  return {
    scale: 'uniform',
    baseTrees: () => unboundedTrees(batch, new DenseEdges(batch)),
    splice: (sliced, roots) => splice(batch, new DensePieceOffers(batch, sliced), sliced, roots),
  };
}

/** The far end of the base tree's lightest edge at vertex 0. Under a split that is by w′, which tells nothing of w″. */
function farEndOfRootEdge(weights: SplicedWeights, slot: number, { parent, weight }: Tree): number {
  const drawOf = (v: number): number => weights.baseDraw?.(slot, 0, v) ?? weight[v];
  let farEnd = -1;
  for (let v = 1; v < parent.length; v++) if (parent[v] === 0 && (farEnd < 0 || drawOf(v) < drawOf(farEnd))) farEnd = v;
  return farEnd;
}

/** Cuts a tree between pieces, and hangs each piece from its splice edge, in place. */
function rehang({ parent, weight }: Tree, { pieceOf }: Pieces, splices: SpliceEdge[]): void {
  for (const edge of splices) {
    // The path from the representative to the piece's top is turned round, and the top's old edge is dropped.
    const piece = pieceOf[edge.vertex];
    for (let v = edge.vertex, above = edge.parent, { draw } = edge; pieceOf[v] === piece;) {
      const next = parent[v];
      const nextDraw = weight[v];
      parent[v] = above;
      weight[v] = draw;
      above = v;
      v = next;
      draw = nextDraw;
    }
  }
}

/** Adds up the weights of a tree of draws, by runs of vertices that have an edge. They go to `weights`, if given. */
async function weighEdges(weigher: Weigher, { parent, weight }: Tree, weights?: Float64Array): Promise<ExactSum> {
  const sum = new ExactSum();
  for (let first = 1, end = 1; first < parent.length; first = end + 1) {
    end = parent.indexOf(-1, first);
    if (end < 0) end = parent.length;
    if (end > first) await weigher.add(weight.subarray(first, end), sum, weights?.subarray(first, end));
  }
  return sum;
}

function numberThroughBatch(parent: Int32Array, vertexZero: number, words: Uint32Array): void {
  for (let v = 0; v < parent.length; v++) words[vertexZero + v] = parent[v] < 0 ? 0 : vertexZero + parent[v] + 1;
}

export async function buildSplicedTrees(batch: Batch): Promise<Built[]> {
  const { runner, spec } = batch;
  const mostDiameter = spec.slice;
  if (!mostDiameter) return buildGreedyTrees(batch);
  const weights = weightsFor(batch);
  const bases = await weights.baseTrees();
  const sliced = slice(bases, mostDiameter);
  const roots = bases.map((base, slot) =>
    greedyProblem(spec).rootEdge ? [0, farEndOfRootEdge(weights, slot, base)] : [0],
  );
  const splices = await weights.splice(sliced, roots);

  const weigher = new Weigher(batch, weights.scale);
  const baseSums: ExactSum[] = [];
  for (const base of bases) baseSums.push(await weighEdges(weigher, base));
  await weights.takeOwnDraws?.(bases);
  const parentWords = new Uint32Array(spec.n * batch.trials);
  const sums: Record<'whole' | 'spliced', ExactSum>[] = [];
  for (const [slot, tree] of bases.entries()) {
    rehang(tree, sliced[slot], splices[slot]);
    numberThroughBatch(tree.parent, slot * spec.n, parentWords);
    const spliced = new ExactSum();
    await weigher.add(new Float64Array(splices[slot].map((edge) => edge.draw)), spliced);
    sums.push({ spliced, whole: await weighEdges(weigher, tree, batch.keepTrees ? tree.weight : undefined) });
  }
  await weigher.finish();

  const parents = runner.upload(parentWords);
  const mostChildren = MOST_MST_CHILDREN + sliced.reduce((most, { count }) => Math.max(most, count), 0);
  const shapeWords = await measureShapes(
    batch,
    parents,
    mostChildren,
    roots.map((level) => level[1] ?? 0),
  );
  const shapes = await runner.borrow([{ buffer: shapeWords }], ([words]) => shapesIn(words));
  runner.release(parents, shapeWords);
  return sums.map(({ whole, spliced }, slot) => {
    const weight = whole.value;
    whole.subtractSum(spliced);
    const parts = { forestWeight: whole.value, spliceWeight: spliced.value, baseWeight: baseSums[slot].value };
    const tree = batch.keepTrees
      ? { ...bases[slot], representatives: Int32Array.from(splices[slot], (edge) => edge.vertex).sort() }
      : null;
    return { fields: { weight, ...shapes[slot], pieces: sliced[slot].count, ...parts }, tree };
  });
}
