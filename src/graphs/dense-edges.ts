import type { Words } from '../device/backend.js';
import { KEY_COUNT, keyToUniform, MAX_KEY } from '../math/philox.js';
import { type Scale, timeToUniform } from '../model/laws.js';
import { firstScanShare } from '../plan/cost.js';
import { type EdgeChunk, EdgeList, type KeyRange } from './edge-list.js';
import type { EdgeSource } from './edge-source.js';
import type { Slab } from './forest.js';
import { type Batch, drawFields, perTrial } from './trial-batch.js';

/** Tiles for one thread: enough to fill its queue, few enough to make many threads and to fit one run of the twin. */
const LONGEST_SPAN = 512;
/** Borůvka first sees the edges below this mean degree. They make a giant component that hides most others. */
const FIRST_SLAB_DEGREE = 3;
const FILTER_COST = 3;

/** Host side of the dense-scan and filter-edges kernels. */
export class DenseEdges implements EdgeSource {
  readonly scale: Scale = 'uniform';

  constructor(private readonly batch: Batch) {}

  async *spanningSlabs(_links: Words, unfinished: () => readonly number[]): AsyncGenerator<Slab> {
    const { n } = this.batch.spec;
    const list = new EdgeList(this.batch);
    const firstSlabEnd = Math.ceil((FIRST_SLAB_DEGREE / n) * KEY_COUNT);
    const share = firstScanShare(n) * (this.batch.tuning.scanFactor ?? 1);
    try {
      for (let start = 0, end = Math.ceil(share * KEY_COUNT); start < KEY_COUNT; start = end, end *= 2) {
        for await (const { lowKey, highKey, count } of this.scan(list, unfinished(), {
          lowKey: start,
          highKey: Math.min(end, KEY_COUNT) - 1,
        })) {
          const cut = lowKey < firstSlabEnd && firstSlabEnd <= highKey;
          if (cut) yield this.storedSlab(list, count, { lowKey, highKey: firstSlabEnd - 1 });
          yield this.storedSlab(list, count, { lowKey: cut ? firstSlabEnd : lowKey, highKey });
        }
      }
    } finally {
      list.close();
    }
  }

  async *lightEdges(degree: number): AsyncGenerator<EdgeChunk> {
    const list = new EdgeList(this.batch);
    const highKey = Math.min(MAX_KEY, Math.ceil(timeToUniform(degree / this.batch.spec.n) * KEY_COUNT));
    for await (const { count } of this.scan(
      list,
      perTrial(this.batch, (slot) => slot),
      { lowKey: 0, highKey },
    ))
      yield* list.read(count, keyToUniform, 0);
    list.close();
  }

  private async *scan(
    list: EdgeList,
    slotList: readonly number[],
    range: KeyRange,
  ): AsyncGenerator<KeyRange & { count: number }> {
    const { batch } = this;
    const { n } = batch.spec;
    const tiles = Math.ceil(n / 4);
    const blocks = 2 * Math.ceil(tiles / (2 * LONGEST_SPAN));
    const span = Math.ceil(tiles / blocks);
    const itemsPerTrial = (blocks / 2) * (blocks + 1) * span;
    const slots = batch.runner.upload(Uint32Array.from(slotList));
    const fields = { ...drawFields(batch), n, slots, itemsPerTrial, span, blocks };
    const secondCallsPerTile = ((range.highKey >>> 24) + 1) / 16;
    yield* list.fill(
      (buffers, keys) =>
        batch.runner.run(
          'denseScan',
          { ...fields, ...buffers, ...keys },
          slotList.length * itemsPerTrial,
          span * (1 + 4 * secondCallsPerTile),
        ),
      range,
      (slotList.length * ((n * (n - 1)) / 2) * (range.highKey - range.lowKey + 1)) / KEY_COUNT,
    );
    batch.runner.release(slots);
  }

  private storedSlab(list: EdgeList, count: number, range: KeyRange): Slab {
    const { runner, spec, trials } = this.batch;
    return {
      ...range,
      expected: Math.min(count, (trials * spec.n * FIRST_SLAB_DEGREE) / 2),
      drawOf: keyToUniform,
      search: (forest, { lowKey, highKey }) =>
        runner.run('filterEdges', { ...forest, lowKey, highKey, stored: list.buffers.edges }, count, FILTER_COST),
    };
  }
}
