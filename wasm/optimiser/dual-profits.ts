import { LARGEST_GAIN, LARGEST_VALUE, SLOPE_BITS, VALUE_OFFSET } from '../lib/generated/constants';
import { sumsFor } from '../lib/threads';
import { add, at, get, set } from '../lib/words';
import { rowOf, slopeOf, valueOf } from './lib/dual';
import { gather, scatterAdd } from './lib/lanes';

function gainOf(profit: i32, slope: u32, width: i32): i32 {
  const corner = (u32(max(0, min(width, profit + (width >> 1)))) * slope) >> (SLOPE_BITS + 1);
  return min(LARGEST_GAIN, i32(corner) + max(0, profit - (width >> 1)));
}

/** @threads summing n */
export function dualProfits(
  first: u32,
  end: u32,
  n: u32,
  count: u32,
  level: u32,
  carryMask: i32,
  width: i32,
  inverse: u32,
  edges: usize,
  carried: usize,
  slopes: usize,
  values: usize,
  valuesAbove: usize,
): void {
  const highs = at(edges, count);
  const weights = at(highs, count);
  const carriedBack = at(carried, count);
  const slopeRow = at(slopes, (level - 1) * count);
  const here = rowOf(values, level, n);
  const above = sumsFor(rowOf(valuesAbove, level - 1, n));
  let edge = first;
  if (ASC_FEATURE_SIMD) {
    const zero = i32x4.splat(0);
    const mask = i32x4.splat(carryMask);
    const widths = i32x4.splat(width);
    const inverses = i32x4.splat(inverse);
    const largestValue = i32x4.splat(LARGEST_VALUE);
    const largestGain = i32x4.splat(LARGEST_GAIN);
    const offset = i32x4.splat(VALUE_OFFSET - (width >> 1));
    for (; edge + 4 <= end; edge += 4) {
      // These profits have half the width added.
      const cost = i32x4.add(v128.load(at(weights, edge)), offset);
      const toHigh = i32x4.sub(
        i32x4.min_u(gather(here, at(highs, edge)), largestValue),
        i32x4.add(cost, v128.and(v128.load(at(carriedBack, edge)), mask)),
      );
      const toLow = i32x4.sub(
        i32x4.min_u(gather(here, at(edges, edge)), largestValue),
        i32x4.add(cost, v128.and(v128.load(at(carried, edge)), mask)),
      );
      const highPart = i32x4.min_s(widths, i32x4.max_s(zero, toHigh));
      const lowPart = i32x4.min_s(widths, i32x4.max_s(zero, toLow));
      const highSlope = i32x4.shr_u(i32x4.mul(highPart, inverses), 31 - SLOPE_BITS);
      const lowSlope = i32x4.shr_u(i32x4.mul(lowPart, inverses), 31 - SLOPE_BITS);
      const highCorner = i32x4.shr_u(i32x4.mul(highPart, highSlope), SLOPE_BITS + 1);
      const lowCorner = i32x4.shr_u(i32x4.mul(lowPart, lowSlope), SLOPE_BITS + 1);
      const highGain = i32x4.min_s(largestGain, i32x4.add(highCorner, i32x4.max_s(zero, i32x4.sub(toHigh, widths))));
      const lowGain = i32x4.min_s(largestGain, i32x4.add(lowCorner, i32x4.max_s(zero, i32x4.sub(toLow, widths))));
      v128.store(at(slopeRow, edge), v128.or(highSlope, i32x4.shl(lowSlope, 16)));
      v128.store(at(carried, edge), highGain);
      v128.store(at(carriedBack, edge), lowGain);
      if (!v128.any_true(v128.or(highGain, lowGain))) continue;
      scatterAdd(above, at(edges, edge), highGain);
      scatterAdd(above, at(highs, edge), lowGain);
    }
  }
  for (; edge < end; edge++) {
    const low = get(edges, edge);
    const high = get(highs, edge);
    const toHigh = valueOf(get(here, high)) - i32(get(weights, edge)) - (i32(get(carriedBack, edge)) & carryMask);
    const toLow = valueOf(get(here, low)) - i32(get(weights, edge)) - (i32(get(carried, edge)) & carryMask);
    const highSlope = slopeOf(toHigh, width, inverse);
    const lowSlope = slopeOf(toLow, width, inverse);
    set(slopeRow, edge, highSlope | (lowSlope << 16));
    set(carried, edge, gainOf(toHigh, highSlope, width));
    set(carriedBack, edge, gainOf(toLow, lowSlope, width));
    add(above, low, get(carried, edge));
    add(above, high, get(carriedBack, edge));
  }
}
