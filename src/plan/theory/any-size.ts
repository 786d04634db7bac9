// Theory for sizes that may be far too large for a number.
import { formatCount } from '../../model/checks.js';
import { InputError } from '../../model/errors.js';
import { depthBound, greedyProblem, type Problem, type Spec } from '../../model/spec.js';
import { resolveSpec } from '../resolve-spec.js';
import { MST_VARIANCE_CONSTANT, ZETA_3 } from './mst-moments.js';
import { type AnySize, parseSize } from './sizes.js';
import { type Theory, theoryOf } from './theory.js';
import { type Limit, limitFor, type LogSize, standingOf } from './threshold.js';

/** A problem whose `n` may be text such as `1e1000000`, and whose `terminals` may be that or a share such as `10%`. */
export interface TheoryProblem extends Omit<Problem, 'n' | 'terminals'> {
  n: number | string;
  terminals?: number | string | null;
}

/** Its sizes are text if n is above 2^53 − 1. */
export interface TheorySpec extends Omit<Spec, 'n' | 'terminals'> {
  n: number | string;
  terminals: number | string;
}

const SMALLEST_NORMAL = 2.2250738585072014e-308;

/** The natural logarithm of the large-n weight. */
function logAsymptote(limit: Limit, { logN, logTerminals, sparsity }: LogSize, shape: Spec): number {
  if (limit === 'mst') return Math.log(ZETA_3);
  if (limit === 'few terminals') return Math.log1p(-Math.exp(-logTerminals)) - sparsity + Math.log(sparsity);
  const depth = depthBound(shape) ?? 0;
  const halvings = greedyProblem(shape).rootEdge ? depth + 1 : depth;
  const logBase = logN - sparsity / 2 + (0.5 - halvings) * Math.LN2;
  return Math.log1p(-(2 ** -depth)) + (Math.log(8) - sparsity) / 2 + logBase / (2 ** depth - 1);
}

function vastTheory(problem: TheoryProblem, size: AnySize): Theory & { spec: TheorySpec } {
  if (
    Array.isArray(problem.levels) ||
    (problem.levelSizes ?? problem.slice ?? problem.split ?? problem.rootShare) != null
  )
    throw new InputError(
      `level sizes, slice, split and a root share need an n of at most ${formatCount(Number.MAX_SAFE_INTEGER)}`,
    );
  // The other options mean the same at any n, so a small graph serves to check them.
  const graph = (problem.graph ?? 'auto') === 'auto' ? 'lazy' : problem.graph;
  const shape = resolveSpec({ ...problem, n: 3, terminals: 3, graph });
  const limit = limitFor(size, depthBound(shape), shape.weights);
  const logWeight = limit && logAsymptote(limit, size, shape);
  const weight = limit === 'mst' ? ZETA_3 : Math.exp(logWeight ?? NaN);
  return {
    spec: { ...shape, n: size.n, terminals: size.terminals, levelSizes: null, slice: null, split: null },
    ...standingOf(size, depthBound(shape)),
    expected: null,
    variance: null,
    levels: null,
    asymptotic: weight >= SMALLEST_NORMAL && weight < Infinity ? weight : null,
    log10Asymptotic: logWeight === null ? null : logWeight / Math.LN10,
    mst: { mean: ZETA_3, variance: MST_VARIANCE_CONSTANT / Number(size.n) },
  };
}

function ordinaryTheory(problem: Problem): Theory & { spec: Spec } {
  const spec = resolveSpec(problem);
  return { spec, ...theoryOf(spec) };
}

/** What is known about a problem without simulating it. */
export function theory(problem: Problem): Theory & { spec: Spec };
export function theory(problem: TheoryProblem): Theory & { spec: TheorySpec };
export function theory(problem: TheoryProblem): Theory & { spec: TheorySpec } {
  const isVast = (size: unknown): boolean => Number.isInteger(size) && !Number.isSafeInteger(size);
  if (typeof problem?.n !== 'string' && typeof problem?.terminals !== 'string' && !isVast(problem?.n))
    return ordinaryTheory(problem as Problem);
  const size = parseSize(problem.n, problem.terminals);
  if (typeof size.n === 'string') return vastTheory(problem, size);
  return ordinaryTheory({ ...problem, n: size.n, terminals: Number(size.terminals) });
}
