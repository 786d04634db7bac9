// Exact sums of weights that are made on the device. See shaders/lib/tally.wgsl.
import {
  LAW_EXP,
  LAW_PARETO,
  LAW_UNIFORM,
  TALLY_COUNT,
  TALLY_FRACTION_BITS,
  TALLY_WORDS,
} from '../device/generated/constants.js';
import { ExactSum } from '../math/exact-sum.js';
import { twoTo } from '../math/portable-math.js';
import type { LawName } from '../model/laws.js';
import type { Batch } from './trial-batch.js';

export const LAW_NUMBERS: Record<LawName, number> = { exp: LAW_EXP, uniform: LAW_UNIFORM, pareto: LAW_PARETO };

export interface Tally {
  /** How many weights were added. */
  size: number;
  sum: ExactSum;
}

/**
 * The law's number for the kernels that weigh, or null if the host must: for a caller's own law, or for a whole tree.
 */
export function lawOnDevice({ runner, spec, keepTrees }: Batch): number | null {
  return runner.weighs && !keepTrees && spec.weights !== 'custom' ? LAW_NUMBERS[spec.weights] : null;
}

export function tallyAt(words: Uint32Array, index: number): Tally {
  const sum = new ExactSum();
  for (let word = 0; word < TALLY_COUNT; word++) {
    const digits = words[TALLY_WORDS * index + word];
    if (digits !== 0) sum.add(digits * twoTo(32 * word - TALLY_FRACTION_BITS));
  }
  return { size: words[TALLY_WORDS * index + TALLY_COUNT], sum };
}

/** Of one weight, in Philox calls. A GPU has no doubles. */
export function weighingCost({ runner }: Pick<Batch, 'runner'>): number {
  return runner.onGpu ? 30 : 0.25;
}
