import { DenseOffers } from '../../graphs/dense-offers.js';
import { LazyOffers } from '../../graphs/lazy-offers.js';
import {
  concatenate,
  type OfferRequest,
  type Offers,
  type OfferSource,
  type Parents,
  runningTotals,
} from '../../graphs/offers.js';
import { type Batch, type Built, perTrial } from '../../graphs/trial-batch.js';
import { VertexSet } from '../../graphs/vertex-set.js';
import { ExactSum } from '../../math/exact-sum.js';
import { KEY_COUNT, MAX_KEY } from '../../math/philox.js';
import { DeviceError } from '../../model/errors.js';
import type { Level } from '../../model/result.js';
import { greedyProblem } from '../../model/spec.js';
import { emptyTree, type Tree } from '../../model/tree.js';
import { selectLightest, splitAtKey } from './select.js';

/** A level ends outside its foreseen range of keys about once in 10^9; the batch then starts again. */
const CUTOFF_SIGMAS = 6;

/** Offers below `sureKey` are taken as they stream in; those up to `highKey` are pooled and compared. */
interface Cutoff {
  sureKey: number;
  highKey: number;
}

const TAKE_ALL: Cutoff = { sureKey: KEY_COUNT, highKey: MAX_KEY };
const COMPARE_ALL: Cutoff = { sureKey: 0, highKey: MAX_KEY };

/** Brackets the key of rank `size` among `open` uniform keys. */
function foreseenCutoff(size: number, open: number, sigmas: number): Cutoff {
  const margin = sigmas * (Math.sqrt(Math.min(size, open - size)) + sigmas);
  const keyAt = (rank: number): number => Math.max(0, Math.min(MAX_KEY, Math.floor((rank / open) * KEY_COUNT)));
  return { sureKey: keyAt(size - margin), highKey: keyAt(size + margin) };
}

function offerSource(batch: Batch): OfferSource {
  return batch.spec.graph === 'dense' ? new DenseOffers(batch) : new LazyOffers(batch);
}

/** The greedy trees of a batch, grown a level at a time. */
class Growth {
  private readonly source: OfferSource;
  private readonly open: VertexSet;
  private readonly totals: ExactSum[];
  private readonly levels: Level[][];
  private readonly trees: Tree[] | null;
  private openPerTrial: number;
  private parents: Parents;

  constructor(
    private readonly batch: Batch,
    private readonly sigmas: number,
  ) {
    const { spec, trials, keepTrees } = batch;
    this.source = offerSource(batch);
    this.open = new VertexSet(spec.n, trials);
    this.totals = perTrial(batch, () => new ExactSum());
    this.levels = perTrial(batch, () => [{ size: 1, weight: 0 }]);
    this.trees = keepTrees ? perTrial(batch, () => emptyTree(spec.n)) : null;
    this.openPerTrial = spec.n - 1;
    const members = keepTrees || this.source.needsMembers ? new Uint32Array(trials) : null;
    this.parents = { starts: runningTotals(new Uint32Array(trials).fill(1)), members };
    for (let slot = 0; slot < trials; slot++) this.open.delete(slot * this.open.stride);
  }

  /** Null if a level did not end where it was foreseen to. */
  async build(): Promise<Built[] | null> {
    const { spec } = this.batch;
    const sizes = spec.levelSizes ?? [];
    if (greedyProblem(spec).rootEdge && !(await this.addRootEdge())) return null;
    for (const [index, size] of sizes.entries()) {
      if (!(await this.addLevel(index + 1, size))) return null;
    }
    if (this.openPerTrial > 0) await this.addTerminals(sizes.length + 1);
    return this.levels.map((levels, slot) => ({
      fields: { weight: this.totals[slot].value, levels, depth: levels.findLastIndex((level) => level.size > 0) },
      tree: this.trees?.[slot] ?? null,
    }));
  }

  /** The root edge is a level of one vertex under vertex 0; the two then make level 0. */
  private async addRootEdge(): Promise<boolean> {
    if (!(await this.addLevel(0, 1))) return false;
    for (const levels of this.levels) levels.splice(0, 2, { size: 2, weight: levels[1].weight });
    const { starts, members: farEnds } = this.parents;
    const members = farEnds && new Uint32Array(2 * farEnds.length).map((_, i) => (i % 2 === 0 ? 0 : farEnds[i >> 1]));
    this.parents = { starts: starts.map((start) => 2 * start), members };
    return true;
  }

  private async addLevel(level: number, size: number): Promise<boolean> {
    const { open, source, batch } = this;
    const before = this.parents.members && open.words.slice();
    const cutoff = source.uniformKeys ? foreseenCutoff(size, this.openPerTrial, this.sigmas) : COMPARE_ALL;
    if (!(await this.takeOffers(level, cutoff, size))) return false;
    this.openPerTrial -= size;
    const starts = runningTotals(new Uint32Array(batch.trials).fill(size));
    this.parents = { starts, members: before && open.removedSince(before, size * batch.trials) };
    return true;
  }

  private async addTerminals(level: number): Promise<void> {
    this.open.keepBelow(this.batch.spec.terminals);
    await this.takeOffers(level, TAKE_ALL, null);
  }

  private async takeOffers(level: number, { sureKey, highKey }: Cutoff, size: number | null): Promise<boolean> {
    const { batch, source, open, openPerTrial, parents } = this;
    const request = { level, open, openPerTrial, parents, highKey };
    const sums = perTrial(batch, () => new ExactSum());
    const counts = new Int32Array(batch.trials);
    const pool: Uint32Array[] = [];
    for await (const offers of source.offers(request)) {
      const { sure, unsure } = splitAtKey(offers, sureKey);
      pool.push(unsure);
      await this.take(request, sure, sums, counts);
    }
    if (size !== null) {
      const offers = { records: concatenate(pool), width: parents.members ? 3 : 2 };
      const selected = selectLightest(
        offers,
        counts.map((count) => size - count),
        open.stride,
        source.tiesByEnds,
      );
      if (!selected) return false;
      await this.take(request, selected, sums, counts);
    }
    sums.forEach((sum, slot) => {
      this.totals[slot].addSum(sum);
      this.levels[slot].push({ size: counts[slot], weight: sum.value });
    });
    return true;
  }

  private async take(request: OfferRequest, taken: Offers, sums: ExactSum[], counts: Int32Array): Promise<void> {
    if (taken.records.length === 0) return;
    const weights = this.source.accept(request, taken);
    await this.batch.weigh(weights, this.source.scale);
    this.record(taken, weights, sums, counts);
  }

  private record({ records, width }: Offers, weights: Float64Array, sums: ExactSum[], counts: Int32Array): void {
    const { open, trees } = this;
    const { stride } = open;
    for (let offer = 0, at = 0; offer < weights.length; offer++, at += width) {
      const id = records[at];
      const slot = (id / stride) | 0;
      open.delete(id);
      sums[slot].add(weights[offer]);
      counts[slot]++;
      if (!trees) continue;
      trees[slot].parent[id - slot * stride] = records[at + 2];
      trees[slot].weight[id - slot * stride] = weights[offer];
    }
  }
}

export async function buildGreedyTrees(batch: Batch): Promise<Built[]> {
  for (let sigmas = batch.tuning.cutoffSigmas ?? CUTOFF_SIGMAS; sigmas < KEY_COUNT; sigmas = 2 * sigmas + 1) {
    const built = await new Growth(batch, sigmas).build();
    if (built) return built;
  }
  throw new DeviceError('a level could not be filled: this device computes wrongly (try `hoptree doctor`)');
}
