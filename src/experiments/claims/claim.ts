import { mean, sampleVariance } from 'simple-statistics';
import type { Estimate, EstimateAxes } from '../../charts/estimates.js';
import { studentFactor } from '../../math/student.js';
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
  /** The bounds for trees on one graph, and the effort of the search among them. */
  depths: number[];
  effort: number;
}

const DEPTHS = [2, 3, 4, 5, 6, 8, 12];

export const PRESETS = {
  smoke: { mstN: 1e3, greedyN: 1e4, denseN: 150, vertices: 4e4, depths: [2, 3, 12], effort: 15 },
  quick: { mstN: 1e5, greedyN: 1e6, denseN: 2000, vertices: 2e6, depths: DEPTHS, effort: 100 },
  full: { mstN: 1e7, greedyN: 1e9, denseN: 30_000, vertices: 2e9, depths: DEPTHS, effort: 100 },
} satisfies Record<string, Preset>;

/** Gives a problem's trials, running those that are missing. */
export type Measure = (problem: Problem) => Promise<Trial[]>;

export interface Claim {
  title: string;
  statement: string;
  /**
   * What the prediction is: `exact` at every n; a `limit` as n grows; an upper `bound`; or an `order`
   * of growth with an unknown constant. A limit or an order gives each estimate a range that it is `allowed`.
   */
  kind: 'exact' | 'limit' | 'bound' | 'order';
  /** Replaces the usual width of interval that can tick off a limit. */
  tight?: number;
  axes: EstimateAxes;
  measure(measure: Measure, preset: Preset): Promise<Estimate[]>;
}

export type Verdict = 'agrees' | 'holds' | 'trend' | 'disagrees';

/** The statement as it stands; its limit, within the error at the largest n; or only the range allowed round it. */
export type Tested = 'statement' | 'limit' | 'envelope';

export type Interval = Pick<Estimate, 'value' | 'low' | 'high' | 'degrees'>;

const Z_95 = 1.96;
/** Some 95% intervals miss by chance, so a limit is looked for in one of this confidence. */
const LIMIT_CONFIDENCE = 0.999;
/** Even with 50 exact values, a sound device is then blamed in about one run of 1,000. */
const CONTRADICTION_CONFIDENCE = 0.99998;
/** A sound measurement lies deep inside a loose range, and a few trials could never miss it with more confidence. */
const LOOSE_CONFIDENCE = 0.99;
/** A limit is ticked off only by an interval at most this wide on each side, as a share of the value. */
const TIGHT = 0.01;

function around(value: number, reach: number): Interval {
  return { value, low: value - reach, high: value + reach };
}

/** The 95% interval of a mean. */
export function meanInterval(values: number[]): Interval {
  const degrees = values.length - 1;
  return {
    ...around(mean(values), studentFactor(degrees) * Math.sqrt(sampleVariance(values) / values.length)),
    degrees,
  };
}

/** The 95% interval of a mean, where one value's variance is known. A dozen trials would estimate it poorly. */
export function knownVarianceInterval(values: number[], variance: number): Interval {
  return around(mean(values), Z_95 * Math.sqrt(variance / values.length));
}

/** The 95% interval of a variance. It is symmetric in the logarithm, and so stays above 0. */
export function varianceInterval(values: number[]): Interval {
  const [centre, value] = [mean(values), sampleVariance(values)];
  const { high, value: meanSquare } = meanInterval(values.map((each) => (each - centre) ** 2));
  // A sample with light tails would claim to know more than a normal one can.
  const reach = Math.max(high / meanSquare - 1 || 0, Z_95 * Math.sqrt(2 / (values.length - 1)));
  return { value, low: value * Math.exp(-reach), high: value * Math.exp(reach), degrees: values.length - 1 };
}

export function scaled({ value, low, high, degrees }: Interval, factor: number): Interval {
  return { value: value * factor, low: low * factor, high: high * factor, degrees };
}

/** A limit, and how far from it the value may be at this n. */
export function within(predicted: number, error: number): Pick<Estimate, 'predicted' | 'allowed'> {
  return { predicted, allowed: [predicted - error, predicted + error] };
}

/** For independent estimates. */
export function ratioInterval(top: Interval, bottom: Interval): Interval {
  const ratio = top.value / bottom.value;
  const reach = ratio * Math.hypot(top.high / top.value - 1, bottom.high / bottom.value - 1);
  const degrees = Math.min(top.degrees ?? Infinity, bottom.degrees ?? Infinity);
  return { ...around(ratio, reach), ...(degrees < Infinity && { degrees }) };
}

/** Wilson's interval. */
export function shareInterval(hits: number, count: number): Interval {
  const centre = (hits + Z_95 ** 2 / 2) / (count + Z_95 ** 2);
  const reach = (Z_95 * Math.sqrt((hits * (count - hits)) / count + Z_95 ** 2 / 4)) / (count + Z_95 ** 2);
  return { value: hits / count, low: Math.max(0, centre - reach), high: centre + reach };
}

/** False too if a number is missing. */
function meets(
  { value, low, high, degrees = Infinity }: Interval,
  confidence: number,
  [least, most]: [number, number],
): boolean {
  const widening = studentFactor(degrees, confidence) / studentFactor(degrees);
  return value - widening * (value - low) <= most && value + widening * (high - value) >= least;
}

export function contradicts(kind: Claim['kind'], estimate: Estimate): boolean {
  const predicted = estimate.predicted ?? NaN;
  const range = estimate.allowed ?? [
    kind === 'exact' ? predicted : -Infinity,
    kind === 'exact' || kind === 'bound' ? predicted : Infinity,
  ];
  return !meets(estimate, estimate.loose ? LOOSE_CONFIDENCE : CONTRADICTION_CONFIDENCE, range);
}

export function judge({ kind, tight = TIGHT }: Pick<Claim, 'kind' | 'tight'>, estimates: Estimate[]): Verdict {
  if (estimates.some((estimate) => contradicts(kind, estimate))) return 'disagrees';
  if (kind !== 'limit') return ({ exact: 'agrees', bound: 'holds', order: 'trend' } as const)[kind];
  // The last estimate of each series is the nearest to the limit.
  const nearest = [...new Map(estimates.map((estimate) => [estimate.series, estimate])).values()];
  const reached = (estimate: Estimate): boolean =>
    meets(estimate, LIMIT_CONFIDENCE, [estimate.predicted ?? NaN, estimate.predicted ?? NaN]) &&
    estimate.high - estimate.value <= tight * estimate.value;
  return nearest.every(reached) ? 'agrees' : 'trend';
}

export function whatWasTested(kind: Claim['kind'], verdict: Verdict): Tested {
  if (kind === 'exact' || kind === 'bound') return 'statement';
  return verdict === 'agrees' ? 'limit' : 'envelope';
}

/** Cells' own seeds are below this, so each seed of a whole run has graphs of its own. */
const SEED_STRIDE = 2 ** 32;
export const MOST_SEED = 1_000_000;

/** A claim's cell as it is run. */
export function cellToRun(problem: Problem, { effort }: Preset, seed: number): Problem {
  return {
    ...problem,
    effort: problem.tree === 'best' ? effort : null,
    seed: (problem.seed ?? 1) + (seed - 1) * SEED_STRIDE,
  };
}
