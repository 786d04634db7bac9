import { ARRIVALS_PER_ITEM, type Words } from '../device/backend.js';
import { MAX_KEY, splitSeed } from '../math/philox.js';
import type { Scale } from '../model/laws.js';
import { arrivalCounter, arrivalTime } from '../model/lazy-graph.js';
import type { EdgeChunk } from './edge-list.js';
import type { EdgeSource } from './edge-source.js';
import { Forest, type Slab } from './forest.js';
import { type Batch, drawFields, perTrial } from './trial-batch.js';

/** Before this band there is no giant component worth marking. */
const FIRST_MARKED_BAND = 2;

/** The share of a band's arrivals that is not inside the giant component, roughly. It only paces work. */
function crossingShare(band: number): number {
  return Math.min(1, 3 * Math.exp(-band));
}

/** Host side of the lazy-arrivals and mark-settled kernels. */
export class LazyEdges implements EdgeSource {
  readonly scale: Scale = 'exponential';
  /** For each trial, how many bands its spanning tree took. */
  readonly bandsDrawn: Int32Array;
  private readonly countArrivals: (trial: number, band: number) => number;

  constructor(private readonly batch: Batch) {
    this.bandsDrawn = new Int32Array(batch.trials);
    this.countArrivals = arrivalCounter(splitSeed(batch.spec.seed), batch.spec.n);
  }

  async *spanningSlabs(links: Words, unfinished: () => readonly number[]): AsyncGenerator<Slab> {
    const { runner, spec, trials } = this.batch;
    const vertices = spec.n * trials;
    const settled = runner.allocate(Math.ceil(vertices / 32));
    try {
      for (let band = 0; ; band++) {
        if (band >= FIRST_MARKED_BAND) {
          await runner.run(
            'markSettled',
            { n: spec.n, vertices, links, settled },
            settled.length,
            2 + 32 * crossingShare(band - 1),
          );
        }
        for (const slot of unfinished()) this.bandsDrawn[slot] = band + 1;
        yield this.slab(band, unfinished(), settled, crossingShare(band));
      }
    } finally {
      runner.release(settled);
    }
  }

  lightEdges(degree: number): AsyncIterable<EdgeChunk> {
    return this.arrivalsAt(degree, null);
  }

  /** The arrivals of the first bands that touch a watched vertex, or all of them. */
  async *arrivalsAt(bands: number, watched: ((band: number) => Int32Array) | null): AsyncGenerator<EdgeChunk> {
    const { runner, spec, trials } = this.batch;
    const forest = new Forest(this.batch, spec.n * trials);
    const ignored = runner.allocate(Math.ceil((spec.n * trials) / 32));
    const slots = perTrial(this.batch, (slot) => slot);
    for (let band = 0; band < bands; band++) {
      const vertices = watched?.(band);
      if (vertices?.length === 0) break;
      if (vertices) {
        const words = new Uint32Array(ignored.length).fill(0xffffffff);
        for (const id of vertices) words[id >>> 5] &= ~(1 << id);
        runner.write(ignored, words);
      }
      yield* forest.survey(
        this.slab(band, slots, ignored, vertices ? Math.min(1, (2 * vertices.length) / (spec.n * trials)) : 1),
      );
    }
    forest.close();
    runner.release(ignored);
  }

  private slab(band: number, slots: readonly number[], settled: Words, crossing: number): Slab {
    const { batch } = this;
    const { n } = batch.spec;
    const table = new Uint32Array(2 * slots.length);
    let itemsPerTrial = 0;
    slots.forEach((slot, row) => {
      table[2 * row] = slot;
      table[2 * row + 1] = this.countArrivals(batch.firstTrial + slot, band);
      itemsPerTrial = Math.max(itemsPerTrial, Math.ceil(table[2 * row + 1] / ARRIVALS_PER_ITEM));
    });
    return {
      lowKey: 0,
      highKey: MAX_KEY,
      expected: (slots.length * n) / 2,
      drawOf: (key) => arrivalTime(band, key, n),
      async search(forest, { lowKey, highKey }): Promise<void> {
        const trials = batch.runner.upload(table);
        const job = { ...drawFields(batch), ...forest, n, lowKey, highKey, trials, itemsPerTrial, band, settled };
        await batch.runner.run(
          'lazyArrivals',
          job,
          slots.length * itemsPerTrial,
          ARRIVALS_PER_ITEM * (1.5 + 4 * crossing),
        );
        batch.runner.release(trials);
      },
    };
  }
}
