// Moments of W(b, p), the sum of the b smallest of p independent Exp(1) variables.
// With q = p − b, W is the sum over i = 1..b of X_i · i/(q + i). Long sums use Euler–Maclaurin.
import { log1p } from '../../math/portable-math.js';

const DIRECT_TERMS = 64;
const SERIES_LIMIT = 0.125;

/** Σ_{j≥2} coefficient(j) (−y)^j, for differences that would cancel if y is small. */
function alternatingSeries(y: number, coefficient: (j: number) => number): number {
  let sum = 0;
  for (let j = 22; j >= 2; j--) sum = coefficient(j) - y * sum;
  return sum * y * y;
}

/** y − ln(1 + y) */
function logRemainder(y: number): number {
  return y < SERIES_LIMIT ? alternatingSeries(y, (j) => 1 / j) : y - log1p(y);
}

/** y − 2 ln(1 + y) + y/(1 + y) */
function squareRemainder(y: number): number {
  return y < SERIES_LIMIT ? alternatingSeries(y, (j) => 2 / j - 1) : y - 2 * log1p(y) + y / (1 + y);
}

/** Terms to add one by one, so that the rest start where the summand is smooth. */
function directTerms(b: number, q: number): number {
  return b <= 8 ? b : Math.min(b, Math.max(0, DIRECT_TERMS - q));
}

export function smallestSumMean(b: number, p: number): number {
  const q = p - b;
  if (q === 0) return b;
  const a = directTerms(b, q);
  let sum = 0;
  for (let i = 1; i <= a; i++) sum += i / (q + i);
  if (a === b) return sum;
  const y = (b - a) / (q + a);
  const endTerm = (x: number): number => {
    const r = 1 / (q + x);
    const rr = r * r;
    return (x * r) / 2 + q * rr * (1 / 12 - rr * (1 / 120 - rr / 252));
  };
  return sum + a * y + q * logRemainder(y) + endTerm(b) - endTerm(a);
}

export function smallestSumVariance(b: number, p: number): number {
  const q = p - b;
  if (q === 0) return b;
  const a = directTerms(b, q);
  let sum = 0;
  for (let i = 1; i <= a; i++) sum += (i / (q + i)) * (i / (q + i));
  if (a === b) return sum;
  const integral = (x: number): number => q * squareRemainder(x / q);
  const endTerm = (x: number): number => {
    const r = 1 / (q + x);
    const rr = r * r;
    return (x * x * rr) / 2 + q * rr * ((x * r) / 6 - (rr * (1 - 2 * q * r)) / 60 + (rr * rr * (1 - 3 * q * r)) / 126);
  };
  return sum + integral(b) - integral(a) + endTerm(b) - endTerm(a);
}
