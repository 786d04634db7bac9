import type { Words } from '../device/backend.js';
import { KEY_COUNT } from '../math/philox.js';
import { Scratch } from '../math/scratch.js';
import type { Scale } from '../model/laws.js';
import { keyToExponential } from '../model/lazy-graph.js';
import type { OfferRequest, Offers, OfferSource } from './offers.js';
import { type Batch, drawFields, roomFor } from './trial-batch.js';

/** Offers are streamed in chunks, so that no buffer grows with n. */
const OFFERS_PER_CHUNK = 1 << 19;
const MOST_WORDS_PER_CHUNK = 1 << 19;

/** Host side of the lazy-offers kernel. */
export class LazyOffers implements OfferSource {
  readonly scale: Scale = 'exponential';
  readonly uniformKeys: boolean = true;
  readonly tiesByEnds: boolean = false;
  readonly needsMembers: boolean = false;
  /** Each trial's root edge, as a time, if level 0 was grown from this source. */
  private rootTimes: Float64Array | null = null;
  private readonly draws = new Scratch<Float64Array>(Float64Array);

  constructor(private readonly batch: Batch) {}

  async *offers({ level, open, openPerTrial, parents, highKey }: OfferRequest): AsyncGenerator<Offers> {
    const { batch } = this;
    const { runner } = batch;
    const width = parents.members ? 3 : 2;
    // Only the first words of a Steiner tree's last level are open, so plan for words that are full.
    const mostPerWord = (32 * (highKey + 1)) / KEY_COUNT;
    const meanPerWord = (mostPerWord * openPerTrial) / open.stride;
    const chunkWords = Math.min(open.words.length, MOST_WORDS_PER_CHUNK, Math.ceil(OFFERS_PER_CHUNK / mostPerWord));
    const fixed = {
      open: runner.allocate(chunkWords),
      counts: runner.allocate(1),
      parentStarts: runner.upload(parents.starts),
    };
    const fields = { ...drawFields(batch), ...fixed, level, highKey, width, wordsPerTrial: open.wordsPerTrial };
    let offers: Words = runner.allocate(width * roomFor(batch, chunkWords * mostPerWord));

    for (let firstWord = 0; firstWord < open.words.length; firstWord += chunkWords) {
      const chunk = open.words.subarray(firstWord, firstWord + chunkWords);
      if (!chunk.some(Boolean)) continue;
      runner.write(fixed.open, chunk);
      for (;;) {
        const job = { ...fields, firstWord, offers, capacity: offers.length / width };
        runner.write(fixed.counts, new Uint32Array(1));
        await runner.run('lazyOffers', job, chunk.length, 8 + meanPerWord * (width === 3 ? 1.5 : 0.25));
        const [count] = await runner.read(fixed.counts, 1);
        if (count <= job.capacity) {
          yield { records: await runner.read(offers, width * count), width };
          break;
        }
        runner.release(offers);
        offers = runner.allocate(width * count);
      }
    }
    runner.release(offers, ...Object.values(fixed));
  }

  accept(
    { level, open: { stride }, parents: { starts, members } }: OfferRequest,
    { records, width }: Offers,
  ): Float64Array {
    const draws = this.draws.take(records.length / width);
    const rootTimes = level === 1 ? this.rootTimes : null;
    for (let offer = 0, at = 0; offer < draws.length; offer++, at += width) {
      const slot = (records[at] / stride) | 0;
      const time = keyToExponential(records[at + 1]);
      // Vertex 0 has no edge below the root edge. Until then only the far end, of rank 1, can be reached.
      const early = rootTimes !== null && time < rootTimes[slot];
      if (rootTimes) draws[offer] = early ? time : (time + rootTimes[slot]) / 2;
      else draws[offer] = time / (starts[slot + 1] - starts[slot]);
      if (members) records[at + 2] = members[starts[slot] + (early ? 1 : records[at + 2])];
    }
    if (level === 0) {
      const times = (this.rootTimes ??= new Float64Array(this.batch.trials));
      draws.forEach((time, offer) => (times[(records[width * offer] / stride) | 0] = time));
    }
    return draws;
  }
}
