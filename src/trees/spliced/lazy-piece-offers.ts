import { kernel, type Words } from '../../device/backend.js';
import { drawsOf } from '../../graphs/draws.js';
import { type Batch, drawFields, type DrawFields } from '../../graphs/trial-batch.js';
import { runningTotals } from '../../math/arrays.js';
import { KEY_COUNT, MAX_KEY, splitSeed } from '../../math/philox.js';
import { drawParentRank } from '../../model/lazy-graph.js';
import type { Pieces } from './slice.js';
import { OFFER_WORDS, type PieceOffers, type SpliceEdge, type SpliceLevel } from './splice.js';

const pieceOffers = kernel<
  DrawFields & Record<'stride' | 'level' | 'highKey' | 'findsVertex', number> & Record<'pieceOf' | 'lightest', Words>
>('trees/piece-offers');

/** On the lazy graph the device reduces vertices' offers to pieces', so the host sees nothing for each vertex. */
export class LazyPieceOffers implements PieceOffers {
  private readonly stride: number;
  private readonly firstPieces: Uint32Array;
  private readonly buffers: Record<'pieceOf' | 'lightest', Words>;

  constructor(
    private readonly batch: Batch,
    sliced: Pieces[],
  ) {
    const { runner, spec, trials } = batch;
    const stride = (this.stride = 4 * Math.ceil(spec.n / 4));
    this.firstPieces = runningTotals(sliced.map(({ count }) => count));
    const all = new Int32Array(stride * trials).fill(-1);
    sliced.forEach(({ pieceOf }, slot) => {
      const firstPiece = this.firstPieces[slot];
      for (let v = 0; v < pieceOf.length; v++) if (pieceOf[v] >= 0) all[slot * stride + v] = firstPiece + pieceOf[v];
    });
    this.buffers = {
      pieceOf: runner.upload(new Uint32Array(all.buffer)),
      lightest: runner.allocate(2 * this.firstPieces[trials]),
    };
  }

  async lightest({ level, joined }: SpliceLevel, mostTime: number): Promise<Uint32Array[]> {
    const { batch, stride, buffers } = this;
    const { runner } = batch;
    const share = -Math.expm1(-mostTime);
    const job = {
      ...drawFields(batch),
      ...buffers,
      stride,
      level,
      highKey: Math.min(MAX_KEY, Math.floor(share * KEY_COUNT)),
    };
    runner.clear(buffers.lightest);
    for (const findsVertex of runner.onGpu ? [0, 1] : [0]) {
      await runner.run(pieceOffers, { ...job, findsVertex }, (stride * batch.trials) / 4, 2 + 8 * share);
    }
    return runner.borrow([{ buffer: buffers.lightest }], ([inverted]) =>
      joined.map((flags, slot) => openOffers(inverted.subarray(2 * this.firstPieces[slot]), flags, slot * stride)),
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

function openOffers(inverted: Uint32Array, joined: Uint8Array, vertexZero: number): Uint32Array {
  const offers = new Uint32Array(OFFER_WORDS * joined.length);
  let at = 0;
  for (let piece = 0; piece < joined.length; piece++) {
    if (joined[piece] || inverted[2 * piece + 1] === 0) continue;
    offers[at] = ~inverted[2 * piece + 1] - vertexZero;
    offers[at + 1] = ~inverted[2 * piece];
    at += OFFER_WORDS;
  }
  return offers.subarray(0, at);
}
