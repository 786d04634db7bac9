import type { Words } from '../../device/backend.js';
import { pieceOffers } from '../../device/generated/kernels.js';
import { drawsOf } from '../../graphs/draws.js';
import { type Batch, drawFields } from '../../graphs/trial-batch.js';
import { concatenate } from '../../math/arrays.js';
import { KEY_COUNT, MAX_KEY, splitSeed } from '../../math/philox.js';
import { drawParentRank } from '../../model/lazy-graph.js';
import type { Pieces } from './slice.js';
import { OFFER_WORDS, type PieceOffers, type SpliceEdge, type SpliceLevel } from './splice.js';

/** On the lazy graph the device reduces vertices' offers to pieces', so the host sees nothing for each vertex. */
export class LazyPieceOffers implements PieceOffers {
  private readonly mostPieces: number;
  private readonly buffers: Record<'pieceOf' | 'lightest', Words>;

  constructor(
    private readonly batch: Batch,
    sliced: Pieces[],
  ) {
    const { runner, trials } = batch;
    this.mostPieces = sliced.reduce((most, { count }) => Math.max(most, count), 0);
    this.buffers = {
      pieceOf: runner.upload(concatenate(sliced.map(({ pieceOf }) => new Uint32Array(pieceOf.buffer)))),
      lightest: runner.allocate(2 * this.mostPieces * trials),
    };
  }

  async lightest({ level, joined }: SpliceLevel, mostTime: number): Promise<Uint32Array[]> {
    const { batch, mostPieces, buffers } = this;
    const { runner } = batch;
    const { n } = batch.spec;
    const share = -Math.expm1(-mostTime);
    const highKey = Math.min(MAX_KEY, Math.floor(share * KEY_COUNT));
    const job = { ...drawFields(batch), ...buffers, n, mostPieces, level, highKey };
    runner.clear(buffers.lightest);
    for (const findsVertex of runner.onGpu ? [0, 1] : [0]) {
      await runner.run(pieceOffers, { ...job, findsVertex }, Math.ceil(n / 4) * batch.trials, 2 + 8 * share);
    }
    return runner.borrow([{ buffer: buffers.lightest }], ([inverted]) =>
      joined.map((flags, slot) => openOffers(inverted.subarray(2 * mostPieces * slot), flags)),
    );
  }

  tieOrder(offers: Uint32Array, a: number, b: number): number {
    return offers[a] - offers[b];
  }

  edgesOf({ level, parents }: SpliceLevel, slot: number, taken: Uint32Array): SpliceEdge[] {
    const seed = splitSeed(this.batch.spec.seed);
    const above = parents[slot];
    const keys = new Uint32Array(taken.length / OFFER_WORDS).map((_, offer) => taken[OFFER_WORDS * offer + 1]);
    const draws = drawsOf({ of: 'offers', keys, rate: above.length });
    const edges: SpliceEdge[] = [];
    for (let offer = 0; offer < keys.length; offer++) {
      const vertex = taken[OFFER_WORDS * offer];
      edges.push({
        vertex,
        parent: above[drawParentRank(seed, this.batch.firstTrial + slot, level, vertex, above.length)],
        draw: draws[offer],
      });
    }
    return edges;
  }

  close(): void {
    this.batch.runner.release(...Object.values(this.buffers));
  }
}

function openOffers(inverted: Uint32Array, joined: Uint8Array): Uint32Array {
  const offers = new Uint32Array(OFFER_WORDS * joined.length);
  let at = 0;
  for (let piece = 0; piece < joined.length; piece++) {
    if (joined[piece] || inverted[2 * piece + 1] === 0) continue;
    offers[at] = ~inverted[2 * piece + 1];
    offers[at + 1] = ~inverted[2 * piece];
    at += OFFER_WORDS;
  }
  return offers.subarray(0, at);
}
