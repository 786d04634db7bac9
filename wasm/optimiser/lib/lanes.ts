// Four edges at a time. Only code under ASC_FEATURE_SIMD may call these.
import { placeOf } from './dual';

export function gather(row: usize, ends: usize): v128 {
  let words = v128.load32_zero(placeOf(row, ends, 0));
  words = v128.load32_lane(placeOf(row, ends, 1), words, 1);
  words = v128.load32_lane(placeOf(row, ends, 2), words, 2);
  return v128.load32_lane(placeOf(row, ends, 3), words, 3);
}

function addTo(address: usize, amount: u32): void {
  store<u32>(address, load<u32>(address) + amount);
}

export function scatterAdd(row: usize, ends: usize, amounts: v128): void {
  addTo(placeOf(row, ends, 0), i32x4.extract_lane(amounts, 0));
  addTo(placeOf(row, ends, 1), i32x4.extract_lane(amounts, 1));
  addTo(placeOf(row, ends, 2), i32x4.extract_lane(amounts, 2));
  addTo(placeOf(row, ends, 3), i32x4.extract_lane(amounts, 3));
}
