// The host's arithmetic, two values at a time: keys to draws, draws to weights, and weights to an exact sum.
// Each function makes the very operations of its namesake in src/, so it gives the same bits. Without SIMD
// the host calls those instead.

const LN2_HIGH = 11629079.0 / 16777216.0;
const LN2_LOW = 5.7699990475432854e-8;

function both(value: f64): v128 {
  return f64x2.splat(value);
}

function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** constant + x × rest: one step of Horner's rule. */
function horner(constant: f64, x: v128, rest: v128): v128 {
  return plus(both(constant), times(x, rest));
}

/** 2^52 + k has the whole number k in its low bits. */
const WHOLE = 4503599627370496.0;

function ln(x: v128): v128 {
  const biased = i64x2.shr_u(times(x, both(Math.SQRT2)), 52);
  const exponent = minus(v128.or(biased, both(WHOLE)), both(WHOLE + 1023));
  const mantissa = times(x, i64x2.shl(i64x2.sub(i64x2.splat(2046), biased), 52));
  const s = f64x2.div(minus(mantissa, both(1)), plus(mantissa, both(1)));
  const z = times(s, s);
  const zz = times(z, z);
  const odd = horner(1.0 / 3, zz, horner(1.0 / 7, zz, horner(1.0 / 11, zz, horner(1.0 / 15, zz, both(1.0 / 19)))));
  const even = horner(1.0 / 5, zz, horner(1.0 / 9, zz, horner(1.0 / 13, zz, horner(1.0 / 17, zz, both(1.0 / 21)))));
  const twice = plus(s, s);
  const small = plus(times(twice, plus(times(z, odd), times(zz, even))), times(exponent, both(LN2_LOW)));
  return plus(times(exponent, both(LN2_HIGH)), plus(twice, small));
}

function log1p(x: v128): v128 {
  const sum = plus(both(1), x);
  return v128.bitselect(x, times(ln(sum), f64x2.div(x, minus(sum, both(1)))), f64x2.eq(sum, both(1)));
}

function expm1(x: v128): v128 {
  // Math.round, which takes halves upward.
  const quotient = f64x2.div(x, both(Math.LN2));
  const up = f64x2.ceil(quotient);
  const k = minus(up, v128.and(both(1), f64x2.gt(minus(up, both(0.5)), quotient)));
  const r = minus(minus(x, times(k, both(LN2_HIGH))), times(k, both(LN2_LOW)));
  let series = both(0);
  for (let term = 14.0; term >= 1; term--) series = times(f64x2.div(r, both(term)), plus(both(1), series));
  // 2^−1023 comes out as 0, which the subtraction of 1 hides.
  const power = i64x2.shl(plus(f64x2.pmin(f64x2.pmax(k, both(-1023)), both(1024)), both(WHOLE + 1023)), 52);
  return plus(times(power, series), minus(power, both(1)));
}

function uniformsAt(keys: usize, index: u32): v128 {
  return times(
    plus(f64x2.convert_low_i32x4_u(v128.load64_zero(keys + 4 * index)), both(0.5)),
    both(1.0 / 4294967296.0),
  );
}

export function keysToUniforms(count: u32, keys: usize, values: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let index: u32 = 0; index < count; index += 2) v128.store(values + 8 * index, uniformsAt(keys, index));
  }
}

export function keysToArrivalTimes(count: u32, n: f64, firstBand: f64, keys: usize, bands: usize, values: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let index: u32 = 0; index < count; index += 2) {
      const band = f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_u(v128.load8x8_u(bands + index)));
      v128.store(values + 8 * index, f64x2.div(plus(plus(both(firstBand), band), uniformsAt(keys, index)), both(n)));
    }
  }
}

export function keysToOfferTimes(count: u32, rate: f64, keys: usize, values: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let index: u32 = 0; index < count; index += 2) {
      v128.store(values + 8 * index, f64x2.div(f64x2.neg(ln(minus(both(1), uniformsAt(keys, index)))), both(rate)));
    }
  }
}

export function uniformsToExp(count: u32, values: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let at = values; at < values + 8 * count; at += 16) v128.store(at, f64x2.neg(log1p(f64x2.neg(v128.load(at)))));
  }
}

export function uniformsToPareto(count: u32, values: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let at = values; at < values + 8 * count; at += 16)
      v128.store(at, f64x2.div(v128.load(at), minus(both(1), v128.load(at))));
  }
}

export function timesToUniform(count: u32, values: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let at = values; at < values + 8 * count; at += 16) {
      v128.store(at, f64x2.pmin(f64x2.neg(expm1(f64x2.neg(v128.load(at)))), both(1 - f64.EPSILON / 2)));
    }
  }
}

export function timesToPareto(count: u32, values: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let at = values; at < values + 8 * count; at += 16) v128.store(at, expm1(v128.load(at)));
  }
}

function roundingError(a: v128, b: v128, sum: v128): v128 {
  const bRounded = minus(sum, a);
  return plus(minus(a, minus(sum, bRounded)), minus(b, bRounded));
}

/** Leaves in `parts` four numbers whose sum is exactly that of the values. False if four could not hold it. */
export function sumExactly(count: u32, values: usize, parts: usize): bool {
  if (ASC_FEATURE_SIMD) {
    store<f64>(values + 8 * count, 0);
    let high = both(0);
    let low = both(0);
    let lost = both(0);
    for (let at = values; at < values + 8 * count; at += 16) {
      const nextHigh = plus(high, v128.load(at));
      const error = roundingError(high, v128.load(at), nextHigh);
      const nextLow = plus(low, error);
      lost = v128.or(lost, roundingError(low, error, nextLow));
      high = nextHigh;
      low = nextLow;
    }
    v128.store(parts, high);
    v128.store(parts, low, 16);
    return !v128.any_true(f64x2.abs(lost));
  } else {
    return false;
  }
}
