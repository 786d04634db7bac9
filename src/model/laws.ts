import { expm1, log1p } from '../math/portable-math.js';
import { InputError } from './errors.js';

export const LAW_NAMES = ['exp', 'uniform', 'pareto'] as const;
export type LawName = (typeof LAW_NAMES)[number];

/** Maps a probability in (0, 1) to a weight. It must not decrease. */
export type Quantile = (probability: number) => number;

/** What a graph draws before a law is applied: `dense` draws uniforms, `lazy` draws Exp(1) times. */
export type Scale = 'uniform' | 'exponential';

/** Turns draws into weights, in place. It is asynchronous when the quantile lives in another process. */
export type Weigh = (draws: Float64Array, scale: Scale) => void | Promise<void>;

const LARGEST_BELOW_ONE = 1 - Number.EPSILON / 2;

export function timeToUniform(time: number): number {
  return Math.min(-expm1(-time), LARGEST_BELOW_ONE);
}

export function uniformToTime(uniform: number): number {
  return -log1p(-uniform);
}

const unchanged = (draw: number): number => draw;

const BUILT_IN: Record<LawName, Record<Scale, (draw: number) => number>> = {
  exp: { uniform: uniformToTime, exponential: unchanged },
  uniform: { uniform: unchanged, exponential: timeToUniform },
  // P[w > x] = 1/(1 + x): density 1 at 0, and no mean.
  pareto: { uniform: (uniform) => uniform / (1 - uniform), exponential: expm1 },
};

/** The function from one draw to its weight. */
export function weightFunction(law: LawName | Quantile, scale: Scale): (draw: number) => number {
  if (typeof law === 'string') return BUILT_IN[law][scale];
  return (draw) => {
    const probability = scale === 'uniform' ? draw : timeToUniform(draw);
    const weight = law(probability);
    if (!Number.isFinite(weight) || weight < 0) {
      throw new InputError(
        `weights: the quantile function gave ${String(weight)} at ${probability}; expected a finite number, 0 or more`,
      );
    }
    return weight;
  };
}

export function weigher(law: LawName | Quantile): (draws: Float64Array, scale: Scale) => void {
  return (draws, scale) => {
    const weightOf = weightFunction(law, scale);
    if (weightOf === unchanged) return;
    for (let i = 0; i < draws.length; i++) draws[i] = weightOf(draws[i]);
  };
}

/** Kernels order edges by key, so a decreasing quantile would silently give heavy trees. */
export function checkQuantile(quantile: Quantile): void {
  const weightOf = weightFunction(quantile, 'uniform');
  const samples = 256;
  for (let i = 2, before = weightOf(1 / samples); i < samples; i++) {
    const weight = weightOf(i / samples);
    if (weight < before) {
      throw new InputError(
        `weights: the quantile function falls from ${before} to ${weight} at ${i / samples}; it must not decrease`,
      );
    }
    before = weight;
  }
}
