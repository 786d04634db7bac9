// Sizes given as text, which may be far too large for a number.
import { formatCount, shown } from '../../model/checks.js';
import { InputError } from '../../model/errors.js';
import type { LogSize } from './threshold.js';

/** The sizes are text if n is above 2^53 − 1. */
export interface AnySize extends LogSize {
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
  if (given === 'all') return n;
  if (typeof given !== 'string' || !given.endsWith('%')) return parseCount('terminals', given);
  const percent = parseDecimal('terminals', given, given.slice(0, -1));
  if (toNumber(percent) > 100)
    throw new InputError(`terminals cannot exceed n, so a share is at most 100%; got ${given}`);
  const product = decimal(String(BigInt(percent.digits) * BigInt(n.digits)), percent.exponent + n.exponent - 2);
  if (toNumber(product) < 1.5) throw new InputError(`terminals must be at least 2, and ${given} of n is fewer`);
  if (product.exponent >= 0) return product;
  const unit = 10n ** BigInt(-product.exponent);
  return decimal(String((BigInt(product.digits) + unit / 2n) / unit), 0);
}

export function parseSize(givenN: unknown, givenTerminals: unknown): AnySize {
  const n = parseCount('n', givenN);
  const terminals = parseTerminals(givenTerminals ?? 'all', n);
  const small = Number.isSafeInteger(toNumber(n));
  if (exceeds(terminals, n)) {
    const [many, few] = [terminals, n].map((count) =>
      toText(count).replace(/^\d+$/, (digits) => formatCount(Number(digits))),
    );
    throw new InputError(`terminals (${many}) cannot exceed n (${few})`);
  }
  return {
    n: small ? toNumber(n) : toText(n),
    terminals: small ? toNumber(terminals) : toText(terminals),
    logN: logRatio(n),
    logTerminals: logRatio(terminals),
    sparsity: logRatio(n, terminals),
    spanning: !exceeds(n, terminals),
  };
}
