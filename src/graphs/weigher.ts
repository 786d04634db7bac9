import type { ExactSum } from '../math/exact-sum.js';
import type { LawName, Scale } from '../model/laws.js';
import { BLOCK_VALUES, drawBlock, drawsOf, type Keys, workbench } from './draws.js';
import { LAW_NUMBERS } from './tallies.js';
import type { Batch } from './trial-batch.js';

/** A caller's law may be a round trip away, so draws wait for it until there are this many. */
const MOST_WAITING = 1 << 18;

interface Entry {
  draws: Float64Array;
  sum: ExactSum;
  weights: Float64Array | undefined;
}

/** Turns keys or draws into weights under a batch's law, and adds them up exactly. Sums are whole after `finish`. */
export class Weigher {
  private waiting: Entry[] = [];
  private waitingCount = 0;

  constructor(
    private readonly batch: Batch,
    private readonly scale: Scale,
  ) {}

  /** Adds the weights to `sum`, and puts them in `weights` if that is given. It may be `source` itself. */
  async add(source: Keys | Float64Array, sum: ExactSum, weights?: Float64Array): Promise<void> {
    const law = this.batch.spec.weights;
    if (law !== 'custom' && workbench().vectorised) {
      addVectorised(source, law, this.scale, sum, weights);
      return;
    }
    const draws = 'of' in source ? drawsOf(source) : source.slice();
    this.waiting.push({ draws, sum, weights });
    if ((this.waitingCount += draws.length) >= MOST_WAITING) await this.finish();
  }

  async finish(): Promise<void> {
    const { waiting } = this;
    const all = new Float64Array(this.waitingCount);
    [this.waiting, this.waitingCount] = [[], 0];
    waiting.reduce((at, { draws }) => (all.set(draws, at), at + draws.length), 0);
    if (all.length > 0) await this.batch.weigh(all, this.scale);
    let at = 0;
    for (const { draws, sum, weights } of waiting) {
      weights?.set(all.subarray(at, at + draws.length));
      for (const end = at + draws.length; at < end; at++) sum.add(all[at]);
    }
  }
}

function addVectorised(
  source: Keys | Float64Array,
  law: LawName,
  scale: Scale,
  sum: ExactSum,
  weights?: Float64Array,
): void {
  const { vectorised, values, parts } = workbench();
  const length = 'of' in source ? source.keys.length : source.length;
  for (let first = 0; first < length; first += BLOCK_VALUES) {
    const count = Math.min(BLOCK_VALUES, length - first);
    if ('of' in source) drawBlock(source, first, count);
    else values.set(source.subarray(first, first + count));
    vectorised?.drawsToWeights(count, LAW_NUMBERS[law], Number(scale === 'exponential'));
    weights?.set(values.subarray(0, count), first);
    const addends = vectorised?.sumExactly(count) ? parts : values.subarray(0, count);
    for (let index = 0; index < addends.length; index++) sum.add(addends[index]);
  }
}
