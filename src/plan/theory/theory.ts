import { exp, ln, twoTo } from '../../math/portable-math.js';
import { depthBound, greedyProblem, isGreedy, type Spec } from '../../model/spec.js';
import { expectedLevels, greedyMoments, type LevelExpectation } from './greedy-moments.js';
import { exactMstMean, MAX_EXACT_MST_N, MST_VARIANCE_CONSTANT, ZETA_3 } from './mst-moments.js';

/** Where a bound stands: `at` is the first whole depth that is not below the threshold. */
export type Regime = 'below' | 'at' | 'above';

/** What is known about a problem without simulating it. A field is null where it does not apply. */
export interface Theory {
  /** log2(ln n), less log2 ln(en/m) for m terminals: the depth up to which Theorem 1.6 reaches. */
  threshold: number;
  regime: Regime | null;
  /** The exact mean weight. */
  expected: number | null;
  /** The exact variance of one trial's weight. */
  variance: number | null;
  /** The large-n weight: Theorem 1.6 for a bound that is not above the threshold, ζ(3) for the MST, (m − 1)/n · ln(n/m) for few terminals. */
  asymptotic: number | null;
  /** The exact mean size and weight of each level of the greedy tree, from level 0. */
  levels: LevelExpectation[] | null;
  /** The large-n mean and variance of the minimum spanning tree on the same n. */
  mst: { mean: number; variance: number };
}

/** The Steiner limit is for m/n → 0. This is the largest share at which it is reported. */
const FEW_TERMINALS = 0.01;

function thresholdDepth({ n, terminals }: Spec): number {
  return (ln(ln(n)) - ln(1 + ln(n / terminals))) / Math.LN2;
}

function regimeOf(depth: number, threshold: number): Regime {
  if (depth < threshold) return 'below';
  return depth < threshold + 1 ? 'at' : 'above';
}

/** Theorem 1.6. */
function boundedAsymptote(spec: Spec, depth: number): number {
  const { n, terminals, rootEdge } = greedyProblem(spec);
  const base = Math.sqrt(2 * terminals * n) / twoTo(rootEdge ? depth + 1 : depth);
  return (1 - twoTo(-depth)) * Math.sqrt((8 * terminals) / n) * exp(ln(base) / (twoTo(depth) - 1));
}

function unboundedAsymptote({ n, terminals }: Spec): number | null {
  if (terminals === n) return ZETA_3;
  return terminals <= FEW_TERMINALS * n ? ((terminals - 1) / n) * ln(n / terminals) : null;
}

function asymptote(spec: Spec, depth: number | null, regime: Regime | null): number | null {
  // The limits need density 1 at 0, which a caller's quantile function may not have.
  if (spec.weights === 'custom') return null;
  if (depth === null) return unboundedAsymptote(spec);
  if (spec.slice) return null;
  if (regime === 'above' || depth < (spec.weights === 'exp' ? 1 : 2)) return null;
  return boundedAsymptote(spec, depth);
}

function exactValues(spec: Spec): Pick<Theory, 'expected' | 'variance' | 'levels'> {
  const { n, weights, levelSizes } = spec;
  if (isGreedy(spec) && weights === 'exp' && levelSizes) {
    const { mean, variance } = greedyMoments(greedyProblem(spec), levelSizes);
    return { expected: mean, variance, levels: expectedLevels(greedyProblem(spec), levelSizes) };
  }
  const smallMst = spec.tree === 'mst' && spec.terminals === n && n <= MAX_EXACT_MST_N;
  const expected = smallMst && (weights === 'exp' || weights === 'uniform') ? exactMstMean(n, weights) : null;
  return { expected, variance: null, levels: null };
}

export function theoryOf(spec: Spec): Theory {
  const threshold = thresholdDepth(spec);
  const depth = depthBound(spec);
  const regime = depth === null ? null : regimeOf(depth, threshold);
  return {
    threshold,
    regime,
    ...exactValues(spec),
    asymptotic: asymptote(spec, depth, regime),
    mst: { mean: ZETA_3, variance: MST_VARIANCE_CONSTANT / spec.n },
  };
}
