import type { Words } from '../device/backend.js';
import { lazyArrivals } from '../device/generated/kernels.js';
import { MAX_KEY, splitSeed } from '../math/philox.js';
import type { Scale } from '../model/laws.js';
import { arrivalCounter } from '../model/lazy-graph.js';
import type { Keys } from './draws.js';
import { EdgeList, EDGES_PER_READBACK } from './edge-list.js';
import type { EdgeChunk, EdgeSource, Slab } from './edge-source.js';
import { type Batch, clamp, drawFields } from './trial-batch.js';

/** A vertex's band is stored in a byte. A graph is connected by then, but for an event of probability e^−100. */
const MOST_BANDS = 250;
/** After ln(vertices) + c bands, a vertex is still alone with probability about e^−c. */
const CONNECTIVITY_MARGIN = 3;
const LATER_BANDS = 4;
/** The host plans this many at a time, with no pause. */
const MOST_BANDS_TOGETHER = 4096;
/** With this much work recorded, a readback costs nothing beside it, and may save a band. */
const MOST_ARRIVALS_UNSEEN = 1 << 25;

/** The share of a band's arrivals that is not inside the giant component, roughly. It only sizes work. */
export function crossingShare(band: number): number {
  return Math.min(1, 3 * Math.exp(-band));
}

/** The lazy graph's edges, a band at a time. */
export class LazyEdges implements EdgeSource {
  readonly scale: Scale = 'exponential';
  /** For each trial, how many bands its spanning tree took. */
  readonly bandsDrawn: Int32Array;
  private readonly countArrivals: (trial: number, band: number) => number;
  private nextBand = 0;

  constructor(private readonly batch: Batch) {
    this.bandsDrawn = new Int32Array(batch.trials);
    this.countArrivals = arrivalCounter(splitSeed(batch.spec.seed), batch.spec.n);
  }

  nextSlabs(): Slab[] {
    const first = this.nextBand;
    const vertices = this.batch.spec.n * this.batch.trials;
    const wanted = Math.max(LATER_BANDS, Math.ceil(Math.log(vertices)) + CONNECTIVITY_MARGIN - first);
    this.nextBand = Math.min(MOST_BANDS, first + clamp(Math.floor((2 * MOST_ARRIVALS_UNSEEN) / vertices), 1, wanted));
    return this.slabs(first, this.nextBand, crossingShare).slabs;
  }

  noteSpanningTree(slot: number, draws: Float64Array): void {
    let latest = 0;
    for (let v = 0; v < draws.length; v++) latest = Math.max(latest, draws[v]);
    this.bandsDrawn[slot] = Math.ceil(latest * this.batch.spec.n);
  }

  lightEdges(degree: number): AsyncIterable<EdgeChunk> {
    return this.arrivalsAt(degree, null);
  }

  meaningOf(keys: Uint32Array, bands: Uint8Array | number): Keys {
    return { of: 'arrivals', keys, bands, n: this.batch.spec.n };
  }

  /** The arrivals of the first bands that have at least `ends` watched ends, or all of them. */
  async *arrivalsAt(bands: number, watched: Int32Array | null, ends: 1 | 2 = 1): AsyncGenerator<EdgeChunk> {
    if (watched?.length === 0) return;
    const { runner, spec, trials } = this.batch;
    const list = new EdgeList(this.batch);
    if (watched) {
      const ignored = new Uint32Array(list.fields.settled.length).fill(0xffffffff);
      for (const id of watched) ignored[id >>> 5] &= ~(1 << id);
      runner.write(list.fields.settled, ignored);
    }
    const watchedShare = watched ? watched.length / (spec.n * trials) : 1;
    const share = ends === 2 ? watchedShare ** 2 : Math.min(1, 2 * watchedShare);
    // Bands with few edges share a readback.
    const fitting = Math.floor(EDGES_PER_READBACK / (1 + (share * spec.n * trials) / 2));
    const together = clamp(fitting, 1, MOST_BANDS_TOGETHER);
    for (let band = 0; band < bands; band += together) {
      const { slabs, arrivalCounts } = this.slabs(band, Math.min(bands, band + together), () => share, 2 - ends);
      yield* list.fetch(this, slabs);
      runner.release(arrivalCounts);
    }
    runner.release(...list.buffers);
  }

  private slabs(
    firstBand: number,
    endBand: number,
    listedShare: (band: number) => number,
    settledEnds: number = 1,
  ): { slabs: Slab[]; arrivalCounts: Words } {
    const { batch } = this;
    const { runner, trials, firstTrial } = batch;
    const { n } = batch.spec;
    const counts = new Uint32Array((endBand - firstBand) * trials).map((_, at) =>
      this.countArrivals(firstTrial + (at % trials), firstBand + Math.floor(at / trials)),
    );
    const arrivalCounts = runner.upload(counts);
    const arrivals = (trials * n) / 2;
    const arrivalsPerItem = clamp(Math.floor(arrivals / runner.width), 4, 32);
    const itemsPerTrial = Math.ceil(counts.reduce((most, count) => Math.max(most, count), 0) / arrivalsPerItem);
    const fields = { ...drawFields(batch), n, settledEnds, arrivalCounts, arrivalsPerItem, itemsPerTrial };
    const slabs = Array.from({ length: endBand - firstBand }, (_, row): Slab => {
      const band = firstBand + row;
      const itemCost = arrivalsPerItem * (1.5 + 1.5 * listedShare(band));
      return {
        band,
        degrees: [band, band + 1],
        lowKey: 0,
        highKey: MAX_KEY,
        expected: arrivals * listedShare(band),
        search(list, { lowKey, highKey }): Promise<void> {
          const job = { ...fields, ...list, lowKey, highKey, band, firstCount: row * trials };
          return runner.run(
            lazyArrivals,
            job,
            trials * itemsPerTrial,
            itemCost,
            list.latestMark > 0 && band > Math.log(n) - 2,
          );
        },
      };
    });
    return { slabs, arrivalCounts };
  }
}
