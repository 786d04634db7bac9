// Claims about trees with no bound (§1.2).
import { theory } from '../../plan/theory/any-size.js';
import { MST_VARIANCE_CONSTANT, ZETA_3 } from '../../plan/theory/mst-moments.js';
import { cell, type Options, powersOfTen, table, trialsFor, weightsOf } from './cells.js';
import {
  type Claim,
  type Interval,
  knownVarianceInterval,
  meanInterval,
  ratioInterval,
  scaled,
  varianceInterval,
  within,
} from './claim.js';

/** The MST's mean is this close to ζ(3), over n, under each built-in law. */
export const MST_MEAN_ERROR = 3;
const MST_VARIANCE_ERROR = 6;

export const MST_LIMIT: Claim = {
  title: 'The MST weighs ζ(3)',
  statement:
    "The minimum spanning tree's mean weight tends to ζ(3) = 1.2020569 (§1.2). " +
    `It may be off by ${MST_MEAN_ERROR}/n.`,
  kind: 'limit',
  axes: { x: 'n', y: 'mean weight' },
  measure: (measure, preset) =>
    table({ MST: null }, powersOfTen(100, preset.mstN), async (_, n) => ({
      ...knownVarianceInterval(weightsOf(await measure(cell(preset, { n }, 0))), MST_VARIANCE_CONSTANT / n),
      ...within(ZETA_3, MST_MEAN_ERROR / n),
    })),
};

export const MST_VARIANCE: Claim = {
  title: "The MST's variance",
  statement:
    `n times its variance tends to 6ζ(4) − 4ζ(3) = 1.6857 (§1.2). It may be off by ${MST_VARIANCE_ERROR}/n. ` +
    'A variance needs many trials, so this stops at a smaller n.',
  kind: 'limit',
  tight: 0.1,
  axes: { x: 'n', y: 'n × variance' },
  measure: (measure, preset) =>
    table({ MST: null }, powersOfTen(10, Math.max(100, preset.mstN / 100)), async (_, n) => ({
      ...scaled(varianceInterval(weightsOf(await measure(cell(preset, { n }, 0)))), n),
      ...within(MST_VARIANCE_CONSTANT, MST_VARIANCE_ERROR / n),
    })),
};

export const MST_DIAMETER: Claim = {
  title: "The MST's diameter",
  statement:
    'Its diameter grows as n^(1/3) (§1.2), so ten times the vertices should come to multiply it by ' +
    '10^(1/3) = 2.154. The factor falls to that from above, and stays below the √10 of a uniform spanning tree.',
  kind: 'order',
  axes: { x: 'n', y: 'diameter over that at n/10' },
  measure: (measure, preset) => {
    const diameter = async (n: number): Promise<Interval> =>
      meanInterval((await measure(cell(preset, { n }, 0))).map((trial) => trial.diameter ?? NaN));
    return table({ MST: null }, powersOfTen(1e3, preset.mstN), async (_, n) => ({
      ...ratioInterval(await diameter(n), await diameter(n / 10)),
      predicted: Math.cbrt(10),
      allowed: [Math.cbrt(10), Math.sqrt(10)],
    }));
  },
};

const SMALL_MSTS: Record<string, Options> = {
  'dense, exp': { graph: 'dense', weights: 'exp' },
  'dense, uniform': { graph: 'dense', weights: 'uniform' },
  'lazy, exp': { graph: 'lazy', weights: 'exp' },
  'lazy, uniform': { graph: 'lazy', weights: 'uniform' },
};

export const MST_EXACT: Claim = {
  title: "The MST's exact mean",
  statement: "On a small graph the MST's mean weight is known exactly, as an integral over the number of components.",
  kind: 'exact',
  axes: { x: 'n', y: 'measured over exact' },
  measure: (measure, preset) =>
    table(SMALL_MSTS, [8, 30], async (options, n) => {
      const problem = cell(
        preset,
        { n, ...options, trials: trialsFor(50, preset) },
        options.weights === 'exp' ? 31 : 32,
      );
      const exact = theory(problem).expected ?? NaN;
      return { ...scaled(meanInterval(weightsOf(await measure(problem))), 1 / exact), predicted: 1 };
    }),
};

export const LIGHTEST_PATH: Claim = {
  title: 'The Steiner tree of two terminals',
  statement:
    'It is the lightest path, whose mean weight is (1 + 1/2 + … + 1/(n − 1)) / (n − 1). ' +
    'That is the exact form of (m − 1)/n · ln(n/m) (§1.2) at m = 2.',
  kind: 'exact',
  axes: { x: 'n', y: 'measured over exact' },
  measure: (measure, preset) =>
    table({ dense: 'dense', lazy: 'lazy' } as const, [12], async (graph, n) => {
      const problem = cell(preset, { n, terminals: 2, graph, trials: trialsFor(200, preset) }, 33);
      const exact = Array.from({ length: n - 1 }, (_, i) => 1 / (i + 1)).reduce((a, b) => a + b) / (n - 1);
      return { ...scaled(meanInterval(weightsOf(await measure(problem))), 1 / exact), predicted: 1 };
    }),
};
