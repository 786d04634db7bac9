import { kernel, type Words } from '../../device/backend.js';
import { WIDE_DISPATCH } from '../../device/kernel-runner.js';
import { wrongDevice } from '../../device/wrong-device.js';
import type { KeyRange, Slab } from '../../graphs/edge-source.js';
import type { Batch } from '../../graphs/trial-batch.js';
import type { ForestFields, Merger } from './merger.js';

type Round = ForestFields & { threads: number; roots: Words; alive: Words };

const boruvkaPick = kernel<Round & KeyRange & { firstRound: number; round: number }>('trees/boruvka-pick');
const boruvkaHook = kernel<Round & { band: number }>('trees/boruvka-hook');

/** A thread has a bit for each of its edges. */
const MOST_EDGES_PER_THREAD = 32;
const USUAL_EDGES_PER_THREAD = 8;
/** A round at least halves the components. */
const MOST_ROUNDS = 32;
const PICK_COST = 8;
const HOOK_COST = 8;

/** A GPU's way to merge: rounds of Borůvka, recorded blind. A round with nothing to do costs next to nothing. */
export class Boruvka implements Merger {
  private roots: Words;
  private alive: Words;
  private round = 0;
  private spareRounds = 0;

  constructor(private readonly batch: Batch) {
    this.roots = batch.runner.allocate(0);
    this.alive = batch.runner.allocate(0);
  }

  async merge(forest: ForestFields, slab: Slab): Promise<number> {
    const { runner } = this.batch;
    const { lowKey, highKey, band, expected } = slab;
    const wanted = Math.max(Math.min(expected, WIDE_DISPATCH), expected / USUAL_EDGES_PER_THREAD);
    const threads = Math.ceil(Math.max(wanted, forest.capacity / MOST_EDGES_PER_THREAD));
    this.roots = this.atLeast(this.roots, 2 * forest.capacity);
    this.alive = this.atLeast(this.alive, threads);
    const job = {
      ...forest,
      roots: this.roots,
      alive: this.alive,
      threads,
      lowKey,
      highKey,
      band,
      firstRound: this.round + 1,
    };
    // Only the first round of an early slab is sure to be busy.
    const late = slab.degrees[0] >= 2;
    for (let round = 0, rounds = this.roundsFor(slab); round < rounds; round++) {
      const edgesPerThread = expected / threads / 2 ** round;
      const maySkip = late || round > 0;
      await runner.run(
        boruvkaPick,
        { ...job, round: ++this.round },
        threads,
        0.25 + PICK_COST * edgesPerThread,
        maySkip,
      );
      await runner.run(boruvkaHook, job, threads, 0.25 + HOOK_COST * edgesPerThread, maySkip);
    }
    return this.round;
  }

  tryHarder(): void {
    if (this.spareRounds > MOST_ROUNDS) throw wrongDevice('Borůvka did not finish');
    this.spareRounds += 2;
  }

  close(): void {
    this.batch.runner.release(this.roots, this.alive);
  }

  /** Nearly always enough, with one to see that nothing is left. The giant component takes most while it forms. */
  private roundsFor({ degrees: [degree] }: Slab): number {
    const { spec, tuning } = this.batch;
    const whileForming = 4 + Math.log2(spec.n) / 2;
    const rounds = degree < 2 ? whileForming : Math.min(whileForming, degree < 3 ? 7 : degree < 6 ? 5 : 4);
    return Math.ceil(rounds * (tuning.roundsFactor ?? 1)) + this.spareRounds;
  }

  private atLeast(buffer: Words, words: number): Words {
    if (buffer.length >= words) return buffer;
    this.batch.runner.release(buffer);
    return this.batch.runner.allocate(words);
  }
}
