import { CHOSEN, EDGE_WORDS, type ListBuffers, type Words } from '../device/backend.js';
import { Scratch } from '../math/scratch.js';
import { DeviceError } from '../model/errors.js';
import { type Batch, roomFor } from './trial-batch.js';

export interface KeyRange {
  lowKey: number;
  highKey: number;
}

/** Edges of a batch, valid until the next chunk. Vertex v of the trial in a slot has the number slot × n + v. */
export interface EdgeChunk {
  /** Two vertices for each edge, the smaller first. */
  ends: Uint32Array;
  draws: Float64Array;
}

/** Runs a kernel that appends the edges it finds in a range of keys. */
export type Search = (list: ListBuffers<Words>, range: KeyRange) => Promise<void>;

/** The count of edges, then a count for each Borůvka round. A round at least halves the components. */
export const COUNT_WORDS = 40;
const EDGES_PER_READBACK = 1 << 18;

/** A device buffer that kernels append edges to. */
export class EdgeList {
  buffers: ListBuffers<Words>;
  private readonly mostEdges: number;
  private readonly ends = new Scratch<Uint32Array>(Uint32Array);
  private readonly draws = new Scratch<Float64Array>(Float64Array);

  constructor(private readonly batch: Batch) {
    this.mostEdges = Math.floor(batch.maxBufferWords / EDGE_WORDS);
    this.buffers = { edges: batch.runner.allocate(0), counts: batch.runner.allocate(COUNT_WORDS), capacity: 0 };
  }

  /**
   * Refills the list by `search` and yields what it then holds. On overflow the list grows and the
   * search runs again. Edges too many for any buffer come in several parts, lightest first.
   */
  async *fill(search: Search, range: KeyRange, expected: number): AsyncGenerator<KeyRange & { count: number }> {
    const { runner } = this.batch;
    let count = Math.min(roomFor(this.batch, expected), this.mostEdges);
    do {
      this.reserve(count);
      runner.write(this.buffers.counts, new Uint32Array(COUNT_WORDS));
      await search(this.buffers, range);
      [count] = await runner.read(this.buffers.counts, 1);
    } while (count > this.buffers.capacity && count <= this.mostEdges);
    if (count <= this.mostEdges) {
      yield { lowKey: range.lowKey, highKey: range.highKey, count };
      return;
    }
    const keys = range.highKey - range.lowKey + 1;
    if (keys === 1) throw new DeviceError(`${count} edges of equal weight do not fit in this device's buffers`);
    const step = Math.ceil(keys / Math.ceil((1.1 * count) / this.mostEdges));
    for (let lowKey = range.lowKey; lowKey <= range.highKey; lowKey += step) {
      yield* this.fill(search, { lowKey, highKey: Math.min(range.highKey, lowKey + step - 1) }, this.mostEdges);
    }
  }

  /** Those of the first `count` edges whose first word has all the bits of `flags`. */
  async *read(count: number, drawOf: (key: number) => number, flags: number): AsyncGenerator<EdgeChunk> {
    for (let first = 0; first < count; first += EDGES_PER_READBACK) {
      const words = EDGE_WORDS * Math.min(EDGES_PER_READBACK, count - first);
      yield this.toChunk(
        await this.batch.runner.read(this.buffers.edges, words, EDGE_WORDS * first),
        drawOf,
        flags | 0,
      );
    }
  }

  close(): void {
    this.batch.runner.release(this.buffers.edges, this.buffers.counts);
  }

  private toChunk(edges: Uint32Array, drawOf: (key: number) => number, flags: number): EdgeChunk {
    const ends = this.ends.take((2 * edges.length) / EDGE_WORDS);
    const draws = this.draws.take(edges.length / EDGE_WORDS);
    let count = 0;
    for (let at = 0; at < edges.length; at += EDGE_WORDS) {
      if ((~edges[at] & flags) !== 0) continue;
      ends[2 * count] = edges[at] & ~CHOSEN;
      ends[2 * count + 1] = edges[at + 1];
      draws[count++] = edges[at + 2];
    }
    for (let edge = 0; edge < count; edge++) draws[edge] = drawOf(draws[edge]);
    return { ends: ends.subarray(0, 2 * count), draws: draws.subarray(0, count) };
  }

  private reserve(capacity: number): void {
    if (capacity <= this.buffers.capacity) return;
    this.batch.runner.release(this.buffers.edges);
    this.buffers = { counts: this.buffers.counts, capacity, edges: this.batch.runner.allocate(EDGE_WORDS * capacity) };
  }
}
