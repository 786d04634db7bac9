// The host's arithmetic, two values at a time: keys to draws, draws to weights, and weights to an exact sum.
// Each function makes the very operations of src/model and src/math, so it gives the same bits. Without SIMD
// they do nothing, and the host weighs by itself.
import { LAW_EXP, LAW_PARETO, LAW_UNIFORM } from './generated/constants';
import { ownData } from './threads';

const LN2_HIGH = 11629079.0 / 16777216.0;
const LN2_LOW = 5.7699990475432854e-8;

/** BLOCK_VALUES of src/graphs/draws.ts. Each function works on the first `count` of at most this many values. */
export const BLOCK_VALUES: u32 = 1024;
/** With a spare pair. */
const BLOCK_BYTES = 8 * BLOCK_VALUES + 16;
export const VALUES = ownData(BLOCK_BYTES);
export const PARTS = ownData(32);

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

/** 2^52 + k has the whole number k in its low bits. */
const WHOLE = 4503599627370496.0;

/** The logarithm's constants are loaded, because V8 rebuilds a vector constant each time that it is used. */
const LN_CONSTANTS = memory.data<f64>([
  1.0 / 3,
  1.0 / 5,
  1.0 / 7,
  1.0 / 9,
  1.0 / 11,
  1.0 / 13,
  1.0 / 15,
  1.0 / 17,
  1.0 / 19,
  1.0 / 21,
  1,
  1.4142135623730951,
  WHOLE,
  WHOLE + 1023,
  LN2_HIGH,
  LN2_LOW,
  8.98846567431158e307,
]);
const ONE = 10;
const SQRT2 = 11;
const BITS_OF_WHOLE = 12;
const WHOLE_AND_BIAS = 13;
const HIGH = 14;
const LOW = 15;
const TWO_TO_1023 = 16;

function constant(index: i32): v128 {
  return v128.load64_splat(LN_CONSTANTS + 8 * index);
}

/** By Horner's rule, with every other constant from `first`. */
function series(first: i32, zz: v128): v128 {
  const tail = plus(constant(first + 4), times(zz, plus(constant(first + 6), times(zz, constant(first + 8)))));
  return plus(constant(first), times(zz, plus(constant(first + 2), times(zz, tail))));
}

const EXPONENTS = ownData(BLOCK_BYTES);
const SERIES = ownData(BLOCK_BYTES);
const LOGARITHMS = ownData(BLOCK_BYTES);

/** Takes logarithms in place. A processor overlaps far more steps of three short loops than of one long one. */
function lnOfEach(bytes: u32, values: usize): void {
  for (let at: u32 = 0; at < bytes; at += 16) {
    const x = v128.load(values + at);
    const biased = i64x2.shr_u(times(x, constant(SQRT2)), 52);
    const mantissa = times(x, i64x2.sub(constant(TWO_TO_1023), i64x2.shl(biased, 52)));
    v128.store(EXPONENTS + at, minus(v128.or(biased, constant(BITS_OF_WHOLE)), constant(WHOLE_AND_BIAS)));
    v128.store(values + at, f64x2.div(minus(mantissa, constant(ONE)), plus(mantissa, constant(ONE))));
  }
  for (let at: u32 = 0; at < bytes; at += 16) {
    const z = times(v128.load(values + at), v128.load(values + at));
    const zz = times(z, z);
    v128.store(SERIES + at, plus(times(z, series(0, zz)), times(zz, series(1, zz))));
  }
  for (let at: u32 = 0; at < bytes; at += 16) {
    const twice = plus(v128.load(values + at), v128.load(values + at));
    const exponent = v128.load(EXPONENTS + at);
    const small = plus(times(twice, v128.load(SERIES + at)), times(exponent, constant(LOW)));
    v128.store(values + at, plus(times(exponent, constant(HIGH)), plus(twice, small)));
  }
}

function expm1(x: v128): v128 {
  // Math.round, which takes halves upward.
  const quotient = f64x2.div(x, both(Math.LN2));
  const up = f64x2.ceil(quotient);
  const k = minus(up, v128.and(both(1), f64x2.gt(minus(up, both(0.5)), quotient)));
  const r = minus(minus(x, times(k, both(LN2_HIGH))), times(k, both(LN2_LOW)));
  let sum = both(0);
  for (let term = 14.0; term >= 1; term--) sum = times(f64x2.div(r, both(term)), plus(both(1), sum));
  // 2^−1023 comes out as 0, which the subtraction of 1 hides.
  const power = i64x2.shl(plus(f64x2.pmin(f64x2.pmax(k, both(-1023)), both(1024)), both(WHOLE + 1023)), 52);
  return plus(times(power, sum), minus(power, both(1)));
}

