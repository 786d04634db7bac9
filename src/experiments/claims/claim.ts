import { mean, sampleVariance } from 'simple-statistics';
import type { Estimate, EstimateAxes } from '../../charts/estimates.js';
import type { Trial } from '../../model/result.js';
import type { Problem } from '../../model/spec.js';

export interface Preset {
  /** The largest n for a lazy MST and for a lazy greedy tree. */
  mstN: number;
  greedyN: number;
  /** The n for trees that are compared on one dense graph. */
  denseN: number;
  /** A cell has about this many vertices over all its trials. */
  vertices: number;
}

export const PRESETS = {
  smoke: { mstN: 1e3, greedyN: 1e4, denseN: 150, vertices: 3e3 },
  quick: { mstN: 1e5, greedyN: 1e6, denseN: 2000, vertices: 2e6 },
  full: { mstN: 1e7, greedyN: 1e9, denseN: 30_000, vertices: 2e9 },
} satisfies Record<string, Preset>;

/** Gives a problem's trials, running those that are missing. */
export type Measure = (problem: Problem) => Promise<Trial[]>;

export interface Claim {
  title: string;
  statement: string;
  /**
   * What the prediction is: `exact` at every n; a `limit` as n grows; an upper `bound`; or an `order`
   * of growth with an unknown constant, which no measurement can confirm.
   */
  kind: 'exact' | 'limit' | 'bound' | 'order';
  /** Replaces the usual width of interval that can tick off a limit. */
  tight?: number;
  axes: EstimateAxes;
  measure(measure: Measure, preset: Preset): Promise<Estimate[]>;
}

export type Verdict = 'agrees' | 'holds' | 'trend' | 'disagrees';

export interface Interval {
  value: number;
  low: number;
  high: number;
}

const Z_95 = 1.96;
/** Some 95% intervals miss by chance, so a limit is looked for in one that is this many times as wide. */
const LIMIT_WIDENING = 1.7;
/** 4.3 standard errors. Even with 40 intervals, a sound device is then blamed in under one run of 1,000. */
const CONTRADICTION_WIDENING = 2.2;
/** A limit is ticked off only by an interval at most this wide on each side, as a share of the value. */
const TIGHT = 0.01;
const FEWEST_TRIALS = 12;
const MOST_TRIALS = 20_000;

export function trialsFor(n: number, { vertices }: Preset): number {
  return Math.max(FEWEST_TRIALS, Math.min(MOST_TRIALS, Math.round(vertices / n)));
}

export function powersOfTen(first: number, last: number): number[] {
  return Array.from({ length: Math.round(Math.log10(last / first)) + 1 }, (_, i) => first * 10 ** i);
}

export function weightsOf(trials: Trial[]): number[] {
  return trials.map((trial) => trial.weight);
}

function around(value: number, reach: number): Interval {
  return { value, low: value - reach, high: value + reach };
}

/** The 95% interval of a mean. Student's t comes from its expansion in 1/df, which is within 0.1% from 12 trials up. */
export function meanInterval(values: number[]): Interval {
  const df = values.length - 1;
  return around(
    mean(values),
    (Z_95 + 2.372 / df + 2.823 / df ** 2) * Math.sqrt(sampleVariance(values) / values.length),
  );
}

/** The 95% interval of a mean, where one value's variance is known. A dozen trials would estimate it poorly. */
export function knownVarianceInterval(values: number[], variance: number): Interval {
  return around(mean(values), Z_95 * Math.sqrt(variance / values.length));
}

/** For independent estimates. */
export function ratioInterval(top: Interval, bottom: Interval): Interval {
  const ratio = top.value / bottom.value;
  return around(ratio, ratio * Math.hypot(top.high / top.value - 1, bottom.high / bottom.value - 1));
}

/** Wilson's interval. */
export function shareInterval(hits: number, count: number): Interval {
  const centre = (hits + Z_95 ** 2 / 2) / (count + Z_95 ** 2);
  const reach = (Z_95 * Math.sqrt((hits * (count - hits)) / count + Z_95 ** 2 / 4)) / (count + Z_95 ** 2);
  return { value: hits / count, low: Math.max(0, centre - reach), high: centre + reach };
}

export function judge({ kind, tight = TIGHT }: Pick<Claim, 'kind' | 'tight'>, estimates: Estimate[]): Verdict {
  const widening = kind === 'limit' ? LIMIT_WIDENING : CONTRADICTION_WIDENING;
  const above = ({ value, low, predicted }: Estimate): boolean => value - widening * (value - low) > (predicted ?? NaN);
  const below = ({ value, high, predicted }: Estimate): boolean =>
    value + widening * (high - value) < (predicted ?? NaN);
  if (kind === 'order') return 'trend';
  if (kind === 'bound') return estimates.some(above) ? 'disagrees' : 'holds';
  if (kind === 'exact')
    return estimates.some((estimate) => above(estimate) || below(estimate)) ? 'disagrees' : 'agrees';
  // The last estimate of each series is at its largest n.
  const largest = [...new Map(estimates.map((estimate) => [estimate.series, estimate])).values()];
  return largest.every(
    (estimate) => !above(estimate) && !below(estimate) && estimate.high - estimate.value <= tight * estimate.value,
  )
    ? 'agrees'
    : 'trend';
}
