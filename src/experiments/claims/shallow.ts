// Claims about trees below the threshold (§2, §4, §5 and §6).
import { formatCount } from '../../model/checks.js';
import type { Problem } from '../../model/spec.js';
import { theory } from '../../plan/theory/any-size.js';
import { smallestSumMean } from '../../plan/theory/level-weight.js';
import { MST_VARIANCE_CONSTANT, ZETA_3 } from '../../plan/theory/mst-moments.js';
import { cell, greedyCell, type Options, powersOfTen, sharedCell, table, trialsFor, weightsOf } from './cells.js';
import {
  type Claim,
  type Interval,
  knownVarianceInterval,
  type Measure,
  ratioInterval,
  scaled,
  shareInterval,
  within,
} from './claim.js';
import { MST_MEAN_ERROR } from './unbounded.js';

type Family = Record<string, (n: number) => Options>;

const SPANNING: Family = { 'depth 2': () => ({ depth: 2 }), 'depth 3': () => ({ depth: 3 }) };
const STEINER: Family = {
  'depth 2, m = n/10': (n) => ({ depth: 2, terminals: n / 10 }),
  'depth 2, m = n/2': (n) => ({ depth: 2, terminals: n / 2 }),
};
/** The lightest tree of depth 2 weighs about (3/2) n^(1/3) − c, and c is measured to be under 2. */
const MOST_DEPTH_TWO_CONSTANT = 2.5;
const MOST_PROVED_GAP = 0.1;

/** The exact variance for Exp(1) weights, which other laws share as n grows. */
function greedyVariance({ n, terminals, depth, diameter }: Problem): number {
  return theory({ n, terminals, depth, diameter }).variance ?? NaN;
}

async function greedyWeight(measure: Measure, problem: Problem): Promise<Interval> {
  return knownVarianceInterval(weightsOf(await measure(problem)), greedyVariance(problem));
}

/** Theorem 1.6 neglects the vertices above the last level, so their share is its relative error. */
function upperShare(problem: Problem): number {
  return (theory(problem).spec.levelSizes ?? []).reduce((sum, size) => sum + size, 1) / problem.n;
}

function isBelowThreshold(problem: Problem): boolean {
  return theory(problem).regime === 'below';
}

async function overExact(measure: Measure, problem: Problem): Promise<Interval & { predicted: number }> {
  return { ...scaled(await greedyWeight(measure, problem), 1 / (theory(problem).expected ?? NaN)), predicted: 1 };
}

function overAsymptotic(family: Family): Claim['measure'] {
  return (measure, preset) =>
    table(family, powersOfTen(1e3, preset.greedyN), async (options, n) => {
      const problem = greedyCell(preset, { n, ...options(n) });
      if (!isBelowThreshold(problem)) return null;
      const ratio = scaled(await greedyWeight(measure, problem), 1 / (theory(problem).asymptotic ?? NaN));
      return { ...ratio, predicted: 1, allowed: [1 - upperShare(problem), 1] };
    });
}

export const GREEDY_EXACT: Claim = {
  title: "The greedy tree's exact mean",
  statement: 'The mean weight of the greedy tree is the sum in §2.2, at every n.',
  kind: 'exact',
  axes: { x: 'n', y: 'measured over exact' },
  measure: (measure, preset) =>
    table({ ...SPANNING, ...STEINER }, powersOfTen(1e3, preset.greedyN), (options, n) =>
      overExact(measure, greedyCell(preset, { n, ...options(n) })),
    ),
};

export const DENSE_GREEDY_EXACT: Claim = {
  title: "The greedy tree's exact mean, dense graph",
  statement: 'The lazy graph draws only what the greedy tree looks at. Here every edge has its own weight.',
  kind: 'exact',
  axes: { x: 'n', y: 'measured over exact' },
  measure: (measure, preset) =>
    table<Options>(
      { 'depth 3': { depth: 3 }, 'diameter 5': { diameter: 5 }, 'depth 2, m = 10': { depth: 2, terminals: 10 } },
      [20, 100],
      (options, n) =>
        overExact(measure, greedyCell(preset, { n, ...options, graph: 'dense', trials: trialsFor(200, preset) })),
    ),
};

export const SPANNING_LIMIT: Claim = {
  title: 'Theorem 1.6, spanning trees',
  statement:
    "Below the threshold the lightest tree's weight is asymptotically (1 − 2^−k) √8 (√2 n / 2^k)^(1/(2^k − 1)), " +
    'and the greedy tree attains it. It may fall short by the share of the vertices that lie above its last level.',
  kind: 'limit',
  axes: { x: 'n', y: 'greedy over asymptotic' },
  measure: overAsymptotic(SPANNING),
};

export const STEINER_LIMIT: Claim = {
  title: 'Theorem 1.6, Steiner trees',
  statement:
    'With m terminals it is (1 − 2^−k) √(8m/n) (√(2mn) / 2^k)^(1/(2^k − 1)), with the same allowance. ' +
    'Sizes that the theorem does not reach are left out.',
  kind: 'limit',
  axes: { x: 'n', y: 'greedy over asymptotic' },
  measure: overAsymptotic(STEINER),
};

