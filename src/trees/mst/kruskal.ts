import type { Kernel, Words } from '../../device/backend.js';
import { EDGE_COUNT, STALLED_SLAB, TRIAL_MARKS } from '../../device/generated/constants.js';
import { EDGE_WORDS } from '../../graphs/edge-list.js';
import type { Slab } from '../../graphs/edge-source.js';
import { type Batch, clamp } from '../../graphs/trial-batch.js';
import type { ForestFields, Merger } from './merger.js';

type Buckets = ForestFields &
  Record<'count' | 'lowKey' | 'shift' | 'band' | 'buckets' | 'slices' | 'sliceEdges' | 'bucketsPerRun', number> &
  Record<'places' | 'starts' | 'takenCounts' | 'dealt', Words>;

// These have twins and no shaders: all are in wasm/trees/kruskal.ts.
const countBuckets: Kernel<Buckets> = { name: 'countBuckets' };
const placeBuckets: Kernel<Buckets> = { name: 'placeBuckets' };
const fillBuckets: Kernel<Buckets> = { name: 'fillBuckets' };
const kruskal: Kernel<Buckets & { run: number }> = { name: 'kruskal' };

const MOST_BUCKET_BITS = 11;
const EDGES_PER_BUCKET = 1000;
/** The list is dealt out in slices, so that threads can share it. */
const MOST_SLICES = 32;
const EDGES_PER_SLICE = 1 << 16;
/** Uniting and hanging must each take the edges in order. But they can run side by side, a run of buckets apart. */
const ORDERED_STAGES = 2;
const BUCKETS_PER_RUN = 8;

/** The CPU's way to merge: it sorts the slab, and takes its edges in order. */
export class Kruskal implements Merger {
  private readonly buffers: Pick<Buckets, 'places' | 'starts' | 'takenCounts' | 'dealt'>;

  constructor(private readonly batch: Batch) {
    const [places, starts, takenCounts, dealt] = [0, 1 + (1 << MOST_BUCKET_BITS), 2, 0].map((words) =>
      batch.runner.allocate(words),
    );
    this.buffers = { places, starts, takenCounts, dealt };
  }

  async merge(forest: ForestFields, { lowKey, highKey, band }: Slab): Promise<number> {
    const { runner } = this.batch;
    const status = await runner.read(forest.status, TRIAL_MARKS);
    const count = status[EDGE_COUNT];
    if (count === 0 || count > forest.capacity || status[STALLED_SLAB] !== 0) return 0;
    const bucketBits = clamp(Math.ceil(Math.log2(count / EDGES_PER_BUCKET)), 1, MOST_BUCKET_BITS);
    const shift = Math.max(0, 32 - Math.clz32(highKey - lowKey) - bucketBits);
    const buckets = ((highKey - lowKey) >>> shift) + 1;
    const slices = Math.min(MOST_SLICES, Math.ceil(count / EDGES_PER_SLICE));
    const [sliceEdges, bucketsPerRun] = [Math.ceil(count / slices), Math.min(buckets, BUCKETS_PER_RUN)];
    this.reserve('dealt', EDGE_WORDS * forest.capacity);
    this.reserve('places', slices * buckets);
    const job = { ...forest, ...this.buffers, count, lowKey, shift, band, buckets, slices, sliceEdges, bucketsPerRun };
    await runner.run(countBuckets, job, slices, sliceEdges);
    await runner.run(placeBuckets, job, 1, 1);
    await runner.run(fillBuckets, job, slices, 2 * sliceEdges);
    const step = { ...job, run: 0 };
    const runs = Math.ceil(buckets / bucketsPerRun) + ORDERED_STAGES;
    const items = ORDERED_STAGES + bucketsPerRun;
    for (; step.run < runs; step.run++) await runner.run(kruskal, step, items, (10 * count) / runs / items);
    return 0;
  }

  tryHarder(): void {
    throw new Error('internal error: Kruskal has no rounds to run out of');
  }

  close(): void {
    this.batch.runner.release(...Object.values(this.buffers));
  }

  private reserve(name: 'places' | 'dealt', words: number): void {
    if (this.buffers[name].length >= words) return;
    this.batch.runner.release(this.buffers[name]);
    this.buffers[name] = this.batch.runner.allocate(words);
  }
}
