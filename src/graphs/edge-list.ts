import type { Words } from '../device/backend.js';
import { EDGE_COUNT, TRIAL_MARKS } from '../device/generated/constants.js';
import { DeviceError } from '../model/errors.js';
import { drawsOf } from './draws.js';
import type { EdgeChunk, EdgeSource, ListFields, Slab } from './edge-source.js';
import { type Batch, roomFor } from './trial-batch.js';

export const EDGE_WORDS = 3;

/** A larger slab is taken in parts, so that the largest trials fit the CPU's 4 GiB. */
const MOST_EDGES = 1 << 25;
export const EDGES_PER_READBACK = 1 << 18;

/** A device buffer that kernels append edges to. */
export class EdgeList {
  readonly fields: ListFields;
  private readonly mostEdges: number;

  constructor(private readonly batch: Batch) {
    const { runner, spec, trials } = batch;
    this.mostEdges = Math.min(MOST_EDGES, Math.floor(batch.maxBufferWords / EDGE_WORDS));
    this.fields = {
      status: runner.allocate(TRIAL_MARKS + trials),
      settled: runner.allocate(Math.ceil((spec.n * trials) / 32)),
      edges: runner.allocate(0),
      capacity: 0,
      latestMark: 0,
    };
  }

  /** Makes room for a slab of `count` edges. One too large for any buffer comes back in parts, lightest first. */
  fit(slab: Slab, count: number = roomFor(this.batch, slab.expected)): Slab[] {
    this.reserve(Math.min(count, this.mostEdges));
    if (count <= this.mostEdges) return [slab];
    const keys = slab.highKey - slab.lowKey + 1;
    if (keys === 1) throw new DeviceError(`${count} edges of equal weight do not fit in this device's buffers`);
    const step = Math.ceil(keys / Math.ceil((1.1 * count) / this.mostEdges));
    const [before, after] = slab.degrees;
    const degreeAt = (key: number): number => before + ((after - before) * (key - slab.lowKey)) / keys;
    const parts: Slab[] = [];
    for (let lowKey = slab.lowKey; lowKey <= slab.highKey; lowKey += step) {
      const highKey = Math.min(slab.highKey, lowKey + step - 1);
      parts.push({
        ...slab,
        lowKey,
        highKey,
        degrees: [degreeAt(lowKey), degreeAt(highKey + 1)],
        expected: (count * step) / keys,
      });
    }
    return parts;
  }

  /** Brings the slabs' edges to the host, without loops. They are listed together, so they should not be many. */
  async *fetch(source: EdgeSource, slabs: Slab[]): AsyncGenerator<EdgeChunk> {
    const { runner } = this.batch;
    const { fields } = this;
    this.reserve(
      Math.min(
        this.mostEdges,
        roomFor(
          this.batch,
          slabs.reduce((sum, slab) => sum + slab.expected, 0),
        ),
      ),
    );
    const endWords = runner.allocate(slabs.length);
    runner.clear(fields.status);
    for (const [index, slab] of slabs.entries()) {
      await slab.search(fields, slab);
      runner.copyWord(fields.status, EDGE_COUNT, endWords, index);
    }
    const ends = await runner.read(endWords, slabs.length);
    runner.release(endWords);
    const listed = ends[slabs.length - 1];
    if (listed > fields.capacity) {
      for (const [index, slab] of slabs.entries()) {
        for (const part of this.fit(slab, ends[index] - (ends[index - 1] ?? 0))) yield* this.fetch(source, [part]);
      }
      return;
    }
    for (let first = 0; first < listed; first += EDGES_PER_READBACK) {
      const span = {
        buffer: fields.edges,
        offset: EDGE_WORDS * first,
        words: EDGE_WORDS * Math.min(EDGES_PER_READBACK, listed - first),
      };
      yield* await runner.borrow([span], ([edges]) => {
        const at = (id: number): number => EDGE_WORDS * Math.max(0, id - first);
        return slabs.map(({ band }, index) =>
          toChunk(source, edges.subarray(at(ends[index - 1] ?? 0), at(ends[index])), band),
        );
      });
    }
  }

  get buffers(): Words[] {
    return [this.fields.status, this.fields.settled, this.fields.edges];
  }

  private reserve(capacity: number): void {
    if (capacity <= this.fields.capacity) return;
    this.batch.runner.release(this.fields.edges);
    Object.assign(this.fields, { capacity, edges: this.batch.runner.allocate(EDGE_WORDS * capacity) });
  }
}

function toChunk(source: EdgeSource, edges: Uint32Array, band: number): EdgeChunk {
  const ends = new Uint32Array((2 * edges.length) / EDGE_WORDS);
  const keys = new Uint32Array(edges.length / EDGE_WORDS);
  let count = 0;
  for (let at = 0; at < edges.length; at += EDGE_WORDS) {
    if (edges[at] === edges[at + 1]) continue;
    ends[2 * count] = edges[at];
    ends[2 * count + 1] = edges[at + 1];
    keys[count++] = edges[at + 2];
  }
  return { ends: ends.subarray(0, 2 * count), draws: drawsOf(source.meaningOf(keys.subarray(0, count), band)) };
}
