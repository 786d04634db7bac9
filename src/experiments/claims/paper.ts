// The paper's claims, and how each is measured.
import { mean } from 'simple-statistics';
import type { Estimate } from '../../charts/estimates.js';
import { theory } from '../../index.js';
import type { Problem } from '../../model/spec.js';
import { smallestSumMean } from '../../plan/theory/level-weight.js';
import { MST_VARIANCE_CONSTANT, ZETA_3 } from '../../plan/theory/mst-moments.js';
import {
  type Claim,
  type Interval,
  knownVarianceInterval,
  type Measure,
  meanInterval,
  powersOfTen,
  type Preset,
  ratioInterval,
  shareInterval,
  trialsFor,
  weightsOf,
} from './claim.js';

/** Every cell has its own seed, so that estimates are independent. */
function cell(preset: Preset, problem: Problem, seedOffset: number): Problem {
  return { graph: 'lazy', trials: trialsFor(problem.n, preset), ...problem, seed: problem.n + seedOffset };
}

function greedyCell(preset: Preset, problem: Problem): Problem {
  return cell(preset, problem, problem.diameter ?? 2 * (problem.depth ?? 0));
}

async function table<Series>(
  allSeries: Record<string, Series>,
  xs: number[],
  estimate: (series: Series, x: number) => Promise<Interval & Pick<Estimate, 'predicted'>>,
): Promise<Estimate[]> {
  const estimates: Estimate[] = [];
  for (const [series, settings] of Object.entries(allSeries))
    for (const x of xs) estimates.push({ series, x, ...(await estimate(settings, x)) });
  return estimates;
}

function greedyOver(field: 'expected' | 'asymptotic', allSeries: Record<string, (n: number) => Omit<Problem, 'n'>>) {
  return (measure: Measure, preset: Preset): Promise<Estimate[]> =>
    table(allSeries, powersOfTen(1e3, preset.greedyN), async (options, n) => {
      const problem = greedyCell(preset, { n, ...options(n) });
      const known = theory(problem);
      const unit = known[field] ?? NaN;
      const ratios = weightsOf(await measure(problem)).map((weight) => weight / unit);
      return { ...knownVarianceInterval(ratios, (known.variance ?? NaN) / unit ** 2), predicted: 1 };
    });
}

const SPANNING = { 'depth 2': () => ({ depth: 2 }), 'depth 3': () => ({ depth: 3 }) };
const STEINER = {
  'depth 2, m = n/10': (n: number) => ({ depth: 2, terminals: n / 10 }),
  'depth 2, m = n/2': (n: number) => ({ depth: 2, terminals: n / 2 }),
};
const SPLICE_DEPTH = 6;

