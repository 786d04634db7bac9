// What is to be estimated, checked and reduced to the logarithms that enter.
import { ln } from '../math/portable-math.js';
import { formatCount, oneOf, onlyKnownOptions, shown, wholeNumber } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LAW_NAMES, type LawName } from '../model/laws.js';
import { LIMITS } from '../model/limits.js';
import { parseSize } from '../plan/theory/sizes.js';

/**
 * Give `n` with `depth` or `diameter`, or else `delta`, or `terminals` alone for the limit with no bound.
 * Null means the same as leaving an option out.
 */
export interface EstimateProblem {
  /** A number, or text such as `1e1000000`. */
  n?: number | string | null;
  depth?: number | null;
  diameter?: number | null;
  /** The limit n → ∞ at depth log2(ln n) + delta. */
  delta?: number | null;
  /** A share such as `10%`, or with `n` a count. Default: all. */
  terminals?: number | string | null;
  /** Default: `exp`. The others need `n` and depth 2. */
  weights?: LawName | null;
}

export interface EstimateSpec {
  /** Text if it is above 2^53 − 1, and null in the limit. */
  n: number | string | null;
  depth: number | null;
  diameter: number | null;
  /** The share of the vertices that are terminals. */
  share: number;
  /** Set unless the law is `exp`. */
  weights?: LawName;
}

export interface Target {
  spec: EstimateSpec;
  /** The depth less log2(ln n). A diameter of 2k or 2k + 1 counts as depth k. Infinite with no bound. */
  delta: number;
  /** The levels below the centre, and ln n. Both are infinite in the limit. */
  levels: number;
  logN: number;
  /** The vertices of level 0. */
  roots: number;
}

function checked(target: Target): Target {
  const { leastShare, cavityDelta } = LIMITS.estimate;
  if (target.spec.share < leastShare) {
    throw new InputError(
      `an estimate needs at least ${100 * leastShare}% of the vertices as terminals; for fewer, run tree best`,
    );
  }
  if (target.delta > cavityDelta && target.delta < Infinity) {
    throw new InputError(
      `an estimate reaches at most ${cavityDelta} levels past log2(ln n), ` +
        `and this bound is ${Number(target.delta.toFixed(2))} past it; a looser bound can only make the tree lighter`,
    );
  }
  return target;
}

/** Enough digits to drop the rounding of the logarithms, so that 10% is 0.1. */
function shareOf(sparsity: number): number {
  return Number(Math.exp(-sparsity).toPrecision(12));
}

function limitTarget(delta: number, terminals: EstimateProblem['terminals']): Target {
  if (terminals != null && terminals !== 'all' && !String(terminals).endsWith('%'))
    throw new InputError(`in the limit, terminals must be a share such as 10%; got ${shown(terminals)}`);
  const spec = { n: null, depth: null, diameter: null, share: shareOf(parseSize('1e100', terminals).sparsity) };
  return checked({ spec, delta, levels: Infinity, logN: Infinity, roots: 1 });
}

function deltaOf({ n, depth, diameter, delta }: EstimateProblem): number {
  if ((n ?? depth ?? diameter) != null)
    throw new InputError('delta stands for the limit n → ∞, so it cannot go with n, depth or diameter');
  const [least] = LIMITS.estimate.delta;
  if (typeof delta !== 'number' || !Number.isFinite(delta) || delta < least)
    throw new InputError(`delta must be a number from ${least} up, got ${shown(delta)}`);
  return delta;
}

export function resolveTarget(problem: EstimateProblem): Target {
  onlyKnownOptions(problem, ['n', 'depth', 'diameter', 'delta', 'terminals', 'weights']);
  const weights = oneOf('weights', problem.weights ?? 'exp', LAW_NAMES);
  if (weights !== 'exp' && problem.depth !== 2)
    throw new InputError(
      `an estimate for ${weights} weights needs n and depth 2; in the limit every law weighs the same`,
    );
  if (problem.delta != null) return limitTarget(deltaOf(problem), problem.terminals);
  if (problem.terminals != null && (problem.n ?? problem.depth ?? problem.diameter) == null)
    return limitTarget(Infinity, problem.terminals);
  if (problem.n == null || (problem.depth == null) === (problem.diameter == null))
    throw new InputError('give n with a depth or a diameter (not both), or delta, or only a share of terminals');
  const { n, terminals, logN, sparsity } = parseSize(problem.n, problem.terminals);
  const { leastN } = LIMITS.estimate;
  if (Number(terminals) < leastN) {
    const what = sparsity === 0 ? 'vertices' : 'terminals';
    throw new InputError(`an estimate needs at least ${formatCount(leastN)} ${what}; for fewer, run tree best`);
  }
  const depth = problem.depth == null ? null : wholeNumber('depth', problem.depth, 1);
  const diameter = problem.diameter == null ? null : wholeNumber('diameter', problem.diameter, 2);
  const levels = depth ?? Math.floor((diameter ?? 0) / 2);
  const spec = { n, depth, diameter, share: shareOf(sparsity), ...(weights !== 'exp' && { weights }) };
  return checked({ spec, delta: levels - ln(logN) / Math.LN2, levels, logN, roots: 1 + ((diameter ?? 0) % 2) });
}

/** Why windows cannot answer, or null if they can. */
export function beyondWindows({ spec, delta }: Target): string | null {
  const [, most] = LIMITS.estimate.delta;
  if (spec.weights) return 'windows have exp weights';
  if (delta === Infinity) return 'windows need a bound';
  if (delta <= most) return null;
  return `windows reach at most ${most} levels past log2(ln n), and this bound is ${Number(delta.toFixed(2))} past it`;
}

export function windowTarget(problem: EstimateProblem): Target {
  const target = resolveTarget(problem);
  const reason = beyondWindows(target);
  if (reason) throw new InputError(`${reason}; a fresh estimate by the cavity method can answer`);
  return target;
}
