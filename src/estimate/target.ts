// What is to be estimated, checked and reduced to the logarithms that enter.
import { ln } from '../math/portable-math.js';
import { formatCount, onlyKnownOptions, shown, wholeNumber } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { parseSize } from '../plan/theory/sizes.js';

/** Give `n` with `depth` or `diameter`, or else `delta`. Null means the same as leaving an option out. */
export interface EstimateProblem {
  /** A number, or text such as `1e1000000`. */
  n?: number | string | null;
  depth?: number | null;
  diameter?: number | null;
  /** The limit n → ∞ at depth log2(ln n) + delta. */
  delta?: number | null;
  /** A share such as `10%`, or with `n` a count. Default: all. */
  terminals?: number | string | null;
}

export interface EstimateSpec {
  /** Text if it is above 2^53 − 1, and null in the limit. */
  n: number | string | null;
  depth: number | null;
  diameter: number | null;
  /** The share of the vertices that are terminals. */
  share: number;
}

export interface Target {
  spec: EstimateSpec;
  /** The depth less log2(ln n). A diameter of 2k or 2k + 1 counts as depth k. */
  delta: number;
  /** The levels below the centre, and ln n. Both are infinite in the limit. */
  levels: number;
  logN: number;
  /** The vertices of level 0. */
  roots: number;
}

function checked(target: Target): Target {
  const { leastShare, delta } = LIMITS.estimate;
  if (target.spec.share < leastShare) {
    throw new InputError(
      `an estimate needs at least ${100 * leastShare}% of the vertices as terminals; for fewer, run tree best`,
    );
  }
  if (target.delta > delta[1]) {
    throw new InputError(
      `an estimate reaches at most ${delta[1]} levels past log2(ln n), and this bound is ${Number(target.delta.toFixed(2))} past it; a looser bound can only make the tree lighter`,
    );
  }
  return target;
}

/** Enough digits to drop the rounding of the logarithms, so that 10% is 0.1. */
function shareOf(sparsity: number): number {
  return Number(Math.exp(-sparsity).toPrecision(12));
}

function limitTarget({ n, depth, diameter, delta, terminals }: EstimateProblem): Target {
  if ((n ?? depth ?? diameter) != null)
    throw new InputError('delta stands for the limit n → ∞, so it cannot go with n, depth or diameter');
  const [least] = LIMITS.estimate.delta;
  if (typeof delta !== 'number' || !(delta >= least))
    throw new InputError(`delta must be a number from ${least} up, got ${shown(delta)}`);
  if (terminals != null && terminals !== 'all' && !String(terminals).endsWith('%'))
    throw new InputError(`in the limit, terminals must be a share such as 10%; got ${shown(terminals)}`);
  const spec = { n: null, depth: null, diameter: null, share: shareOf(parseSize('1e100', terminals).sparsity) };
  return checked({ spec, delta, levels: Infinity, logN: Infinity, roots: 1 });
}

export function resolveTarget(problem: EstimateProblem): Target {
  onlyKnownOptions(problem, ['n', 'depth', 'diameter', 'delta', 'terminals']);
  if (problem.delta != null) return limitTarget(problem);
  if (problem.n == null || (problem.depth == null) === (problem.diameter == null))
    throw new InputError('give n with a depth or a diameter (not both), or give delta');
  const { n, terminals, logN, sparsity } = parseSize(problem.n, problem.terminals);
  const { leastN } = LIMITS.estimate;
  if (Number(terminals) < leastN) {
    const what = sparsity === 0 ? 'vertices' : 'terminals';
    throw new InputError(`an estimate needs at least ${formatCount(leastN)} ${what}; for fewer, run tree best`);
  }
  const depth = problem.depth == null ? null : wholeNumber('depth', problem.depth, 1);
  const diameter = problem.diameter == null ? null : wholeNumber('diameter', problem.diameter, 2);
  const levels = depth ?? Math.floor((diameter ?? 0) / 2);
  const spec = { n, depth, diameter, share: shareOf(sparsity) };
  return checked({ spec, delta: levels - ln(logN) / Math.LN2, levels, logN, roots: 1 + ((diameter ?? 0) % 2) });
}
