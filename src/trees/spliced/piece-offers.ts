import { type Offers, runningTotals } from '../../graphs/offers.js';
import type { VertexSet } from '../../graphs/vertex-set.js';
import { tieOrder } from '../greedy/select.js';
import type { Pieces } from './slice.js';

const WIDTH = 3;

/** Which pieces of a batch are still open, and the reduction from their vertices' offers to theirs. */
export class PieceOffers {
  /** Open pieces in each trial. */
  readonly openCounts: Int32Array;
  /** By the vertex's number in the set: its piece's number in the batch, or −1. */
  readonly pieceOf: Int32Array;
  private readonly joined: Uint8Array;

  constructor(
    sliced: Pieces[],
    private readonly open: VertexSet,
    private readonly tiesByEnds: boolean,
  ) {
    this.openCounts = Int32Array.from(sliced, (pieces) => pieces.count);
    const firstPieces = runningTotals(this.openCounts);
    this.joined = new Uint8Array(firstPieces[sliced.length]);
    this.pieceOf = new Int32Array(open.stride * sliced.length).fill(-1);
    sliced.forEach(({ pieceOf }, slot) => {
      for (let v = 0; v < pieceOf.length; v++)
        if (pieceOf[v] >= 0) this.pieceOf[slot * open.stride + v] = firstPieces[slot] + pieceOf[v];
    });
  }

  join(slot: number, vertex: number): void {
    const piece = this.pieceOf[slot * this.open.stride + vertex];
    this.openCounts[slot] -= 1 - this.joined[piece];
    this.joined[piece] = 1;
  }

  /** Leaves in the set only the vertices of open pieces, and counts them. */
  closeJoined(): number {
    const { pieceOf, joined, open } = this;
    let count = 0;
    for (let id = 0; id < pieceOf.length; id++) {
      if (pieceOf[id] < 0 || joined[pieceOf[id]]) open.delete(id);
      else count++;
    }
    return count;
  }

  async lightestOfEach(chunks: AsyncIterable<Offers>): Promise<Offers> {
    const pieces = this.joined.length;
    // One record past the pieces' holds the challenger, so that a tie is settled within one array.
    const best = new Uint32Array(WIDTH * (pieces + 1));
    const offered = new Uint8Array(pieces);
    for await (const { records } of chunks) this.reduce(records, best, offered);
    let count = 0;
    offered.forEach((has, piece) => {
      if (has) best.copyWithin(WIDTH * count++, WIDTH * piece, WIDTH * (piece + 1));
    });
    return { records: best.subarray(0, WIDTH * count), width: WIDTH };
  }

  private reduce(records: Uint32Array, best: Uint32Array, offered: Uint8Array): void {
    const challenger = WIDTH * offered.length;
    const order = tieOrder(best, this.open.stride, this.tiesByEnds);
    for (let at = 0; at < records.length; at += WIDTH) {
      const piece = this.pieceOf[records[at]];
      const held = WIDTH * piece;
      if (offered[piece] && records[at + 1] >= best[held + 1]) {
        if (records[at + 1] > best[held + 1]) continue;
        best.set(records.subarray(at, at + WIDTH), challenger);
        if (order(challenger, held) > 0) continue;
      }
      offered[piece] = 1;
      for (let word = 0; word < WIDTH; word++) best[held + word] = records[at + word];
    }
  }
}
