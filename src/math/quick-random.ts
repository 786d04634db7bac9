// Random numbers for annealing. They need only be quick, and the same on every machine.
import { ln } from './portable-math.js';

/** Quantiles of Exp(1), one for each value of a draw's top 12 bits. */
export const EXPONENTIAL = new Float64Array(1 << 12).map((_, i) => -ln((i + 0.5) / (1 << 12)));

/** Marsaglia's xorshift. The state must not be 0. */
export function nextRandom(state: number): number {
  let next = state ^ (state << 13);
  next ^= next >>> 17;
  return next ^ (next << 5);
}
