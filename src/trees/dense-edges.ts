import type { Scale } from '../model/laws.js';
import { KEY_COUNT, keyToUniform } from '../model/philox.js';
import { type Batch, drawFields } from './batch.js';
import { type EdgeSource, type KeyRange, type Slab, trialTable } from './slab.js';

/** Edges below (ln n + c)/n leave the graph unconnected with probability about e^−c. */
const CONNECTIVITY_MARGIN = 4;
/** Tiles for one thread: enough to fill its queue, few enough to make many threads. */
const LONGEST_SPAN = 256;

export function firstScanShare(n: number): number {
  return Math.min(1, (Math.log(n) + CONNECTIVITY_MARGIN) / n);
}

/** Host side of the dense-scan kernel. */
export class DenseEdges implements EdgeSource {
  readonly scale: Scale = 'uniform';

  constructor(private readonly batch: Batch) {}

  // eslint-disable-next-line @typescript-eslint/require-await -- the lazy source does await
  async *spanningSlabs(): AsyncGenerator<Slab> {
    const share = firstScanShare(this.batch.spec.n) * (this.batch.tuning.scanFactor ?? 1);
    for (let lowKey = 0, end = Math.ceil(share * KEY_COUNT); lowKey < KEY_COUNT; lowKey = end, end *= 2) {
      yield this.slab({ lowKey, highKey: Math.min(end, KEY_COUNT) - 1 });
    }
  }

  private slab(keys: KeyRange): Slab {
    const { batch } = this;
    const { n } = batch.spec;
    const tiles = Math.ceil(n / 4);
    const blocks = 2 * Math.ceil(tiles / (2 * LONGEST_SPAN));
    const span = Math.ceil(tiles / blocks);
    const itemsPerTrial = (blocks / 2) * (blocks + 1) * span;
    return {
      ...keys,
      expected: (((n * (n - 1)) / 2) * (keys.highKey - keys.lowKey + 1)) / KEY_COUNT,
      drawOf: keyToUniform,
      async search(buffers, slots, { lowKey, highKey }): Promise<void> {
        const trials = batch.runner.upload(trialTable(slots, () => 0));
        const job = { ...drawFields(batch), ...buffers, n, lowKey, highKey, trials, itemsPerTrial, span, blocks };
        const secondCallsPerTile = (16 * ((highKey >>> 24) + 1)) / 256;
        await batch.runner.run('denseScan', job, slots.length * itemsPerTrial, span * (1 + 3 * secondCallsPerTile));
        batch.runner.release(trials);
      },
    };
  }
}
