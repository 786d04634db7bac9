import { TASK_WORDS } from '../model/backend.js';
import type { Scale } from '../model/laws.js';
import { keyToUniform } from '../model/philox.js';
import { type Batch, drawFields } from './batch.js';
import { concatenate, type OfferRequest, type Offers, type OfferSource } from './offers.js';

/** Columns for one thread in one dispatch. More would pass llvmpipe's limit on loop iterations. */
const COLUMNS_PER_PASS = 2048;
const BEST_WORDS = 8;
const WIDTH = 3;

function openTasks({ open, parents }: OfferRequest): Uint32Array {
  const tasks = new Uint32Array(TASK_WORDS * 8 * open.words.length);
  let at = 0;
  for (let slot = 0; slot < open.trials; slot++) {
    for (let tile = 0; tile < 8 * open.wordsPerTrial; tile++) {
      const rows = (open.words[slot * open.wordsPerTrial + (tile >>> 3)] >>> (4 * tile)) & 0xf;
      if (rows === 0) continue;
      tasks[at++] = slot;
      tasks[at++] = 16 * tile + rows;
      tasks[at++] = parents.starts[slot];
      tasks[at++] = parents.starts[slot + 1];
    }
  }
  return tasks.subarray(0, at);
}

function toOffers(tasks: Uint32Array, best: Uint32Array, stride: number): Offers {
  const records = new Uint32Array((WIDTH * best.length) / 2);
  let at = 0;
  for (let task = 0; TASK_WORDS * task < tasks.length; task++) {
    const tileAndRows = tasks[TASK_WORDS * task + 1];
    for (let row = 0; row < 4; row++) {
      if (((tileAndRows >> row) & 1) === 0) continue;
      records[at++] = tasks[TASK_WORDS * task] * stride + 4 * (tileAndRows >>> 4) + row;
      records[at++] = best[BEST_WORDS * task + row];
      records[at++] = best[BEST_WORDS * task + 4 + row];
    }
  }
  return { records: records.subarray(0, at), width: WIDTH };
}

/** Host side of the dense-reduce kernel. */
export class DenseOffers implements OfferSource {
  readonly scale: Scale = 'uniform';
  readonly uniformKeys: boolean = false;
  readonly tiesByEnds: boolean = true;
  readonly needsMembers: boolean = true;

  constructor(private readonly batch: Batch) {}

  async *offers(request: OfferRequest): AsyncGenerator<Offers> {
    const { runner } = this.batch;
    const { starts, members } = request.parents;
    const taskWords = openTasks(request);
    const items = taskWords.length / TASK_WORDS;
    const longest = starts.reduce((most, start, slot) => (slot === 0 ? 0 : Math.max(most, start - starts[slot - 1])), 0);
    // The kernel looks one column past the last.
    const columns = runner.upload(concatenate([members ?? new Uint32Array(), new Uint32Array(1)]));
    const buffers = { columns, tasks: runner.upload(taskWords), best: runner.allocate(BEST_WORDS * items) };
    for (let columnOffset = 0; columnOffset < longest; columnOffset += COLUMNS_PER_PASS) {
      const columnCount = Math.min(COLUMNS_PER_PASS, longest - columnOffset);
      await runner.run('denseReduce', { ...drawFields(this.batch), ...buffers, columnOffset, columnCount }, items, columnCount + 8);
    }
    const best = await runner.read(buffers.best, BEST_WORDS * items);
    runner.release(...Object.values(buffers));
    yield toOffers(taskWords, best, request.open.stride);
  }

  accept(_request: OfferRequest, { records }: Offers): Float64Array {
    const draws = new Float64Array(records.length / WIDTH);
    for (let offer = 0; offer < draws.length; offer++) draws[offer] = keyToUniform(records[WIDTH * offer + 1]);
    return draws;
  }
}
