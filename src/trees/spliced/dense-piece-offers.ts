import { DenseOffers, NO_PARENT, offerAt } from '../../graphs/dense-offers.js';
import type { Batch } from '../../graphs/trial-batch.js';
import { VertexSet } from '../../graphs/vertex-set.js';
import { KEY_COUNT, keyToUniform, MAX_KEY } from '../../math/philox.js';
import type { Pieces } from './slice.js';
import { OFFER_WORDS, type PieceOffers, type SpliceEdge, type SpliceLevel } from './splice.js';

/** The MST has used up the lightest edges, so offers start at about this time, over n. */
const USED_DEGREE = 2;

export type OnOffer = (slot: number, vertex: number, key: number, parent: number) => void;

/** On the dense graph the device finds each vertex's offer, which is nearly all the work, and the host each piece's. */
export class DensePieceOffers implements PieceOffers {
  private readonly dense: DenseOffers;

  constructor(
    protected readonly batch: Batch,
    protected readonly sliced: Pieces[],
  ) {
    this.dense = new DenseOffers(batch);
  }

  async lightest(level: SpliceLevel, mostTime: number): Promise<Uint32Array[]> {
    // One record past the pieces' holds the challenger, so that a tie is settled within one array.
    const best = this.sliced.map(({ count }) => new Uint32Array(OFFER_WORDS * (count + 1)).fill(NO_PARENT));
    await this.findOffers(level, this.openVertices(level), mostTime, (slot, vertex, key, parent) => {
      const offers = best[slot];
      const held = OFFER_WORDS * this.sliced[slot].pieceOf[vertex];
      const challenger = offers.length - OFFER_WORDS;
      if (key > offers[held + 1]) return;
      offers[challenger] = vertex;
      offers[challenger + 1] = key;
      offers[challenger + 2] = parent;
      if (key < offers[held + 1] || this.tieOrder(offers, challenger, held) < 0) offers.copyWithin(held, challenger);
    });
    return best.map((offers) => {
      let kept = 0;
      for (let at = 0; at < offers.length - OFFER_WORDS; at += OFFER_WORDS) {
        if (offers[at + 2] !== NO_PARENT)
          for (let word = 0; word < OFFER_WORDS; word++) offers[kept++] = offers[at + word];
      }
      return offers.subarray(0, kept);
    });
  }

  tieOrder(offers: Uint32Array, a: number, b: number): number {
    const low = (at: number): number => Math.min(offers[at], offers[at + 2]);
    const high = (at: number): number => Math.max(offers[at], offers[at + 2]);
    return low(a) - low(b) || high(a) - high(b);
  }

  edgesOf(_level: SpliceLevel, _slot: number, taken: Uint32Array): SpliceEdge[] {
    const edges: SpliceEdge[] = [];
    for (let at = 0; at < taken.length; at += OFFER_WORDS)
      edges.push({ vertex: taken[at], parent: taken[at + 2], draw: keyToUniform(taken[at + 1]) });
    return edges;
  }

  /** Reports enough offers to hold the lightest of each open piece. */
  protected findOffers(level: SpliceLevel, open: VertexSet, mostTime: number, onOffer: OnOffer): Promise<void> {
    const fewestParents = level.parents.reduce((fewest, { length }) => Math.min(fewest, length || Infinity), Infinity);
    const time = mostTime / fewestParents + USED_DEGREE / this.batch.spec.n;
    const highKey = Math.min(MAX_KEY, Math.floor(-Math.expm1(-time) * KEY_COUNT));
    return this.reduce(level, open, highKey, null, (slot, vertex, key, parent) => {
      if (parent !== NO_PARENT) onOffer(slot, vertex, key, parent);
    });
  }

  /** Reports every open vertex's lightest edge to the level, after the one in `floors` if that is given. */
  protected async reduce(
    { parents }: SpliceLevel,
    open: VertexSet,
    highKey: number,
    floors: Uint32Array | null,
    onOffer: OnOffer,
  ): Promise<void> {
    const { runner, spec, trials } = this.batch;
    const { stride } = open;
    const level = new VertexSet(spec.n, trials);
    parents.forEach((vertices, slot) => vertices.forEach((vertex) => level.add(slot * stride + vertex)));
    const buffers = {
      open: runner.upload(open.words),
      level: runner.upload(level.words),
      ...(floors && { floors: runner.upload(floors) }),
    };
    await this.dense.reduce({
      ...buffers,
      limit: spec.n,
      mostOpen: open.mostInOneTrial(),
      mostInLevel: level.mostInOneTrial(),
      highKey,
    });
    await runner.borrow([{ buffer: this.dense.offers }], ([offers]) => {
      for (let slot = 0; slot < trials; slot++) {
        for (let v = 0, id = slot * stride; v < spec.n; v++, id++)
          if (open.has(id)) onOffer(slot, v, offers[offerAt(id)], offers[offerAt(id) + 4]);
      }
    });
    runner.release(...Object.values(buffers));
  }

  private openVertices({ joined }: SpliceLevel): VertexSet {
    const open = new VertexSet(this.batch.spec.n, this.batch.trials);
    this.sliced.forEach(({ pieceOf }, slot) => {
      for (let v = 0; v < pieceOf.length; v++)
        if (pieceOf[v] >= 0 && !joined[slot][pieceOf[v]]) open.add(slot * open.stride + v);
    });
    return open;
  }
}
