import { exp, ln, twoTo } from '../../math/portable-math.js';
import { depthBound, greedyProblem, isGreedy, type Spec } from '../../model/spec.js';
import { expectedLevels, greedyMoments, type LevelExpectation } from './greedy-moments.js';
import { exactMstMean, MAX_EXACT_MST_N, MST_VARIANCE_CONSTANT, ZETA_3 } from './mst-moments.js';
import { limitFor, logSizeOf, type Standing, standingOfSpec } from './threshold.js';

/** What is known about a problem without simulating it. A field is null where it does not apply. */
export interface Theory extends Standing {
  /** The exact mean weight. */
  expected: number | null;
  /** The exact variance of one trial's weight. */
  variance: number | null;
  /** The lightest tree's large-n weight, within the conditions of Theorem 1.6, of ζ(3) or of (m − 1)/n · ln(n/m). */
  asymptotic: number | null;
  /** Its logarithm, which is given even where the weight is too large or too small for a number. */
  log10Asymptotic: number | null;
  /** The exact mean size and weight of each level of the greedy tree, from level 0. */
  levels: LevelExpectation[] | null;
  /** The large-n mean and variance of the minimum spanning tree on the same n. */
  mst: { mean: number; variance: number };
}

/** Theorem 1.6. */
function boundedAsymptote(spec: Spec, depth: number): number {
  const { n, terminals, rootEdge } = greedyProblem(spec);
  const base = Math.sqrt(2 * terminals * n) / twoTo(rootEdge ? depth + 1 : depth);
  return (1 - twoTo(-depth)) * Math.sqrt((8 * terminals) / n) * exp(ln(base) / (twoTo(depth) - 1));
}

function asymptote(spec: Spec, depth: number | null): number | null {
  const { n, terminals, weights, slice, rootShare } = spec;
  if (slice || rootShare || limitFor(logSizeOf(spec), depth, weights) === null) return null;
  if (depth !== null) return boundedAsymptote(spec, depth);
  return terminals === n ? ZETA_3 : ((terminals - 1) / n) * ln(n / terminals);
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
  const depth = depthBound(spec);
  const asymptotic = asymptote(spec, depth);
  return {
    ...standingOfSpec(spec),
    ...exactValues(spec),
    asymptotic,
    log10Asymptotic: asymptotic === null ? null : ln(asymptotic) / Math.LN10,
    mst: { mean: ZETA_3, variance: MST_VARIANCE_CONSTANT / spec.n },
  };
}
