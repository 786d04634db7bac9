// The multiply inside Philox, for every adapter but SwiftShader.
fn multiplyHighOdd(a: u32, b: u32) -> u32 {
  return multiplyHigh(a, b);
}
