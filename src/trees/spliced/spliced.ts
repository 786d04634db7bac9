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

interface Parts {
  base: Tree;
  /** The graph's own draw of each vertex's edge in `base`. */
  ownDraws: Float64Array;
  pieces: Pieces;
  splices: SpliceEdge[];
}

function weightsFor(batch: Batch): SplicedWeights {
  if (batch.spec.graph === 'lazy') return new LazySplit(batch);
  if (batch.spec.split !== null) return new DenseSplit(batch);
  return {
    scale: 'uniform',
    baseTrees: () => unboundedTrees(batch, new DenseEdges(batch)),
    splice: (sliced, roots) => splice(batch, new DensePieceOffers(batch, sliced), sliced, roots),
    ownDraws: (bases) => Promise.resolve(bases.map((base) => base.weight)),
  };
}

/** The far end of the base tree's lightest edge at vertex 0. */
function farEndOfRootEdge({ parent, weight }: Tree): number {
  let farEnd = -1;
  for (let v = 1; v < parent.length; v++) if (parent[v] === 0 && (farEnd < 0 || weight[v] < weight[farEnd])) farEnd = v;
  return farEnd;
}

/** Cuts the base tree between pieces, and hangs each piece from its splice edge. Its weights are draws. */
function rehang({ base, ownDraws, pieces: { pieceOf }, splices }: Parts): Tree {
  const [parent, weight] = [base.parent.slice(), ownDraws.slice()];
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
  return { parent, weight };
}

/** The draws of the edges of a tree, but for those of the `skipped` vertices. */
function drawsOfEdges({ parent, weight }: Tree, skipped?: Uint8Array): Float64Array {
  const draws = new Float64Array(parent.length);
  let count = 0;
  for (let v = 0; v < parent.length; v++) if (parent[v] >= 0 && !skipped?.[v]) draws[count++] = weight[v];
  return draws.subarray(0, count);
}

type Sums = Record<'weight' | 'forestWeight' | 'spliceWeight' | 'baseWeight', number>;

/** Adds up the parts' weights. A tree that is kept gets its weights and representatives. */
async function weigh(batch: Batch, weigher: Weigher, { base, splices }: Parts, tree: Tree): Promise<Sums> {
  const [forest, spliced, whole, before] = [new ExactSum(), new ExactSum(), new ExactSum(), new ExactSum()];
  const isRepresentative = new Uint8Array(batch.spec.n);
  const spliceDraws = new Float64Array(splices.length);
  splices.forEach(({ vertex, draw }, edge) => {
    isRepresentative[vertex] = 1;
    spliceDraws[edge] = draw;
  });
  const keptDraws = drawsOfEdges(tree, isRepresentative);
  await weigher.add(keptDraws, forest, batch.keepTrees ? keptDraws : undefined);
  await weigher.add(spliceDraws, spliced, spliceDraws);
  await weigher.add(drawsOfEdges(base), before);
  await weigher.finish();
  if (batch.keepTrees) {
    for (let v = 0, edge = 0; v < tree.parent.length; v++)
      tree.weight[v] = tree.parent[v] >= 0 && !isRepresentative[v] ? keptDraws[edge++] : 0;
    splices.forEach(({ vertex }, edge) => (tree.weight[vertex] = spliceDraws[edge]));
    tree.representatives = Int32Array.from(splices, (edge) => edge.vertex).sort();
  }
  whole.addSum(forest);
  whole.addSum(spliced);
  return { weight: whole.value, forestWeight: forest.value, spliceWeight: spliced.value, baseWeight: before.value };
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
  const sliced = bases.map((base) => slice(base, mostDiameter));
  const roots = bases.map((base) => (greedyProblem(spec).rootEdge ? [0, farEndOfRootEdge(base)] : [0]));
  const splices = await weights.splice(sliced, roots);
  const ownDraws = await weights.ownDraws(bases);

  const weigher = new Weigher(batch, weights.scale);
  const parentWords = new Uint32Array(spec.n * batch.trials);
  const built: { sums: Sums; tree: Tree | null }[] = [];
  for (const [slot, base] of bases.entries()) {
    const parts = { base, ownDraws: ownDraws[slot], pieces: sliced[slot], splices: splices[slot] };
    const tree = rehang(parts);
    numberThroughBatch(tree.parent, slot * spec.n, parentWords);
    built.push({ sums: await weigh(batch, weigher, parts, tree), tree: batch.keepTrees ? tree : null });
  }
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
  return built.map(({ sums: { weight, ...sums }, tree }, slot) => ({
    fields: { weight, ...shapes[slot], pieces: sliced[slot].count, ...sums },
    tree,
  }));
}
