// Theory for sizes given as text, which may be far too large for a number.
import { formatCount, shown } from '../../model/checks.js';
import { InputError } from '../../model/errors.js';
import { depthBound, greedyProblem, type Problem, type Spec } from '../../model/spec.js';
import { resolveSpec } from '../resolve-spec.js';
import { MST_VARIANCE_CONSTANT, ZETA_3 } from './mst-moments.js';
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

/** digits × 10^exponent, exactly. The digits neither start nor end with 0, so equal numbers are equal in both. */
interface Decimal {
  digits: string;
  exponent: number;
}

/** Up to here, a logarithm still fixes five digits of its number. */
const MOST_EXPONENT = 1e9;
const DECIMAL = /^\+?(?=\.?\d)(\d+(?:_\d+)*)?(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const SMALLEST_NORMAL = 2.2250738585072014e-308;

function decimal(digits: string, exponent: number): Decimal {
  const trimmed = digits.replace(/0+$/, '');
  return { digits: trimmed.replace(/^0+/, ''), exponent: exponent + digits.length - trimmed.length };
}

/** The power of ten of the first digit. */
function magnitude({ digits, exponent }: Decimal): number {
  return exponent + digits.length - 1;
}

function mantissa({ digits }: Decimal): string {
  return digits.length > 1 ? `${digits[0]}.${digits.slice(1)}` : digits;
}

function toText(value: Decimal): string {
  return magnitude(value) < 16 ? value.digits + '0'.repeat(value.exponent) : `${mantissa(value)}e${magnitude(value)}`;
}

function toNumber({ digits, exponent }: Decimal): number {
  return digits === '' ? 0 : Number(`${digits}e${exponent}`);
}

function logRatio(top: Decimal, bottom: Decimal = decimal('1', 0)): number {
  return Math.log(Number(mantissa(top)) / Number(mantissa(bottom))) + (magnitude(top) - magnitude(bottom)) * Math.LN10;
}

function exceeds(a: Decimal, b: Decimal): boolean {
  return magnitude(a) === magnitude(b) ? a.digits > b.digits : magnitude(a) > magnitude(b);
}

function parseDecimal(name: string, given: unknown, text: string = String(given)): Decimal {
  const match = DECIMAL.exec(text.trim());
  if (!match) {
    const forms = name === 'n' ? '1000000, 1_000_000 or 1e1000000' : '1000, 1e3 or 10%';
    throw new InputError(`${name} must be a number such as ${forms}; got ${shown(given)}`);
  }
  const [, whole = '', fraction = '', power = '0'] = match;
  const value = decimal(whole.replaceAll('_', '') + fraction, Number(power) - fraction.length);
  if (Math.abs(magnitude(value)) > MOST_EXPONENT)
    throw new InputError(
      `${name}: the power of ten must be at most ${formatCount(MOST_EXPONENT)}; got ${shown(given)}`,
    );
  return value;
}

function parseCount(name: string, given: unknown): Decimal {
  if (/^-\.?\d/.test(String(given))) throw new InputError(`${name} must be at least 2, got ${String(given)}`);
  const count = parseDecimal(name, given);
  if (count.digits !== '' && count.exponent < 0)
    throw new InputError(`${name} must be a whole number, got ${String(given)}`);
  if (toNumber(count) < 2) throw new InputError(`${name} must be at least 2, got ${String(given)}`);
  return count;
}

/** A share is rounded to the nearest whole number of terminals. */
function parseTerminals(given: unknown, n: Decimal): Decimal {
  if (typeof given !== 'string' || !given.endsWith('%')) return parseCount('terminals', given);
  const percent = parseDecimal('terminals', given, given.slice(0, -1));
  const product = decimal(String(BigInt(percent.digits) * BigInt(n.digits)), percent.exponent + n.exponent - 2);
  if (toNumber(product) < 1.5) throw new InputError(`terminals must be at least 2, and ${given} of n is fewer`);
  if (product.exponent >= 0) return product;
  const unit = 10n ** BigInt(-product.exponent);
  return decimal(String((BigInt(product.digits) + unit / 2n) / unit), 0);
}

/** The natural logarithm of the large-n weight. */
function logAsymptote(limit: Limit, { logN, logTerminals, sparsity }: LogSize, shape: Spec): number {
  if (limit === 'mst') return Math.log(ZETA_3);
  if (limit === 'few terminals') return Math.log1p(-Math.exp(-logTerminals)) - sparsity + Math.log(sparsity);
  const depth = depthBound(shape) ?? 0;
  const halvings = greedyProblem(shape).rootEdge ? depth + 1 : depth;
  const logBase = logN - sparsity / 2 + (0.5 - halvings) * Math.LN2;
  return Math.log1p(-(2 ** -depth)) + (Math.log(8) - sparsity) / 2 + logBase / (2 ** depth - 1);
}

function vastTheory(problem: TheoryProblem, n: Decimal, terminals: Decimal): Theory & { spec: TheorySpec } {
  if (Array.isArray(problem.levels) || (problem.levelSizes ?? problem.slice ?? problem.split) != null)
    throw new InputError(`level sizes, slice and split need an n of at most ${formatCount(Number.MAX_SAFE_INTEGER)}`);
  // The other options mean the same at any n, so a small graph serves to check them.
  const graph = (problem.graph ?? 'auto') === 'auto' ? 'lazy' : problem.graph;
  const shape = resolveSpec({ ...problem, n: 3, terminals: 3, graph });
  const size = {
    logN: logRatio(n),
    logTerminals: logRatio(terminals),
    sparsity: logRatio(n, terminals),
    spanning: !exceeds(n, terminals),
  };
  const limit = limitFor(size, depthBound(shape), shape.weights);
  const logWeight = limit && logAsymptote(limit, size, shape);
  const weight = limit === 'mst' ? ZETA_3 : Math.exp(logWeight ?? NaN);
  return {
    spec: { ...shape, n: toText(n), terminals: toText(terminals), levelSizes: null, slice: null, split: null },
    ...standingOf(size, depthBound(shape)),
    expected: null,
    variance: null,
    levels: null,
    asymptotic: weight >= SMALLEST_NORMAL && weight < Infinity ? weight : null,
    log10Asymptotic: logWeight === null ? null : logWeight / Math.LN10,
    mst: { mean: ZETA_3, variance: MST_VARIANCE_CONSTANT / toNumber(n) },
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
  const n = parseCount('n', problem.n);
  const terminals = parseTerminals(problem.terminals ?? problem.n, n);
  if (Number.isSafeInteger(toNumber(n)) && Number.isSafeInteger(toNumber(terminals)))
    return ordinaryTheory({ ...problem, n: toNumber(n), terminals: toNumber(terminals) });
  if (exceeds(terminals, n)) throw new InputError(`terminals (${toText(terminals)}) cannot exceed n (${toText(n)})`);
  return vastTheory(problem, n, terminals);
}
