// The proof's split on the dense graph. Kernels order edges by w, and both parts are at least w,
// so the host looks through edges from the lightest up until no unseen one could win.
import { DenseEdges } from '../../graphs/dense-edges.js';
import { NO_PARENT, offerAt } from '../../graphs/dense-offers.js';
import { type Batch, perTrial } from '../../graphs/trial-batch.js';
import type { VertexSet } from '../../graphs/vertex-set.js';
import { KEY_COUNT, keyToUniform, MAX_KEY } from '../../math/philox.js';
import { denseKey } from '../../model/dense-graph.js';
import { type Scale, timeToUniform, uniformToTime } from '../../model/laws.js';
import { EdgeGatherer, type SortedEdges, spanningForest, treeOfEdges } from '../../model/sparse-graph.js';
import { densePart, type Split } from '../../model/split.js';
import type { Tree } from '../../model/tree.js';
import { visitEdges } from '../steiner/candidates.js';
import { steinerDegree, steinerTreeOfDraws } from '../steiner/unbounded.js';
import { DensePieceOffers, type OnOffer } from './dense-piece-offers.js';
import type { Pieces } from './slice.js';
import { splice, type SpliceEdge, type SpliceLevel } from './splice.js';
import { type SplicedWeights, splitOf } from './weights.js';

function ownUniform({ seed, trial }: Split, u: number, v: number): number {
  return keyToUniform(denseKey(seed, trial, u, v));
}

/** Offers under w″. Every vertex that could hold its piece's lightest offer makes its true one. */
class SecondPartOffers extends DensePieceOffers {
  constructor(
    batch: Batch,
    sliced: Pieces[],
    private readonly splits: Split[],
  ) {
    super(batch, sliced);
  }

  override edgesOf(level: SpliceLevel, slot: number, taken: Uint32Array): SpliceEdge[] {
    return super
      .edgesOf(level, slot, taken)
      .map((edge) => ({ ...edge, draw: ownUniform(this.splits[slot], edge.vertex, edge.parent) }));
  }

  protected override async findOffers(
    level: SpliceLevel,
    open: VertexSet,
    _mostTime: number,
    onOffer: OnOffer,
  ): Promise<void> {
    const lightestOfPiece = this.sliced.map(({ count }) => new Float64Array(count).fill(Infinity));
    const floors = new Uint32Array(2 * open.stride * this.batch.trials);
    for (let first = true; open.words.some(Boolean); first = false) {
      await this.reduce(level, open, MAX_KEY, first ? null : floors, (slot, vertex, key, parent) => {
        const id = slot * open.stride + vertex;
        const piece = this.sliced[slot].pieceOf[vertex];
        if (parent === NO_PARENT || uniformToTime(keyToUniform(key)) > lightestOfPiece[slot][piece]) {
          open.delete(id);
          return;
        }
        floors[offerAt(id)] = key;
        floors[offerAt(id) + 4] = parent;
        const split = this.splits[slot];
        const time = densePart(split, 'second', vertex, parent, keyToUniform(key));
        lightestOfPiece[slot][piece] = Math.min(time, lightestOfPiece[slot][piece]);
        onOffer(slot, vertex, Math.min(MAX_KEY, Math.floor(timeToUniform(time * split.epsilon) * KEY_COUNT)), parent);
      });
    }
  }
}

export class DenseSplit implements SplicedWeights {
  readonly scale: Scale = 'uniform';
  private readonly splits: Split[];

  constructor(private readonly batch: Batch) {
    this.splits = perTrial(batch, (slot) => splitOf(batch, slot));
  }

  async baseTrees(): Promise<Tree[]> {
    const { spec } = this.batch;
    const trees = perTrial(this.batch, (): Tree | null => null);
    for (let degree = Math.ceil(Math.log(spec.n)) + 6; trees.includes(null); degree *= 2) {
      for (const [slot, edges] of (await this.lightFirstParts(degree)).entries())
        trees[slot] ??= await this.baseTree(slot, edges);
    }
    return trees.filter((tree) => tree !== null);
  }

  baseDraw(slot: number, u: number, v: number): number {
    return densePart(this.splits[slot], 'first', u, v, ownUniform(this.splits[slot], u, v));
  }

  splice(sliced: Pieces[], roots: number[][]): Promise<SpliceEdge[][]> {
    return splice(this.batch, new SecondPartOffers(this.batch, sliced, this.splits), sliced, roots);
  }

  /** The edges of this mean degree under w′, whose weights are scaled to Exp(1). */
  private async lightFirstParts(degree: number): Promise<SortedEdges[]> {
    const { batch, splits } = this;
    const { n } = batch.spec;
    const rate = 1 - splits[0].epsilon;
    const gatherers = perTrial(batch, () => new EdgeGatherer(n));
    await visitEdges(n, new DenseEdges(batch).lightEdges(degree / rate), (slot, u, v, uniform) => {
      const time = rate * densePart(splits[slot], 'first', u, v, uniform);
      if (time < degree / n) gatherers[slot].add(u, v, time);
    });
    return gatherers.map((gatherer) => gatherer.sorted());
  }

  /** Null if these edges do not yet connect the graph. */
  private async baseTree(slot: number, edges: SortedEdges): Promise<Tree | null> {
    const { spec } = this.batch;
    const spanning = spanningForest(edges);
    if (spanning.length < spec.n - 1) return null;
    let tree: Tree;
    if (spec.terminals === spec.n) tree = treeOfEdges(edges, spanning);
    else {
      const candidates = new EdgeGatherer(spec.n);
      const add = (edge: number): void => candidates.add(edges.low[edge], edges.high[edge], edges.weight[edge]);
      const limit = steinerDegree(spec) / spec.n;
      for (let edge = 0; edges.weight[edge] < limit; edge++) add(edge);
      spanning.forEach(add);
      tree = await steinerTreeOfDraws(this.batch, candidates.sorted(), 'exponential');
    }
    tree.parent.forEach((parent, v) => {
      if (parent >= 0) tree.weight[v] = ownUniform(this.splits[slot], parent, v);
    });
    return tree;
  }
}
