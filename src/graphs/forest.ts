import { CHOSEN, type ForestBuffers, type ListBuffers, type Words } from '../device/backend.js';
import { DeviceError } from '../model/errors.js';
import { COUNT_WORDS, type EdgeChunk, EdgeList, type KeyRange } from './edge-list.js';
import type { Batch } from './trial-batch.js';

/** Part of a graph's edges. Within it keys give the order, and every later slab is heavier. */
export interface Slab extends KeyRange {
  /** About how many of its edges join two components. */
  expected: number;
  /** Appends the edges in `range` that join two components. */
  search(forest: ForestBuffers<Words>, range: KeyRange): Promise<void>;
  drawOf: (key: number) => number;
}

/** With fewer live edges than this, a readback costs more than a few wasted rounds. */
const FEW_EDGES = 4000;
const ROUNDS_PER_READBACK = 3;
const PICK_COST = 8;
const HOOK_COST = 3;

/** The components of a batch's graphs. Host side of the Borůvka kernels. */
export class Forest {
  readonly links: Words;
  private readonly list: EdgeList;
  /** `roots` and the two lists of live edges, sized to the edge list. */
  private scratch: Words[] = [];

  constructor(
    private readonly batch: Batch,
    vertices: number,
  ) {
    this.links = batch.runner.allocate(vertices);
    this.list = new EdgeList(batch);
  }

  /** Merges components along a slab's edges, and yields those that were taken. */
  async *absorb(slab: Slab): AsyncGenerator<EdgeChunk> {
    for await (const { count } of this.fill(slab)) {
      await this.boruvka(count);
      yield* this.list.read(count, slab.drawOf, CHOSEN);
    }
  }

  /** The edges of a slab that join two components, with no merging. */
  async *survey(slab: Slab): AsyncGenerator<EdgeChunk> {
    for await (const { count } of this.fill(slab)) yield* this.list.read(count, slab.drawOf, 0);
  }

  close(): void {
    this.list.close();
    this.batch.runner.release(this.links, ...this.scratch);
  }

  private fill(slab: Slab): AsyncIterable<{ count: number }> {
    return this.list.fill((list, range) => slab.search(this.withScratch(list), range), slab, slab.expected);
  }

  private withScratch(list: ListBuffers<Words>): ForestBuffers<Words> {
    const { runner } = this.batch;
    if (this.scratch.at(-1)?.length !== list.capacity) {
      runner.release(...this.scratch);
      this.scratch = [2, 1, 1].map((words) => runner.allocate(words * list.capacity));
    }
    return { ...list, links: this.links, roots: this.scratch[0] };
  }

  private async boruvka(count: number): Promise<void> {
    const { runner } = this.batch;
    const buffers = this.withScratch(this.list.buffers);
    for (let round = 0, liveAtMost = count; liveAtMost > 0; round++) {
      if (round === COUNT_WORDS)
        throw new DeviceError('Borůvka did not finish: this device computes wrongly (try `hoptree doctor`)');
      const job = { ...buffers, round, live: this.scratch[1 + (round % 2)], wasLive: this.scratch[2 - (round % 2)] };
      await runner.run('boruvkaPick', job, liveAtMost, PICK_COST);
      const worthAsking = round > 0 && (liveAtMost > FEW_EDGES || round % ROUNDS_PER_READBACK === 0);
      if (worthAsking) [liveAtMost] = await runner.read(buffers.counts, 1, round);
      await runner.run('boruvkaHook', job, liveAtMost, HOOK_COST);
    }
  }
}
