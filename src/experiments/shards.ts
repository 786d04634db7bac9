import FlatQueue from 'flatqueue';
import type { Spec } from '../model/spec.js';
import { trialCost } from '../plan/cost.js';

export interface Shard {
  index: number;
  count: number;
}

/** Trials `first` to `end` − 1 of the cell with this index. */
export interface Block {
  cell: number;
  first: number;
  end: number;
}

/** A block is at most this share of what each shard has had of its cell before it. */
const BLOCK_SHARE = 1 / 8;

function blockLength(first: number, shards: number): number {
  return 1 + Math.floor((BLOCK_SHARE * first) / shards);
}

/** How many blocks each cell is dealt in. */
export function blocksPerCell(trials: number, { count }: Shard): number {
  if (count === 1) return 1;
  let blocks = 0;
  for (let first = 0; first < trials; first += blockLength(first, count)) blocks++;
  return blocks;
}

/**
 * One shard's part of a grid. Blocks of trials are dealt in order, the costliest cell first, each to
 * the shard with the least work. The deal does not depend on where it stops, so asking for more trials
 * leaves every earlier trial in its shard. Blocks grow, so that small trials still share dispatches.
 */
export function* shardBlocks(cells: Spec[], trials: number, { index, count }: Shard): Generator<Block> {
  if (count === 1) {
    yield* cells.map((_, cell) => ({ cell, first: 0, end: trials }));
    return;
  }
  const costs = cells.map((spec, cell) => ({ cell, cost: trialCost(spec, false) })).sort((a, b) => b.cost - a.cost);
  const loads = new FlatQueue<number>();
  for (let shard = 0; shard < count; shard++) loads.push(shard, shard / count);
  for (let first = 0, length = 1; first < trials; first += length) {
    length = blockLength(first, count);
    for (const { cell, cost } of costs) {
      const load = loads.peekValue() ?? 0;
      const shard = loads.pop() ?? 0;
      loads.push(shard, load + cost * length);
      if (shard === index) yield { cell, first, end: Math.min(trials, first + length) };
    }
  }
}
