// The MST's mean at a finite n, as closely as a control variate needs it.
import { DENSITY_SLOPES } from '../estimate/two-levels.js';
import { exactMstMean, MAX_EXACT_MST_N, ZETA_3 } from '../plan/theory/mst-moments.js';
import type { Cell } from './record.js';

/** Of 1/n and 1/n^(4/3) in the mean's known expansion, under uniform weights. */
const TERMS = [0.0384956, -1.7295];
/** Over n^(5/3). It covers what the series leaves out at the largest n whose mean is exact. */
const REMAINDER = 2;

export function mstSeries(n: number, law: keyof typeof DENSITY_SLOPES): { mean: number; error: number } {
  const mean = ZETA_3 + (TERMS[0] - DENSITY_SLOPES[law] * ZETA_3) / n + TERMS[1] / n ** (4 / 3);
  return { mean, error: REMAINDER / n ** (5 / 3) };
}

/** Null where it is not known. */
export function mstMean({ n, weights }: Cell): { mean: number; error: number } | null {
  if (weights === 'custom') return null;
  if (n > MAX_EXACT_MST_N) return mstSeries(n, weights);
  return weights === 'pareto' ? null : { mean: exactMstMean(n, weights), error: 0 };
}
