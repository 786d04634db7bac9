import type { Kernel } from '../device/backend.js';
import { denseScan } from '../device/generated/kernels.js';
import type { Runner } from '../device/kernel-runner.js';
import { KEY_COUNT, MAX_KEY } from '../math/philox.js';
import { type Scale, timeToUniform } from '../model/laws.js';
import { firstScanShare } from '../plan/cost.js';
import type { Keys } from './draws.js';
import { EdgeList } from './edge-list.js';
import type { EdgeChunk, EdgeSource, KeyRange, Slab } from './edge-source.js';
import { type Batch, clamp, drawFields } from './trial-batch.js';

/** The most tiles for one thread. It is one run of the twins' Philox calls. */
const LONGEST_SPAN = 512;
/** What a thread spends before its first tile. */
export const THREAD_COST = 4;

/** Tiles for one thread, each costing `tileCost`: on a GPU, few enough that a dispatch is wide and yet not long. */
export function tilesPerThread(runner: Runner, of: Kernel, tiles: number, tileCost: number): number {
  if (!runner.onGpu) return LONGEST_SPAN;
  const affordable = (runner.wideItemCost(of) - THREAD_COST) / tileCost;
  return clamp(Math.floor(Math.min(tiles / runner.width, affordable)), 1, LONGEST_SPAN);
}

/** The dense graph's edges, a range of keys at a time. */
export class DenseEdges implements EdgeSource {
  readonly scale: Scale = 'uniform';
  private nextKey = 0;

  constructor(private readonly batch: Batch) {}

  nextSlabs(unfinishedTrials: number): Slab[] {
    const { spec, tuning } = this.batch;
    const lowKey = this.nextKey;
    const firstEnd = Math.ceil(firstScanShare(spec.n) * (tuning.scanFactor ?? 1) * KEY_COUNT);
    this.nextKey = Math.min(KEY_COUNT, Math.max(firstEnd, 2 * lowKey));
    return lowKey < KEY_COUNT ? [this.slab({ lowKey, highKey: this.nextKey - 1 }, unfinishedTrials)] : [];
  }

  async *lightEdges(degree: number): AsyncGenerator<EdgeChunk> {
    const { runner, spec, trials } = this.batch;
    const list = new EdgeList(this.batch);
    const highKey = Math.min(MAX_KEY, Math.ceil(timeToUniform(degree / spec.n) * KEY_COUNT));
    yield* list.fetch(this, [this.slab({ lowKey: 0, highKey }, trials)]);
    runner.release(...list.buffers);
  }

  meaningOf(keys: Uint32Array): Keys {
    return { of: 'dense edges', keys };
  }

  private slab(range: KeyRange, scannedTrials: number): Slab {
    const { batch } = this;
    const { runner, trials } = batch;
    const { n } = batch.spec;
    const degrees: Slab['degrees'] = [(n * range.lowKey) / KEY_COUNT, (n * (range.highKey + 1)) / KEY_COUNT];
    const tiles = Math.ceil(n / 4);
    const tileCost = 1 + ((range.highKey >>> 24) + 1) / 4;
    return {
      ...range,
      band: 0,
      degrees,
      expected: (scannedTrials * (n - 1) * (degrees[1] - degrees[0])) / 2,
      search(list, { lowKey, highKey }): Promise<void> {
        const longest = tilesPerThread(runner, denseScan, (trials * tiles * tiles) / 2, tileCost);
        const blocks = 2 * Math.ceil(tiles / (2 * longest));
        const span = Math.ceil(tiles / blocks);
        const itemsPerTrial = (blocks / 2) * (blocks + 1) * span;
        const job = { ...drawFields(batch), ...list, n, lowKey, highKey, itemsPerTrial, span, blocks };
        return runner.run(
          denseScan,
          job,
          trials * itemsPerTrial,
          THREAD_COST + span * tileCost,
          scannedTrials < trials,
        );
      },
    };
  }
}
