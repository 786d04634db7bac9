import { MEMBERS_SHIFT, TASK_WORDS, TILE_BITS } from '../device/backend.js';
import { keyToUniform } from '../math/philox.js';
import type { Scale } from '../model/laws.js';
import type { OfferRequest, Offers, OfferSource, Parents } from './offers.js';
import { type Batch, drawFields } from './trial-batch.js';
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

function floorsByTask(tasks: Uint32Array, floors: Uint32Array, stride: number): Uint32Array {
  return new Uint32Array((BEST_WORDS * tasks.length) / TASK_WORDS).map((_, at) => {
    const task = TASK_WORDS * Math.floor(at / BEST_WORDS);
    const id = tasks[task] * stride + 4 * (tasks[task + 1] & TILE_BITS) + (at & 3);
    return floors[2 * id + ((at >> 2) & 1)];
  });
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

  async *offers({ open, parents }: OfferRequest): AsyncGenerator<Offers> {
    yield await this.reduce(open, parents, null);
  }

  /** `floors` has a key and a parent for each vertex: it offers its next edge after that one, or NO_PARENT. */
  async reduce(open: VertexSet, parents: Parents, floors: Uint32Array | null): Promise<Offers> {
    const { runner } = this.batch;
    const { quads, starts, longest } = toQuads(parents);
    const tasks = openTasks(open, starts);
    const items = tasks.length / TASK_WORDS;
    const buffers = {
      columns: runner.upload(quads),
      tasks: runner.upload(tasks),
      floors: floors ? runner.upload(floorsByTask(tasks, floors, open.stride)) : runner.allocate(0),
      best: runner.allocate(BEST_WORDS * items),
    };
    const fields = { ...drawFields(this.batch), ...buffers, hasFloors: Number(floors !== null) };
    for (let columnOffset = 0; columnOffset < longest; columnOffset += COLUMNS_PER_PASS) {
      const columnCount = Math.min(COLUMNS_PER_PASS, longest - columnOffset);
      await runner.run('denseReduce', { ...fields, columnOffset, columnCount }, items, columnCount + 60);
    }
    const offers = toOffers(tasks, await runner.read(buffers.best, BEST_WORDS * items), open.stride);
    runner.release(...Object.values(buffers));
    return offers;
  }

  accept(_request: OfferRequest, { records }: Offers): Float64Array {
    const draws = new Float64Array(records.length / WIDTH);
    for (let offer = 0; offer < draws.length; offer++) draws[offer] = keyToUniform(records[WIDTH * offer + 1]);
    return draws;
  }
}
