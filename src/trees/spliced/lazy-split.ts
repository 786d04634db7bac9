// On the lazy graph the arrivals are w′, slowed to rate 1 − ε, and the offers are w″.
import { LazyEdges } from '../../graphs/lazy-edges.js';
import { LazyOffers } from '../../graphs/lazy-offers.js';
import { type Batch, perTrial } from '../../graphs/trial-batch.js';
import type { Scale } from '../../model/laws.js';
import { lazyUnseenPart, type Split } from '../../model/split.js';
import type { Tree } from '../../model/tree.js';
import { visitEdges } from '../steiner/candidates.js';
import { steinerDegree, unboundedTrees } from '../steiner/unbounded.js';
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
    const edges = await splice(batch, new LazyOffers(batch), sliced, roots);
    const bandsSeen = this.arrivals.bandsDrawn.map((bands) =>
      terminals < n ? Math.max(bands, steinerDegree(batch.spec)) : bands,
    );
    const horizon = (slot: number): number => bandsSeen[slot] / n;

    // Past the bands that the base tree saw, w′ is memoryless and is drawn afresh.
    const all = edges.flat();
    const indexAt = new Int32Array(n * batch.trials).fill(-1);
    let watching = new Int32Array(all.length);
    let index = 0;
    edges.forEach((list, slot) => {
      for (const edge of list) {
        const lateFirst =
          horizon(slot) / (1 - epsilon) + lazyUnseenPart(this.splits[slot], 'first', edge.vertex, edge.parent);
        edge.draw = Math.min(edge.draw / epsilon, lateFirst);
        watching[index] = slot * n + edge.vertex;
        indexAt[slot * n + edge.vertex] = index++;
      }
    });
    // Within them it is looked up, among the arrivals at vertices whose edge could still get lighter.
    const watched = (band: number): Int32Array => {
      let count = 0;
      for (const id of watching) if (all[indexAt[id]].draw * (1 - epsilon) * n > band) watching[count++] = id;
      return (watching = watching.subarray(0, count));
    };
    const parentAt = indexAt.map((at) => (at < 0 ? -1 : all[at].parent));
    const bands = bandsSeen.reduce((most, count) => Math.max(most, count), 0);
    await visitEdges(n, this.arrivals.arrivalsAt(bands, watched), (slot, u, v, time) => {
      const child = parentAt[slot * n + u] === v ? u : parentAt[slot * n + v] === u ? v : -1;
      if (child < 0 || time >= horizon(slot)) return;
      const edge = all[indexAt[slot * n + child]];
      edge.draw = Math.min(edge.draw, time / (1 - epsilon));
    });
    return edges;
  }

  ownDraw(slot: number, u: number, v: number, baseDraw: number): number {
    return Math.min(baseDraw, lazyUnseenPart(this.splits[slot], 'second', u, v));
  }
}
