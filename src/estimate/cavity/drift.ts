// The stability test: whether a small error in the members dies out, or grows.
import { NEVER } from '../../device/generated/constants.js';
import { type Layout } from './layout.js';

/** In weight. It is far below what members differ by, and far above one unit. */
const NUDGE = 1 / 128;

/** A copy of the populations, in which each A is a little higher or lower. */
export function nudged(records: Uint32Array, { fields, units }: Layout): Uint32Array {
  const [lanes, step] = [4 * fields.quads, Math.ceil(NUDGE * units)];
  const populationWords = 2 * lanes * fields.members;
  return records.map((word, index) => {
    const isChild = index % (2 * lanes) >= lanes && (word | 0) < NEVER;
    const sign = Math.imul(index % populationWords, 0x9e3779b9) < 0 ? -1 : 1;
    return isChild ? word + sign * step : word;
  });
}

/** The root of the summed squares of the differences in A. */
export function driftBetween(one: Uint32Array, other: Uint32Array, { fields }: Layout): number {
  const lanes = 4 * fields.quads;
  let sum = 0;
  for (let record = lanes; record < one.length; record += 2 * lanes) {
    for (let index = record; index < record + lanes; index++) {
      const difference = (one[index] - other[index]) | 0;
      sum += difference * difference;
    }
  }
  return Math.sqrt(sum);
}
