// Greedy trees of the lazy graph. The device keeps a bit for each vertex, and weighs the offers that it takes or
// streams their keys to the host. The host chooses among the few at a level's cutoff.
import { drawsOf, type Keys } from '../../graphs/draws.js';
import { type Batch, perTrial } from '../../graphs/trial-batch.js';
import { VertexSet } from '../../graphs/vertex-set.js';
import { Weigher } from '../../graphs/weigher.js';
import { ExactSum } from '../../math/exact-sum.js';
import { splitSeed } from '../../math/philox.js';
import { drawParentRank } from '../../model/lazy-graph.js';
import { emptyTree, type Tree } from '../../model/tree.js';
import { LazyLevels } from './lazy-levels.js';
import { lightestOf } from './select.js';
import type { Grown, Step } from './steps.js';

class LazyGrowth {
  readonly grown: Grown[];
  private readonly weigher: Weigher;
  /** Each trial's root edge, as a time, if it has one. */
  private readonly rootTimes: number[] = [];
  /** Only if trees are kept: the newest level of each trial, and the one above it in increasing order. */
  private newest: VertexSet[];
  private above: Uint32Array[] = [];

  constructor(
    private readonly batch: Batch,
    private readonly device: LazyLevels,
  ) {
    const { spec, keepTrees } = batch;
    this.weigher = new Weigher(batch, 'exponential');
    this.grown = perTrial(batch, () => ({ levels: [], tree: keepTrees ? emptyTree(spec.n) : null }));
    this.newest = this.emptyLevels();
    for (const level of this.newest) level.add(0);
  }

  /** False if the level did not end where it was foreseen to. */
  async grow(step: Step, isLast: boolean): Promise<boolean> {
    this.above = this.newest.map((level) => level.list(step.parents));
    // The root edge's far end joins vertex 0 in level 0.
    if (step.level > 0) this.newest = this.emptyLevels();
    for (const { levels } of this.grown) levels.push({ size: 0, sum: new ExactSum() });
    const pools = await this.device.draw(step, isLast, {
      keys: (slot, keys, edges) => this.take(step, slot, keys, edges),
      tally: (slot, { size, sum }) => {
        const { levels } = this.grown[slot];
        levels[levels.length - 1].size += size;
        levels[levels.length - 1].sum.addSum(sum);
      },
      rootTimes: step.level === 1 && this.rootTimes.length > 0 ? this.rootTimes : null,
    });
    if (!pools) return false;

    if (step.size !== null && !(await this.fillFromPools(step, step.size, pools, isLast))) return false;
    await this.weigher.finish();
    return true;
  }

  private async fillFromPools(step: Step, size: number, pools: Uint32Array[], isLast: boolean): Promise<boolean> {
    const { batch, device } = this;
    const seed = splitSeed(batch.spec.seed);
    const most = pools.reduce((sum, pool) => sum + pool.length / 2, 0);
    const [keys, ids] = [new Uint32Array(most), new Uint32Array(most)];
    let count = 0;
    for (const [slot, pool] of pools.entries()) {
      const { levels } = this.grown[slot];
      const winners = lightestOf(pool, 2, size - levels[levels.length - 1].size, (a, b) => pool[a] - pool[b]);
      if (!winners) return false;
      for (let at = 0; at < winners.length; at += 2, count++) {
        ids[count] = slot * device.stride + winners[at];
        keys[count] = winners[at + 1];
        if (batch.keepTrees)
          winners[at + 1] = drawParentRank(seed, batch.firstTrial + slot, step.level, winners[at], step.parents);
      }
      await this.take(step, slot, keys.subarray(count - winners.length / 2, count), winners);
    }
    if (!isLast) await device.close(ids.subarray(0, count));
    return true;
  }

  private emptyLevels(): VertexSet[] {
    return this.batch.keepTrees ? perTrial(this.batch, () => new VertexSet(this.batch.spec.n, 1)) : [];
  }

  /** `edges` has a vertex and its parent's rank for each key, if trees are kept. */
  private async take({ level, parents }: Step, slot: number, keys: Uint32Array, edges: Uint32Array): Promise<void> {
    const { levels, tree } = this.grown[slot];
    const { sum } = levels[levels.length - 1];
    levels[levels.length - 1].size += keys.length;
    let source: Keys | Float64Array = { of: 'offers', keys, rate: parents };
    if (level === 0 && keys.length > 0) this.rootTimes[slot] = drawsOf(source)[0];
    if (level === 1 && slot in this.rootTimes) source = underRootEdge(keys, tree && edges, this.rootTimes[slot]);
    if (!tree) return this.weigher.add(source, sum);

    const weights = new Float64Array(keys.length);
    await this.weigher.add(source, sum, weights);
    await this.weigher.finish();
    attach(tree, edges, weights, this.above[slot], this.newest[slot]);
  }
}

/** Vertex 0 has no edge below the root edge. Until then only the far end, of rank 1, can be reached. */
function underRootEdge(keys: Uint32Array, edges: Uint32Array | null, rootTime: number): Float64Array {
  const times = drawsOf({ of: 'offers', keys, rate: 1 });
  for (let at = 0; at < times.length; at++) {
    if (times[at] >= rootTime) times[at] = (times[at] + rootTime) / 2;
    else if (edges) edges[2 * at + 1] = 1;
  }
  return times;
}

function attach(
  { parent, weight }: Tree,
  edges: Uint32Array,
  weights: Float64Array,
  above: Uint32Array,
  level: VertexSet,
): void {
  for (let at = 0; at < weights.length; at++) {
    const vertex = edges[2 * at];
    parent[vertex] = above[edges[2 * at + 1]];
    weight[vertex] = weights[at];
    level.add(vertex);
  }
}

/** Null if a level did not end where it was foreseen to. */
export async function growLazy(batch: Batch, plan: Step[]): Promise<Grown[] | null> {
  const device = new LazyLevels(batch);
  const growth = new LazyGrowth(batch, device);
  let sound = true;
  for (const step of plan) sound &&= await growth.grow(step, step === plan.at(-1));
  device.release();
  return sound ? growth.grown : null;
}
