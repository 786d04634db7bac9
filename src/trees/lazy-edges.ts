import { ARRIVALS_PER_ITEM, type Words } from '../model/backend.js';
import type { Scale } from '../model/laws.js';
import { arrivalCounter, arrivalTime } from '../model/lazy-graph.js';
import { MAX_KEY, splitSeed } from '../model/philox.js';
import { type Batch, drawFields } from './batch.js';
import { type EdgeSource, type Slab, trialTable } from './slab.js';

/** Before this band there is no giant component worth marking. */
const FIRST_MARKED_BAND = 2;

/** The share of a band's arrivals that is not inside the giant component, roughly. It only paces work. */
function crossingShare(band: number): number {
  return Math.min(1, 3 * Math.exp(-band));
}

/** Host side of the lazy-arrivals and mark-settled kernels. */
export class LazyEdges implements EdgeSource {
  readonly scale: Scale = 'exponential';
  private readonly countArrivals: (trial: number, band: number) => number;

  constructor(private readonly batch: Batch) {
    this.countArrivals = arrivalCounter(splitSeed(batch.spec.seed), batch.spec.n);
  }

  async *spanningSlabs(links: Words): AsyncGenerator<Slab> {
    const { runner, spec, trials } = this.batch;
    const vertices = spec.n * trials;
    const settled = runner.allocate(Math.ceil(vertices / 32));
    try {
      for (let band = 0; ; band++) {
        if (band >= FIRST_MARKED_BAND) {
          await runner.run('markSettled', { n: spec.n, vertices, links, settled }, settled.length, 2 + 32 * crossingShare(band - 1));
        }
        yield this.slab(band, settled, crossingShare(band));
      }
    } finally {
      runner.release(settled);
    }
  }

  private slab(band: number, settled: Words, crossing: number): Slab {
    const { batch, countArrivals } = this;
    const { n } = batch.spec;
    return {
      lowKey: 0,
      highKey: MAX_KEY,
      expected: n / 2,
      drawOf: (key) => arrivalTime(band, key, n),
      async search(buffers, slots, { lowKey, highKey }): Promise<void> {
        let itemsPerTrial = 0;
        const table = trialTable(slots, (slot) => {
          const arrivals = countArrivals(batch.firstTrial + slot, band);
          itemsPerTrial = Math.max(itemsPerTrial, Math.ceil(arrivals / ARRIVALS_PER_ITEM));
          return arrivals;
        });
        const trials = batch.runner.upload(table);
        const job = { ...drawFields(batch), ...buffers, n, lowKey, highKey, trials, itemsPerTrial, band, settled };
        await batch.runner.run('lazyArrivals', job, slots.length * itemsPerTrial, ARRIVALS_PER_ITEM * (1.5 + 3 * crossing));
        batch.runner.release(trials);
      },
    };
  }
}
