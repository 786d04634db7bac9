// On the lazy graph the arrivals are w′, slowed to rate 1 − ε, and the offers are w″.
import { secondParts } from '../../device/generated/kernels.js';
import { LazyEdges } from '../../graphs/lazy-edges.js';
import { type Batch, drawFields, perTrial } from '../../graphs/trial-batch.js';
import { concatenate } from '../../math/arrays.js';
import { KEY_COUNT } from '../../math/philox.js';
import type { Scale } from '../../model/laws.js';
import { keyToExponential } from '../../model/lazy-graph.js';
import { lazyUnseenPart, type Split } from '../../model/split.js';
import type { Tree } from '../../model/tree.js';
import { visitEdges } from '../steiner/candidates.js';
import { steinerDegree, unboundedTrees } from '../steiner/unbounded.js';
import { LazyPieceOffers } from './lazy-piece-offers.js';
import type { Pieces } from './slice.js';
import { splice, type SpliceEdge } from './splice.js';
import { type SplicedWeights, splitOf } from './weights.js';

export class LazySplit implements SplicedWeights {
  readonly scale: Scale = 'exponential';
  private readonly arrivals: LazyEdges;
  private readonly splits: Split[];
  private readonly epsilon: number;

  constructor(private readonly batch: Batch) {
    this.arrivals = new LazyEdges(batch);
    this.splits = perTrial(batch, (slot) => splitOf(batch, slot));
    this.epsilon = this.splits[0].epsilon;
  }

  async baseTrees(): Promise<Tree[]> {
    const trees = await unboundedTrees(this.batch, this.arrivals);
    for (const { weight } of trees) for (let v = 0; v < weight.length; v++) weight[v] /= 1 - this.epsilon;
    return trees;
  }

  /** A splice edge was chosen for its w″, but weighs min(w′, w″). */
  async splice(sliced: Pieces[], roots: number[][]): Promise<SpliceEdge[][]> {
    const { batch, epsilon } = this;
    const { n, terminals } = batch.spec;
    const offers = new LazyPieceOffers(batch, sliced);
    const edges = await splice(batch, offers, sliced, roots);
    offers.close();
    const bandsSeen = this.arrivals.bandsDrawn.map((bands) =>
      terminals < n ? Math.max(bands, steinerDegree(batch.spec)) : bands,
    );
    const horizon = (slot: number): number => bandsSeen[slot] / n;

    // Past the bands that the base tree saw, w′ is memoryless and is drawn afresh.
    const edgeOfPiece = sliced.map(({ count }) => new Int32Array(count).fill(-1));
    const watched = new Int32Array(edges.reduce((count, list, slot) => count + list.length + roots[slot].length, 0));
    let count = 0;
    let latest = 0;
    edges.forEach((list, slot) => {
      for (const root of roots[slot]) watched[count++] = slot * n + root;
      list.forEach((edge, index) => {
        const lateFirst = horizon(slot) / (1 - epsilon) + lazyUnseenPart(this.splits[slot], edge.vertex, edge.parent);
        edge.draw = Math.min(edge.draw / epsilon, lateFirst);
        latest = Math.max(latest, Math.min(horizon(slot), edge.draw * (1 - epsilon)));
        watched[count++] = slot * n + edge.vertex;
        edgeOfPiece[slot][sliced[slot].pieceOf[edge.vertex]] = index;
      });
    });
    // Within them it is looked up. Both ends of a splice edge are representatives or roots.
    const arrivals = this.arrivals.arrivalsAt(Math.ceil(latest * n), watched, 2);
    const lower = (slot: number, child: number, parent: number, time: number): void => {
      const index = edgeOfPiece[slot][sliced[slot].pieceOf[child]];
      const edge = index >= 0 ? edges[slot][index] : null;
      if (edge?.vertex === child && edge.parent === parent) edge.draw = Math.min(edge.draw, time / (1 - epsilon));
    };
    await visitEdges(n, arrivals, (slot, u, v, time) => {
      if (time >= horizon(slot)) return;
      lower(slot, u, v, time);
      lower(slot, v, u, time);
    });
    return edges;
  }

  async takeOwnDraws(bases: Tree[]): Promise<void> {
    const { batch } = this;
    const { runner } = batch;
    const { n } = batch.spec;
    const words = runner.upload(concatenate(bases.map(({ parent }) => new Uint32Array(parent.buffer))));
    await runner.run(secondParts, { ...drawFields(batch), n, words }, words.length, 1.5);
    await runner.borrow([{ buffer: words }], ([keys]) => {
      bases.forEach((base, slot) => lowerTo(base, keys.subarray(slot * n, (slot + 1) * n), this.epsilon));
    });
    runner.release(words);
  }
}

/** Lowers each edge's draw to its w″, which has this key and rate. */
function lowerTo({ weight }: Tree, keys: Uint32Array, rate: number): void {
  for (let v = 0; v < keys.length; v++) {
    // A time is at least its uniform, and nearly all are far too late to matter.
    if (keys[v] < 2 * KEY_COUNT * rate * weight[v]) weight[v] = Math.min(weight[v], keyToExponential(keys[v]) / rate);
  }
}
