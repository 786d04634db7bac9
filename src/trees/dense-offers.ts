import { MEMBERS_SHIFT, TASK_WORDS, TILE_BITS } from '../model/backend.js';
import type { Scale } from '../model/laws.js';
import { keyToUniform } from '../model/philox.js';
import { type Batch, drawFields } from './batch.js';
import type { OfferRequest, Offers, OfferSource, Parents } from './offers.js';
import type { VertexSet } from './vertex-set.js';

/** Quads for one thread in one dispatch: few enough that a short submission still has many threads. */
const COLUMNS_PER_PASS = 512;
const BEST_WORDS = 8;
const WIDTH = 3;

/** A level as quads, with where each trial's begin. */
function toQuads({ starts, members }: Parents): { quads: Uint32Array; starts: Uint32Array; longest: number } {
  if (!members) throw new Error('internal error: a dense level lacks its members');
  // The kernel looks one quad past the last.
  const level = { quads: new Uint32Array(members.length + 1), starts: new Uint32Array(starts.length), longest: 0 };
  for (let slot = 0, count = 0; slot + 1 < starts.length; slot++) {
    for (let i = starts[slot], tile = -1; i < starts[slot + 1]; i++) {
      if (members[i] >>> 2 !== tile) level.quads[count++] = tile = members[i] >>> 2;
      level.quads[count - 1] |= 1 << (MEMBERS_SHIFT + (members[i] & 3));
    }
    level.starts[slot + 1] = count;
    level.longest = Math.max(level.longest, count - level.starts[slot]);
  }
  return level;
}

function openTasks(open: VertexSet, starts: Uint32Array): Uint32Array {
  const tasks = new Uint32Array(TASK_WORDS * 8 * open.words.length);
  let at = 0;
  for (let slot = 0; slot < open.trials; slot++) {
    for (let tile = 0; tile < 8 * open.wordsPerTrial; tile++) {
      const rows = (open.words[slot * open.wordsPerTrial + (tile >>> 3)] >>> (4 * tile)) & 0xf;
      if (rows === 0) continue;
      tasks[at++] = slot;
      tasks[at++] = tile | (rows << MEMBERS_SHIFT);
      tasks[at++] = starts[slot];
      tasks[at++] = starts[slot + 1];
    }
  }
  return tasks.subarray(0, at);
}

function toOffers(tasks: Uint32Array, best: Uint32Array, stride: number): Offers {
  const records = new Uint32Array((WIDTH * best.length) / 2);
  let at = 0;
  for (let task = 0; TASK_WORDS * task < tasks.length; task++) {
    const quad = tasks[TASK_WORDS * task + 1];
    for (let row = 0; row < 4; row++) {
      if (((quad >>> (MEMBERS_SHIFT + row)) & 1) === 0) continue;
      records[at++] = tasks[TASK_WORDS * task] * stride + 4 * (quad & TILE_BITS) + row;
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
    const { quads, starts, longest } = toQuads(request.parents);
    const taskWords = openTasks(request.open, starts);
    const items = taskWords.length / TASK_WORDS;
    const buffers = { columns: runner.upload(quads), tasks: runner.upload(taskWords), best: runner.allocate(BEST_WORDS * items) };
    for (let columnOffset = 0; columnOffset < longest; columnOffset += COLUMNS_PER_PASS) {
      const columnCount = Math.min(COLUMNS_PER_PASS, longest - columnOffset);
      await runner.run('denseReduce', { ...drawFields(this.batch), ...buffers, columnOffset, columnCount }, items, columnCount + 60);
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
