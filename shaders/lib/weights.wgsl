// From keys to weights, by the very operations of src/math/portable-math.ts and src/model/laws.ts.
// import lib/real

const LAW_EXP = 0u;
const LAW_UNIFORM = 1u;
const LAW_PARETO = 2u;

const SQRT2 = Real(vec2u(0xb504f333u, 0xf9de6800u), 0, false);
const LN2 = Real(vec2u(0xb17217f7u, 0xd1cf7800u), -1, false);
const LN2_HIGH = Real(vec2u(0xb1721700u, 0x00000000u), -1, false);
const LN2_LOW = Real(vec2u(0xf7d1cf79u, 0xabc9e000u), -25, false);
const LARGEST_BELOW_ONE = Real(vec2u(0xffffffffu, 0xfffff800u), -1, false);
const OVER_3 = Real(vec2u(0xaaaaaaaau, 0xaaaaa800u), -2, false);
const OVER_5 = Real(vec2u(0xccccccccu, 0xccccd000u), -3, false);
const OVER_7 = Real(vec2u(0x92492492u, 0x49249000u), -3, false);
const OVER_9 = Real(vec2u(0xe38e38e3u, 0x8e38e000u), -4, false);
const OVER_11 = Real(vec2u(0xba2e8ba2u, 0xe8ba3000u), -4, false);
const OVER_13 = Real(vec2u(0x9d89d89du, 0x89d8a000u), -4, false);
const OVER_15 = Real(vec2u(0x88888888u, 0x88888800u), -4, false);
const OVER_17 = Real(vec2u(0xf0f0f0f0u, 0xf0f0f000u), -5, false);
const OVER_19 = Real(vec2u(0xd79435e5u, 0x0d794000u), -5, false);
const OVER_21 = Real(vec2u(0xc30c30c3u, 0x0c30c000u), -5, false);

fn hornerStep(first: Real, x: Real, rest: Real) -> Real {
  return plus(first, times(x, rest));
}

fn ln(x: Real) -> Real {
  let power = times(x, SQRT2).exponent;
  let mantissa = scaled(x, -power);
  let s = over(minus(mantissa, ONE), plus(mantissa, ONE));
  let z = times(s, s);
  let zz = times(z, z);
  let odd = hornerStep(OVER_3, zz, hornerStep(OVER_7, zz, hornerStep(OVER_11, zz, hornerStep(OVER_15, zz, OVER_19))));
  let even = hornerStep(OVER_5, zz, hornerStep(OVER_9, zz, hornerStep(OVER_13, zz, hornerStep(OVER_17, zz, OVER_21))));
  let twice = scaled(s, 1);
  let exponent = signedWhole(power);
  let small = plus(times(twice, plus(times(z, odd), times(zz, even))), times(exponent, LN2_LOW));
  return plus(times(exponent, LN2_HIGH), plus(twice, small));
}

fn expm1(x: Real) -> Real {
  let power = nearestWhole(over(x, LN2));
  let k = signedWhole(power);
  let r = minus(minus(x, times(k, LN2_HIGH)), times(k, LN2_LOW));
  var series = ZERO;
  for (var term = 14u; term >= 1u; term--) {
    series = times(over(r, whole(term)), plus(ONE, series));
  }
  return plus(scaled(series, power), minus(scaled(ONE, power), ONE));
}

// (key + 1/2) / 2^32.
fn uniformOf(key: u32) -> Real {
  return rounded(vec2u(key, 0x80000000u), -1, false);
}

// One less the uniform of a key is the uniform of its complement, with no rounding.
fn exponentialOf(key: u32) -> Real {
  return negated(ln(uniformOf(~key)));
}

fn denseWeight(key: u32, law: u32) -> Real {
  if (law == LAW_EXP) {
    return exponentialOf(key);
  }
  if (law == LAW_UNIFORM) {
    return uniformOf(key);
  }
  return over(uniformOf(key), uniformOf(~key));
}

fn lazyWeight(time: Real, law: u32) -> Real {
  if (law == LAW_EXP) {
    return time;
  }
  var weight = expm1(Real(time.digits, time.exponent, law == LAW_UNIFORM));
  weight.negative = false;
  if ((law == LAW_UNIFORM) & (weight.exponent >= 0)) {
    return LARGEST_BELOW_ONE;
  }
  return weight;
}