function uniformsAt(keys: usize, index: u32): v128 {
  return times(
    plus(f64x2.convert_low_i32x4_u(v128.load64_zero(keys + 4 * index)), both(0.5)),
    both(1.0 / 4294967296.0),
  );
}

export function toUniforms(keys: usize, count: u32): void {
  if (ASC_FEATURE_SIMD) {
    const values = VALUES;
    for (let index: u32 = 0; index < count; index += 2) v128.store(values + 8 * index, uniformsAt(keys, index));
  }
}

export function toArrivalTimes(keys: usize, bands: usize, count: u32, n: f64, firstBand: f64): void {
  if (ASC_FEATURE_SIMD) {
    const values = VALUES;
    for (let index: u32 = 0; index < count; index += 2) {
      const band = f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_u(v128.load8x8_u(bands + index)));
      v128.store(values + 8 * index, f64x2.div(plus(plus(both(firstBand), band), uniformsAt(keys, index)), both(n)));
    }
  }
}

export function toOfferTimes(keys: usize, count: u32, rate: f64): void {
  if (ASC_FEATURE_SIMD) {
    const values = VALUES;
    const end = values + 8 * count;
    for (let index: u32 = 0; index < count; index += 2)
      v128.store(values + 8 * index, minus(both(1), uniformsAt(keys, index)));
    lnOfEach(8 * count, values);
    const negatedRate = both(-rate);
    for (let at = values; at < end; at += 16) v128.store(at, f64x2.div(v128.load(at), negatedRate));
  }
}

/** −log1p(−u). The uniform of a key is never so small that 1 − u rounds to 1. */
function uniformsToExp(count: u32): void {
  if (ASC_FEATURE_SIMD) {
    const values = VALUES;
    const bytes: u32 = 8 * count;
    for (let at: u32 = 0; at < bytes; at += 16)
      v128.store(LOGARITHMS + at, minus(constant(ONE), v128.load(values + at)));
    lnOfEach(bytes, LOGARITHMS);
    for (let at: u32 = 0; at < bytes; at += 16) {
      const uniform = v128.load(values + at);
      const rounded = minus(minus(constant(ONE), uniform), constant(ONE));
      v128.store(values + at, times(v128.load(LOGARITHMS + at), f64x2.div(uniform, rounded)));
    }
  }
}

function uniformsToPareto(count: u32): void {
  if (ASC_FEATURE_SIMD) {
    const values = VALUES;
    for (let at = values; at < values + 8 * count; at += 16)
      v128.store(at, f64x2.div(v128.load(at), minus(both(1), v128.load(at))));
  }
}

function timesToUniform(count: u32): void {
  if (ASC_FEATURE_SIMD) {
    const values = VALUES;
    for (let at = values; at < values + 8 * count; at += 16) {
      v128.store(at, f64x2.pmin(f64x2.neg(expm1(f64x2.neg(v128.load(at)))), both(1 - f64.EPSILON / 2)));
    }
  }
}

function timesToPareto(count: u32): void {
  if (ASC_FEATURE_SIMD) {
    const values = VALUES;
    for (let at = values; at < values + 8 * count; at += 16) v128.store(at, expm1(v128.load(at)));
  }
}

/** Turns draws into weights. They are times if `isLazy`, and else uniforms. */
export function toWeights(count: u32, law: u32, isLazy: bool): void {
  if (law == LAW_EXP && !isLazy) uniformsToExp(count);
  else if (law == LAW_UNIFORM && isLazy) timesToUniform(count);
  else if (law == LAW_PARETO && isLazy) timesToPareto(count);
  else if (law == LAW_PARETO) uniformsToPareto(count);
}

function roundingError(a: v128, b: v128, sum: v128): v128 {
  const bRounded = minus(sum, a);
  return plus(minus(a, minus(sum, bRounded)), minus(b, bRounded));
}

/** Leaves in PARTS four numbers whose sum is exactly that of the values. False if four could not hold it. */
export function toParts(count: u32): bool {
  if (ASC_FEATURE_SIMD) {
    const values = VALUES;
    const parts = PARTS;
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
