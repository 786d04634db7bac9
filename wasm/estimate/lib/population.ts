// The layout of a population is in shaders/estimate/lib/population.wgsl. Here a record is named by its address.
import { at } from '../../lib/words';

export function lane(buffer: usize, index: u32): i32 {
  return load<i32>(at(buffer, index));
}

export function multiplyHigh(a: u32, b: u32): u32 {
  return u32((u64(a) * b) >> 32);
}

/** The least of four lanes. Only code under ASC_FEATURE_SIMD may call it. */
export function leastLane(lanes: v128): i32 {
  const halves = i32x4.min_s(lanes, v128.shuffle<u32>(lanes, lanes, 2, 3, 0, 1));
  return min(i32x4.extract_lane(halves, 0), i32x4.extract_lane(halves, 1));
}
