// IEEE doubles in integers, rounded to nearest and ties to even, so that every device gives the host's bits.
// No weight comes near to overflow or underflow, so there are no infinities and no subnormal numbers.
// import lib/philox

// Its size is `digits` × 2^(exponent − 63), with the high word first. The top bit is set, unless it is zero.
struct Real {
  digits: vec2u,
  exponent: i32,
  negative: bool,
}

// Zero's exponent is below all others, so that adding it needs no test.
const ZERO = Real(vec2u(), -100000, false);
const ONE = Real(vec2u(0x80000000u, 0u), 0, false);

fn wideSum(a: vec2u, b: vec2u) -> vec2u {
  return vec2u(a.x + b.x + u32(a.y + b.y < a.y), a.y + b.y);
}

fn wideDifference(a: vec2u, b: vec2u) -> vec2u {
  return vec2u(a.x - b.x - u32(a.y < b.y), a.y - b.y);
}

fn wideIsBelow(a: vec2u, b: vec2u) -> bool {
  return select(a.x < b.x, a.y < b.y, a.x == b.x);
}

fn wideProduct(a: u32, b: u32) -> vec2u {
  return vec2u(multiplyHigh(a, b), a * b);
}

// Both shifts take a count below 64.
fn shiftedUp(a: vec2u, count: u32) -> vec2u {
  let bits = count & 31u;
  let near = vec2u((a.x << bits) | ((a.y >> 1u) >> (31u - bits)), a.y << bits);
  return select(near, vec2u(a.y << bits, 0u), count >= 32u);
}

fn shiftedDown(a: vec2u, count: u32) -> vec2u {
  let bits = count & 31u;
  let near = vec2u(a.x >> bits, (a.y >> bits) | ((a.x << 1u) << (31u - bits)));
  return select(near, vec2u(0u, a.x >> bits), count >= 32u);
}

// Any digits at all. If some were lost on the way, the lowest bit must be set, and must be below the 54 that count.
fn rounded(digits: vec2u, exponent: i32, negative: bool) -> Real {
  if ((digits.x | digits.y) == 0u) {
    return ZERO;
  }
  let zeros = select(countLeadingZeros(digits.x), 32u + countLeadingZeros(digits.y), digits.x == 0u);
  let full = shiftedUp(digits, zeros);
  let up = wideSum(full, vec2u(0u, 0x3ffu + ((full.y >> 11u) & 1u)));
  let overflows = up.x == 0u;
  return Real(vec2u(up.x | 0x80000000u, up.y & 0xfffff800u), exponent - i32(zeros) + i32(overflows), negative);
}

fn whole(value: u32) -> Real {
  return rounded(vec2u(0u, value), 63, false);
}

fn signedWhole(value: i32) -> Real {
  return rounded(vec2u(0u, u32(abs(value))), 63, value < 0);
}

fn negated(a: Real) -> Real {
  return Real(a.digits, a.exponent, !a.negative);
}

// Times a power of two.
fn scaled(a: Real, power: i32) -> Real {
  return Real(a.digits, a.exponent + power, a.negative);
}

fn isSmaller(a: Real, b: Real) -> bool {
  return select(a.exponent < b.exponent, wideIsBelow(a.digits, b.digits), a.exponent == b.exponent);
}

fn plus(a: Real, b: Real) -> Real {
  let swaps = isSmaller(a, b);
  // The larger moves down one place, to make room for a carry.
  let large = shiftedDown(select(a.digits, b.digits, swaps), 1u);
  let small = select(b.digits, a.digits, swaps);
  let distance = min(63u, 1u + u32(abs(a.exponent - b.exponent)));
  var aligned = shiftedDown(small, distance);
  aligned.y |= u32(any(shiftedUp(aligned, distance) != small));
  let digits = select(wideDifference(large, aligned), wideSum(large, aligned), a.negative == b.negative);
  return rounded(digits, max(a.exponent, b.exponent) + 1, select(a.negative, b.negative, swaps));
}

fn minus(a: Real, b: Real) -> Real {
  return plus(a, negated(b));
}

fn times(a: Real, b: Real) -> Real {
  let low = wideProduct(a.digits.y, b.digits.y);
  let across = wideProduct(a.digits.x, b.digits.y);
  let back = wideProduct(a.digits.y, b.digits.x);
  let middle = wideSum(wideSum(vec2u(0u, across.y), vec2u(0u, back.y)), vec2u(0u, low.x));
  let carried = wideSum(wideSum(vec2u(0u, across.x), vec2u(0u, back.x)), vec2u(0u, middle.x));
  var high = wideSum(wideProduct(a.digits.x, b.digits.x), carried);
  high.y |= u32((middle.y | low.y) != 0u);
  return rounded(high, a.exponent + b.exponent + 1, a.negative != b.negative);
}

// Long division, ten bits at a time. Each guess from the high words is right, or one too small.
fn over(a: Real, b: Real) -> Real {
  let divisor = shiftedDown(b.digits, 11u);
  var rest = shiftedDown(a.digits, 11u);
  var quotient = vec2u();
  for (var step = 0u; step < 6u; step++) {
    rest = shiftedUp(rest, 10u);
    var digit = rest.x / (divisor.x + 1u);
    rest = wideDifference(rest, wideProduct(divisor.y, digit) + vec2u(divisor.x * digit, 0u));
    if (!wideIsBelow(rest, divisor)) {
      rest = wideDifference(rest, divisor);
      digit++;
    }
    quotient = wideSum(shiftedUp(quotient, 10u), vec2u(0u, digit));
  }
  quotient.y |= u32((rest.x | rest.y) != 0u);
  return rounded(quotient, a.exponent - b.exponent + 3, a.negative != b.negative);
}

// As Math.round, which takes halves upward. The size must be below 2^30.
fn nearestWhole(a: Real) -> i32 {
  if (a.exponent < -1) {
    return 0;
  }
  let halves = shiftedDown(a.digits, u32(62 - a.exponent));
  let isTie = all(shiftedUp(halves, u32(62 - a.exponent)) == a.digits);
  return select(i32((halves.y + 1u) >> 1u), -i32((halves.y + u32(!isTie)) >> 1u), a.negative);
}
