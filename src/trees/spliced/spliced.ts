// Section 3 of the paper: slice an unbounded tree into shallow pieces, and splice them greedily.
import { DenseEdges } from '../../graphs/dense-edges.js';
import { DenseOffers } from '../../graphs/dense-offers.js';
import type { Batch, Built } from '../../graphs/trial-batch.js';
import { exactSum } from '../../math/exact-sum.js';
import { greedyProblem } from '../../model/spec.js';
import { type Tree, TreeAssembler } from '../../model/tree.js';
import { buildGreedyTrees } from '../greedy/greedy.js';
import { unboundedTrees, weighTree } from '../steiner/unbounded.js';
import { DenseSplit } from './dense-split.js';
import { LazySplit } from './lazy-split.js';
import { type Pieces, slice } from './slice.js';
import { splice, type SpliceEdge } from './splice.js';
import type { SplicedWeights } from './weights.js';

interface Parts {
  base: Tree;
  pieces: Pieces;
  /** Vertex 0, then the far end of the root edge if there is one. */
  roots: number[];
  splices: SpliceEdge[];
}

function weightsFor(batch: Batch): SplicedWeights {
  if (batch.spec.graph === 'lazy') return new LazySplit(batch);
  if (batch.spec.split !== null) return new DenseSplit(batch);
  return {
    scale: 'uniform',
    baseTrees: () => unboundedTrees(batch, new DenseEdges(batch)),
    splice: (sliced, roots) => splice(batch, new DenseOffers(batch), sliced, roots),
    ownDraw: (_slot, _u, _v, baseDraw) => baseDraw,
  };
}

/** The far end of the base tree's lightest edge at vertex 0. */
function farEndOfRootEdge({ parent, weight }: Tree): number {
  return parent.reduce((best, above, v) => (above === 0 && (best < 0 || weight[v] < weight[best]) ? v : best), -1);
}

/** The vertices whose edge to their parent is kept: those inside a piece, and the root edge's far end. */
function keptVertices({ base: { parent }, pieces: { pieceOf }, roots }: Parts): Int32Array {
  const kept = new Int32Array(parent.length);
  let count = 0;
  for (let v = 1; v < parent.length; v++)
    if (parent[v] >= 0 && (pieceOf[v] === pieceOf[parent[v]] || v === roots.at(-1))) kept[count++] = v;
  return kept.subarray(0, count);
}

async function assemble(batch: Batch, weights: SplicedWeights, slot: number, parts: Parts): Promise<Built> {
  const { base, pieces, roots, splices } = parts;
  const kept = keptVertices(parts);
  const edgeWeights = new Float64Array(kept.length + splices.length);
  kept.forEach((v, edge) => (edgeWeights[edge] = weights.ownDraw(slot, base.parent[v], v, base.weight[v])));
  splices.forEach(({ draw }, edge) => (edgeWeights[kept.length + edge] = draw));
  await batch.weigh(edgeWeights, weights.scale);

  const assembler = new TreeAssembler(batch.spec.n, batch.keepTrees);
  kept.forEach((v, edge) => assembler.addEdge(base.parent[v], v, edgeWeights[edge]));
  splices.forEach(({ vertex, parent }, edge) => assembler.addEdge(parent, vertex, edgeWeights[kept.length + edge]));
  const fields = {
    weight: exactSum(edgeWeights),
    ...assembler.peel(roots[1]),
    pieces: pieces.count,
    forestWeight: exactSum(edgeWeights.subarray(0, kept.length)),
    spliceWeight: exactSum(edgeWeights.subarray(kept.length)),
    baseWeight: await weighTree(batch, base, weights.scale),
  };
  const tree = batch.keepTrees
    ? { ...assembler.tree(), representatives: Int32Array.from(splices, (edge) => edge.vertex).sort() }
    : null;
  return { fields, tree };
}

export async function buildSplicedTrees(batch: Batch): Promise<Built[]> {
  const mostDiameter = batch.spec.slice;
  if (!mostDiameter) return buildGreedyTrees(batch);
  const weights = weightsFor(batch);
  const bases = await weights.baseTrees();
  const sliced = bases.map((base) => slice(base, mostDiameter));
  const roots = bases.map((base) => (greedyProblem(batch.spec).rootEdge ? [0, farEndOfRootEdge(base)] : [0]));
  const splices = await weights.splice(sliced, roots);
  const built: Built[] = [];
  for (const [slot, base] of bases.entries()) {
    built.push(
      await assemble(batch, weights, slot, { base, pieces: sliced[slot], roots: roots[slot], splices: splices[slot] }),
    );
  }
  return built;
}
