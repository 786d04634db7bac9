// JavaScript engines round Math.log and Math.exp differently. These use only + − × ÷, which
// IEEE 754 fixes, so a weight has the same bits everywhere. They are part of the stored format.

// ln 2 in two parts. The first has 24 bits, so its product with an exponent is exact.
const LN2_HIGH = 11629079 / 16777216;
const LN2_LOW = 5.7699990475432854e-8;

const EXPONENT_BIAS = 1023;
const POWERS_OF_TWO = new Float64Array(2 * EXPONENT_BIAS + 1);
for (let i = 0, up = 1, down = 1; i <= EXPONENT_BIAS; i++, up *= 2, down /= 2) {
  POWERS_OF_TWO[EXPONENT_BIAS + i] = up;
  POWERS_OF_TWO[EXPONENT_BIAS - i] = down;
}

const scratch = new DataView(new ArrayBuffer(8));

/** 2^k for a whole k, exactly. */
export function twoTo(k: number): number {
  if (k > EXPONENT_BIAS) return Infinity;
  return k < -EXPONENT_BIAS ? 0 : POWERS_OF_TWO[EXPONENT_BIAS + k];
}

/** Natural logarithm of a positive normal number. */
export function ln(x: number): number {
  scratch.setFloat64(0, x * Math.SQRT2, true);
  const exponent = (scratch.getInt32(4, true) >> 20) - EXPONENT_BIAS;
  const mantissa = x * POWERS_OF_TWO[EXPONENT_BIAS - exponent];
  const s = (mantissa - 1) / (mantissa + 1);
  const z = s * s;
  const zz = z * z;
  // 2 atanh(s), as two independent chains so that the processor overlaps them.
  const odd = 1 / 3 + zz * (1 / 7 + zz * (1 / 11 + zz * (1 / 15 + zz * (1 / 19))));
  const even = 1 / 5 + zz * (1 / 9 + zz * (1 / 13 + zz * (1 / 17 + zz * (1 / 21))));
  return exponent * LN2_HIGH + (2 * s + (2 * s * (z * odd + zz * even) + exponent * LN2_LOW));
}

/** ln(1 + x), accurate near 0. */
export function log1p(x: number): number {
  const sum = 1 + x;
  return sum === 1 ? x : ln(sum) * (x / (sum - 1));
}

/** e^x − 1, accurate near 0. */
export function expm1(x: number): number {
  const k = Math.round(x / Math.LN2);
  const r = x - k * LN2_HIGH - k * LN2_LOW;
  let series = 0;
  for (let term = 14; term >= 1; term--) series = (r / term) * (1 + series);
  return twoTo(k) * series + (twoTo(k) - 1);
}

export function exp(x: number): number {
  return x < 0 ? 1 / (1 + expm1(-x)) : 1 + expm1(x);
}