export const CLAIMS: Claim[] = [
  {
    title: 'The MST weighs ζ(3)',
    statement: "The minimum spanning tree's mean weight tends to ζ(3) = 1.2020569 (§1.2).",
    kind: 'limit',
    axes: { x: 'n', y: 'mean weight' },
    measure: (measure, preset) =>
      table({ MST: null }, powersOfTen(100, preset.mstN), async (_, n) => ({
        ...meanInterval(weightsOf(await measure(cell(preset, { n }, 0)))),
        predicted: ZETA_3,
      })),
  },
  {
    title: "The MST's variance",
    statement:
      'n times its variance tends to 6ζ(4) − 4ζ(3) = 1.6857 (§1.2). A variance needs many trials, so this stops at a smaller n.',
    kind: 'limit',
    tight: 0.1,
    axes: { x: 'n', y: 'n × variance' },
    measure: (measure, preset) =>
      table({ MST: null }, powersOfTen(10, Math.max(100, preset.mstN / 100)), async (_, n) => {
        const weights = weightsOf(await measure(cell(preset, { n }, 0)));
        const centre = mean(weights);
        return {
          ...meanInterval(
            weights.map((weight) => (n * (weight - centre) ** 2 * weights.length) / (weights.length - 1)),
          ),
          predicted: MST_VARIANCE_CONSTANT,
        };
      }),
  },
  {
    title: "The MST's diameter",
    statement:
      'Its diameter grows as n^(1/3) (§1.2), so ten times the vertices should come to multiply it by 10^(1/3) = 2.154.',
    kind: 'order',
    axes: { x: 'n', y: 'diameter over that at n/10' },
    measure: (measure, preset) => {
      const diameter = async (n: number): Promise<Interval> =>
        meanInterval((await measure(cell(preset, { n }, 0))).map((trial) => trial.diameter ?? NaN));
      return table({ MST: null }, powersOfTen(1e3, preset.mstN), async (_, n) => ({
        ...ratioInterval(await diameter(n), await diameter(n / 10)),
        predicted: Math.cbrt(10),
      }));
    },
  },
  {
    title: "The greedy tree's exact mean",
    statement: 'The mean weight of the greedy tree is the sum in §2.2, at every n.',
    kind: 'exact',
    axes: { x: 'n', y: 'measured over exact' },
    measure: greedyOver('expected', { ...SPANNING, ...STEINER }),
  },
  {
    title: 'Theorem 1.6, spanning trees',
    statement:
      "Below the threshold the lightest tree's weight is asymptotically (1 − 2^−k) √8 (√2 n / 2^k)^(1/(2^k − 1)), and the greedy tree attains it.",
    kind: 'limit',
    axes: { x: 'n', y: 'greedy over asymptotic' },
    measure: greedyOver('asymptotic', SPANNING),
  },
  {
    title: 'Theorem 1.6, Steiner trees',
    statement: 'With m terminals it is (1 − 2^−k) √(8m/n) (√(2mn) / 2^k)^(1/(2^k − 1)).',
    kind: 'limit',
    axes: { x: 'n', y: 'greedy over asymptotic' },
    measure: greedyOver('asymptotic', STEINER),
  },
  {
    title: 'The odd-diameter factor',
    statement: 'Diameter 2k + 1 is lighter than diameter 2k by a factor that tends to 2^(1/(2^k − 1)) (Theorem 1.6).',
    kind: 'limit',
    axes: { x: 'n', y: 'even over odd' },
    measure: (measure, preset) =>
      table({ 'k = 2': 2, 'k = 3': 3 }, powersOfTen(1e3, preset.greedyN), async (depth, n) => {
        const weight = async (bound: Omit<Problem, 'n'>): Promise<Interval> =>
          meanInterval(weightsOf(await measure(greedyCell(preset, { n, ...bound }))));
        return {
          ...ratioInterval(await weight({ depth }), await weight({ diameter: 2 * depth + 1 })),
          predicted: 2 ** (1 / (2 ** depth - 1)),
        };
      }),
  },
  {
    title: "Lemma 4.1's tail",
    statement:
      'The sum W of the b lightest of p weights has P[W < (1 − δ) E W] ≤ exp(−δ² b / 8). W is level 1 of a greedy tree, with p = 199.',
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
  },
  {
    title: 'Theorem 3.3',
    statement: `With pieces of diameter Δ, the spliced tree exceeds the MST by O(1/√Δ); the constant is not given, and the prediction shown is 1/√Δ. The splice has ${SPLICE_DEPTH} levels. Each tree is compared with the MST of its own graph.`,
    kind: 'order',
    axes: { x: 'Δ', y: 'excess over the MST', logY: true },
    measure: (measure, { denseN }) =>
      table({ "the proof's split": true, 'no split': false }, [2, 4, 8, 16, 32], async (splitting, slice) => {
        const graphs: Problem = { n: denseN, graph: 'dense', trials: 12 };
        const problem: Problem = { ...graphs, tree: 'spliced', depth: slice + SPLICE_DEPTH, slice };
        const split = splitting ? theory({ ...problem, graph: 'lazy' }).spec.split : null;
        const msts = await measure(graphs);
        return {
          ...meanInterval((await measure({ ...problem, split })).map((trial, i) => trial.weight - msts[i].weight)),
          predicted: 1 / Math.sqrt(slice),
        };
      }),
  },
  {
    title: 'Other weight laws',
    statement:
      'Any law with density 1 at 0 has the same limits (§6), even the Pareto law, which has no mean. Shown: the weight over its limit for Exp(1) weights.',
    kind: 'limit',
    axes: { x: 'n', y: 'measured over limit' },
    measure: (measure, preset) => {
      const allSeries = Object.fromEntries(
        (['uniform', 'pareto'] as const).flatMap(
          (weights) =>
            [
              [`MST, ${weights}`, { weights }],
              [`depth 2, ${weights}`, { weights, depth: 2 }],
            ] as const,
        ),
      );
      return table<Omit<Problem, 'n'>>(allSeries, powersOfTen(100, preset.mstN), async (options, n) => {
        const problem = cell(
          preset,
          { n, ...options, trials: trialsFor(4 * n, preset) },
          options.weights === 'uniform' ? 21 : 22,
        );
        const limit = theory(problem).asymptotic ?? NaN;
        return { ...meanInterval(weightsOf(await measure(problem)).map((weight) => weight / limit)), predicted: 1 };
      });
    },
  },
];

const CURVE_DEPTHS = [2, 3, 4, 5, 6, 8, 12];

/** The cells of the threshold curves: every tree where the graph is small, and the greedy tree beyond. */
export function thresholdCells(preset: Preset): Problem[] {
  const { denseN, greedyN } = preset;
  const smallSizes = [denseN / 10, denseN].map(Math.round);
  return [
    ...smallSizes.flatMap((n): Problem[] => [
      { n, trials: 4 },
      ...CURVE_DEPTHS.flatMap((depth) =>
        (['greedy', 'spliced', 'best'] as const).map((tree) => ({ n, depth, tree, trials: 4 })),
      ),
    ]),
    ...CURVE_DEPTHS.map((depth): Problem => ({ n: greedyN, depth, graph: 'lazy', trials: 4 })),
  ];
}
