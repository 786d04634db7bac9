// The multiply inside Philox, without shifts: SwiftShader runs those one lane at a time. It gives the same
// exact integer. It relies on IEEE rounding to nearest, so no other adapter gets it.

// Adding 1.5 * 2^23 rounds a float to a whole number, which can then be read from its low bits.
fn roundToWord(x: f32) -> u32 {
  return bitcast<u32>(x + 12582912.0) - 0x4b400000u;
}

// Exact for an odd `b`. Philox passes constants, so the shifts of `b` cost nothing.
fn multiplyHighOdd(a: u32, b: u32) -> u32 {
  let bLow = b & 0xffffu;
  // a's high half less 2^15, and the product's low word less 2^31: signed conversions are the fast ones.
  let aHigh = f32(i32((a ^ 0x80000000u) & 0xffff0000u)) * 0x1p-16f;
  let productLow = f32(i32((a * b) ^ 0x80000000u)) * 0x1p-32f;
  // The cross terms less the low word make a whole number below 2^17, found here to within 0.03.
  let carry = aHigh * (f32(bLow) * 0x1p-16f) + f32(i32(a & 0xffffu)) * (f32(b) * 0x1p-32f) - productLow;
  return (roundToWord(aHigh) + 0x8000u) * (b >> 16u) + roundToWord(carry) + (bLow >> 1u);
}
