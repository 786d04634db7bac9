import type { Kernel, Words } from '../../device/backend.js';
import { EDGE_COUNT, STALLED_SLAB, TRIAL_MARKS } from '../../device/generated/constants.js';
import { EDGE_WORDS } from '../../graphs/edge-list.js';
import type { Slab } from '../../graphs/edge-source.js';
import { type Batch, clamp } from '../../graphs/trial-batch.js';
import type { ForestFields, Merger } from './merger.js';

type Buckets = ForestFields &
  Record<'lowKey' | 'highKey' | 'shift' | 'band', number> &
  Record<'bucketEnds' | 'dealt', Words>;

// These have twins and no shaders: all three are in wasm/trees/kruskal.ts.
const countBuckets: Kernel<Buckets> = { name: 'countBuckets' };
const fillBuckets: Kernel<Buckets> = { name: 'fillBuckets' };
const kruskal: Kernel<Buckets> = { name: 'kruskal' };

const MOST_BUCKET_BITS = 11;
const EDGES_PER_BUCKET = 1000;

/** The CPU's way to merge: it sorts the slab, and takes its edges in order. */
export class Kruskal implements Merger {
  private readonly bucketEnds: Words;
  private dealt: Words;

  constructor(private readonly batch: Batch) {
    this.bucketEnds = batch.runner.allocate(1 << MOST_BUCKET_BITS);
    this.dealt = batch.runner.allocate(0);
  }

  async merge(forest: ForestFields, { lowKey, highKey, band }: Slab): Promise<number> {
    const { runner } = this.batch;
    const status = await runner.read(forest.status, TRIAL_MARKS);
    const count = status[EDGE_COUNT];
    if (count === 0 || count > forest.capacity || status[STALLED_SLAB] !== 0) return 0;
    if (this.dealt.length < forest.edges.length) {
      runner.release(this.dealt);
      this.dealt = runner.allocate(EDGE_WORDS * forest.capacity);
    }
    const bucketBits = clamp(Math.ceil(Math.log2(count / EDGES_PER_BUCKET)), 1, MOST_BUCKET_BITS);
    const shift = Math.max(0, 32 - Math.clz32(highKey - lowKey) - bucketBits);
    const buckets = ((highKey - lowKey) >>> shift) + 1;
    const job = { ...forest, bucketEnds: this.bucketEnds, dealt: this.dealt, lowKey, highKey, shift, band };
    runner.clear(this.bucketEnds);
    await runner.run(countBuckets, job, count, 1);
    await runner.run(fillBuckets, job, count, 2);
    await runner.run(kruskal, job, buckets, (10 * count) / buckets);
    return 0;
  }

  tryHarder(): void {
    throw new Error('internal error: Kruskal has no rounds to run out of');
  }

  close(): void {
    this.batch.runner.release(this.bucketEnds, this.dealt);
  }
}