export const LOWER_SIDE: Claim = {
  title: 'Theorem 1.6, the lower bound',
  statement:
    'No tree is asymptotically lighter than the greedy one (§5). ' +
    'Shown: the proved lower bound on every tree of depth 2, over (3/2) n^(1/3). It may fall short by ' +
    `${MOST_DEPTH_TWO_CONSTANT} for §7's constant, and by a proved gap of ${100 * MOST_PROVED_GAP}%.`,
  kind: 'limit',
  axes: { x: 'n', y: 'lower bound over asymptotic' },
  measure: (measure, { denseN }) =>
    table({ 'depth 2': 2 }, [denseN / 2, denseN], async (depth, n) => {
      const problem = sharedCell(n, { depth, tree: 'best' });
      const limit = theory(problem).asymptotic ?? NaN;
      const bounds = (await measure(problem)).map((trial) => trial.lowerBound ?? NaN);
      return {
        ...scaled(knownVarianceInterval(bounds, greedyVariance(problem)), 1 / limit),
        predicted: 1,
        allowed: [(1 - MOST_DEPTH_TWO_CONSTANT / limit) * (1 - MOST_PROVED_GAP), 1],
      };
    }),
};

export const ODD_DIAMETER: Claim = {
  title: 'The odd-diameter factor',
  statement:
    'Diameter 2k + 1 is lighter than diameter 2k by a factor that tends to 2^(1/(2^k − 1)) (Theorem 1.6). ' +
    "It may be off by the theorem's allowance.",
  kind: 'limit',
  axes: { x: 'n', y: 'even over odd' },
  measure: (measure, preset) =>
    table({ 'k = 2': 2, 'k = 3': 3 }, powersOfTen(1e3, preset.greedyN), async (depth, n) => {
      const [even, odd] = [greedyCell(preset, { n, depth }), greedyCell(preset, { n, diameter: 2 * depth + 1 })];
      if (!isBelowThreshold(even)) return null;
      const factor = 2 ** (1 / (2 ** depth - 1));
      return {
        ...ratioInterval(await greedyWeight(measure, even), await greedyWeight(measure, odd)),
        ...within(factor, factor * upperShare(even)),
      };
    }),
};

export const BELOW_THRESHOLD: Claim = {
  title: 'Theorem 1.1, below the threshold',
  statement:
    'At depth log₂(ln n) + Δ, with Δ negative, the lightest tree weighs exp(2^(−Δ + Θ(1))): ' +
    'each level roughly squares the weight. So ln(weight) · 2^Δ stays between two constants, ' +
    'which Theorem 1.6 puts at 1 and 1 + ln √8. The lightest tree lies between the two series.',
  kind: 'order',
  axes: { x: '−Δ', y: 'ln(weight) · 2^Δ', linearX: true },
  async measure(measure, preset) {
    const { greedyN, denseN } = preset;
    const upper = [2, 3, 4].map((depth) => greedyCell(preset, { n: greedyN, depth })).reverse();
    const estimates = [];
    for (const problem of [...upper, sharedCell(denseN, { depth: 2, tree: 'best' })].filter(isBelowThreshold)) {
      const { delta, asymptotic } = theory(problem);
      const levels = -(delta ?? NaN);
      const weights = (await measure(problem)).map((trial) => trial.lowerBound ?? trial.weight);
      const { value, low, high } = knownVarianceInterval(weights, greedyVariance(problem));
      const rescale = (weight: number): number => Math.log(weight) / 2 ** levels;
      estimates.push({
        series: `${problem.tree === 'best' ? 'lower bound' : 'greedy'}, n = ${formatCount(problem.n)}`,
        x: Number(levels.toFixed(2)),
        ...{ value: rescale(value), low: rescale(low), high: rescale(high), predicted: rescale(asymptotic ?? NaN) },
        allowed: [1, 1 + Math.log(8) / 2] as [number, number],
      });
    }
    return estimates;
  },
};

export const LEVEL_TAIL: Claim = {
  title: "Lemma 4.1's tail",
  statement:
    'The sum W of the b lightest of p weights has P[W < (1 − δ) E W] ≤ exp(−δ² b / 8). ' +
    'W is level 1 of a greedy tree, with p = 199.',
  kind: 'bound',
  axes: { x: 'δ', y: 'probability', linearX: true },
  measure: (measure, preset) =>
    table({ 'b = 5': 5, 'b = 50': 50 }, [0.1, 0.2, 0.3, 0.5, 0.7], async (size, delta) => {
      const trials = await measure(greedyCell(preset, { n: 200, depth: 2, levels: [size] }));
      const hits = trials.filter(
        (trial) => (trial.levels?.[1].weight ?? NaN) < (1 - delta) * smallestSumMean(size, 199),
      ).length;
      return { ...shareInterval(hits, trials.length), predicted: Math.exp((-(delta ** 2) * size) / 8) };
    }),
};

const OTHER_LAWS: Record<string, Options> = {
  'MST, uniform': { weights: 'uniform' },
  'depth 2, uniform': { weights: 'uniform', depth: 2 },
  'MST, pareto': { weights: 'pareto' },
  'depth 2, pareto': { weights: 'pareto', depth: 2 },
};

export const OTHER_LAWS_LIMIT: Claim = {
  title: 'Other weight laws',
  statement:
    'Any law with density 1 at 0 has the same limits (§6), even the Pareto law, which has no mean. ' +
    'Shown: the weight over its limit for Exp(1) weights, with the same allowances.',
  kind: 'limit',
  axes: { x: 'n', y: 'measured over limit' },
  measure: (measure, preset) =>
    table(OTHER_LAWS, powersOfTen(100, preset.mstN), async (options, n) => {
      const trials = trialsFor(4 * n, preset);
      const problem = cell(preset, { n, ...options, trials }, options.weights === 'uniform' ? 21 : 22);
      const [variance, error] = options.depth
        ? [greedyVariance(problem), upperShare(problem)]
        : [MST_VARIANCE_CONSTANT / n, MST_MEAN_ERROR / n / ZETA_3];
      const weight = knownVarianceInterval(weightsOf(await measure(problem)), variance);
      return { ...scaled(weight, 1 / (theory(problem).asymptotic ?? NaN)), ...within(1, error) };
    }),
};
