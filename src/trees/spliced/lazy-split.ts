// On the lazy graph the arrivals are w′, slowed to rate 1 − ε, and the offers are w″.
import { kernel, type Words } from '../../device/backend.js';
import { LazyEdges } from '../../graphs/lazy-edges.js';
import { type Batch, drawFields, type DrawFields, perTrial } from '../../graphs/trial-batch.js';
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

const secondParts = kernel<DrawFields & { n: number; words: Words }>('trees/second-parts');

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
    const parentAt = new Int32Array(n * batch.trials).fill(-1);
    const watched: { id: number; bands: number }[] = [];
    edges.forEach((list, slot) => {
      for (const edge of list) {
        const lateFirst = horizon(slot) / (1 - epsilon) + lazyUnseenPart(this.splits[slot], 'first', edge.vertex, edge.parent);
        edge.draw = Math.min(edge.draw / epsilon, lateFirst);
        parentAt[slot * n + edge.vertex] = edge.parent;
        watched.push({ id: slot * n + edge.vertex, bands: edge.draw * (1 - epsilon) * n });
      }
    });
    // Within them it is looked up, among the arrivals at vertices whose edge could still get lighter.
    const watchedIn = (band: number): Int32Array => {
      const ids = new Int32Array(watched.length);
      let count = 0;
      for (const { id, bands } of watched) if (bands > band) ids[count++] = id;
      return ids.subarray(0, count);
    };
    const firstTimes = new Map<number, number>();
    const bands = bandsSeen.reduce((most, count) => Math.max(most, count), 0);
    await visitEdges(n, this.arrivals.arrivalsAt(bands, watchedIn), (slot, u, v, time) => {
      const child = parentAt[slot * n + u] === v ? u : parentAt[slot * n + v] === u ? v : -1;
      if (child >= 0 && time < horizon(slot)) firstTimes.set(slot * n + child, Math.min(time, firstTimes.get(slot * n + child) ?? time));
    });
    edges.forEach((list, slot) => {
      for (const edge of list) edge.draw = Math.min(edge.draw, (firstTimes.get(slot * n + edge.vertex) ?? Infinity) / (1 - epsilon));
    });
    return edges;
  }

  async takeOwnDraws(bases: Tree[]): Promise<void> {
    const { batch } = this;
    const { runner } = batch;
    const { n } = batch.spec;
    const parents = new Uint32Array(n * batch.trials);
    bases.forEach(({ parent }, slot) => parents.set(parent, slot * n));
    const words = runner.upload(parents);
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
