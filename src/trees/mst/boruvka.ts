import type { Words } from '../../device/backend.js';
import { boruvkaHook, boruvkaPick } from '../../device/generated/kernels.js';
import { wrongDevice } from '../../device/wrong-device.js';
import type { Slab } from '../../graphs/edge-source.js';
import { type Batch, clamp } from '../../graphs/trial-batch.js';
import type { ForestFields, Merger } from './merger.js';

/** A group has a bit for each of its edges. */
const MOST_EDGES_PER_GROUP = 32;
const USUAL_EDGES_PER_GROUP = 8;
/** However wrong the guess, a thread stays short: llvmpipe stops its loops after 65,535 steps. */
const MOST_GROUPS_PER_THREAD = 8;
/** A round at least halves the components. */
const MOST_ROUNDS = 32;
const PICK_COST = 8;
const HOOK_COST = 8;

/** A GPU's way to merge: rounds of Borůvka, recorded blind. The host only guesses how many groups each has. */
export class Boruvka implements Merger {
  private roots: Words;
  private groups: Words;
  private spareRounds = 0;

  constructor(private readonly batch: Batch) {
    this.roots = batch.runner.allocate(0);
    this.groups = batch.runner.allocate(0);
  }

  async merge(forest: ForestFields, slab: Slab): Promise<number> {
    const { runner, spec } = this.batch;
    const { lowKey, highKey, band, expected } = slab;
    const wanted = Math.max(Math.min(expected, runner.width), expected / USUAL_EDGES_PER_GROUP);
    const stride = Math.ceil(Math.max(wanted, forest.capacity / MOST_EDGES_PER_GROUP));
    this.roots = this.atLeast(this.roots, 2 * forest.capacity);
    this.groups = this.atLeast(this.groups, 4 * stride);
    const job = { ...forest, n: spec.n, roots: this.roots, groups: this.groups, stride, lowKey, highKey, band };
    const rounds = this.roundsFor(slab);
    for (let round = 0; round < rounds; round++) {
      const edges = Math.max(1, expected / 2 ** round);
      const threads = Math.ceil(clamp(edges, stride / MOST_GROUPS_PER_THREAD, stride));
      // Only the first round of an early slab is sure to be busy.
      const maySkip = round > 0 || slab.degrees[0] >= 2;
      await runner.run(boruvkaPick, { ...job, round, threads }, threads, (PICK_COST * edges) / threads, maySkip);
      await runner.run(boruvkaHook, { ...job, round, threads }, threads, (HOOK_COST * edges) / threads, maySkip);
    }
    return rounds - 1;
  }

  tryHarder(): void {
    if (this.spareRounds > MOST_ROUNDS) throw wrongDevice('Borůvka did not finish');
    this.spareRounds += 2;
  }

  close(): void {
    this.batch.runner.release(this.roots, this.groups);
  }

  /** Nearly always enough, with one to see that nothing is left. The giant component takes most while it forms. */
  private roundsFor({ degrees: [degree] }: Slab): number {
    const { spec, tuning } = this.batch;
    const whileForming = 4 + Math.log2(spec.n) / 2;
    const rounds = degree < 2 ? whileForming : Math.min(whileForming, degree < 3 ? 7 : degree < 6 ? 5 : 4);
    return Math.min(MOST_ROUNDS, Math.ceil(rounds * (tuning.roundsFactor ?? 1)) + this.spareRounds);
  }

  private atLeast(buffer: Words, words: number): Words {
    if (buffer.length >= words) return buffer;
    this.batch.runner.release(buffer);
    return this.batch.runner.allocate(words);
  }
}
