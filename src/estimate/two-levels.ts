// A heavy window of two levels weighs a known term, less a constant (§7).
import { exp, ln } from '../math/portable-math.js';
import type { LawName } from '../model/laws.js';

/** f′(0), for each law's density f. */
export const DENSITY_SLOPES: Record<LawName, number> = { uniform: 0, exp: -1, pareto: -2 };

/**
 * What choosing level 1 by its savings gains over the greedy tree.
 * It is conjectured, and the rest of the constant exact.
 */
export const CONJECTURED_GAIN = 1;

export function twoLevelWeight(share: number, logR: number): number {
  return 1.5 * exp((2 * ln(share) - logR) / 3);
}

export function twoLevelConstant(share: number, law: LawName = 'exp'): number {
  return CONJECTURED_GAIN + share * (1 + DENSITY_SLOPES[law] / 6);
}
