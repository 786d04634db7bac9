fn lowestBit(bits: u32) -> u32 {
  return countOneBits(~bits & (bits - 1u));
}

// The lowest `count` bits, where `count` may be 0 or more than 32.
fn lowBits(count: u32) -> u32 {
  return select((1u << (count & 31u)) - 1u, 0xffffffffu, count >= 32u);
}
