import { LARGEST_FLOW, SLOPE_BITS } from '../lib/generated/constants';
import { sumsFor } from '../lib/threads';
import { add, at, get, set } from '../lib/words';
import { rowOf } from './lib/dual';
import { gather, scatterAdd } from './lib/lanes';

/** @threads summing n */
export function dualFlows(
  first: u32,
  end: u32,
  n: u32,
  count: u32,
  level: u32,
  carryMask: u32,
  edges: usize,
  carried: usize,
  slopes: usize,
  flowsAbove: usize,
  flows: usize,
): void {
  const highs = at(edges, count);
  const carriedBack = at(carried, count);
  const slopeRow = at(slopes, (level - 1) * count);
  const here = sumsFor(rowOf(flows, level, n));
  const above = rowOf(flowsAbove, level - 1, n);
  let edge = first;
  if (ASC_FEATURE_SIMD) {
    const mask = i32x4.splat(carryMask);
    const largest = i32x4.splat(LARGEST_FLOW);
    const lowHalf = i32x4.splat(0xffff);
    for (; edge + 4 <= end; edge += 4) {
      const both = v128.load(at(slopeRow, edge));
      if (!v128.any_true(both)) {
        v128.store(at(carried, edge), both);
        v128.store(at(carriedBack, edge), both);
        continue;
      }
      const atLow = i32x4.sub(gather(above, at(edges, edge)), v128.and(v128.load(at(carriedBack, edge)), mask));
      const atHigh = i32x4.sub(gather(above, at(highs, edge)), v128.and(v128.load(at(carried, edge)), mask));
      const toHigh = i32x4.shr_u(i32x4.mul(i32x4.min_u(atLow, largest), v128.and(both, lowHalf)), SLOPE_BITS);
      const toLow = i32x4.shr_u(i32x4.mul(i32x4.min_u(atHigh, largest), i32x4.shr_u(both, 16)), SLOPE_BITS);
      v128.store(at(carried, edge), toHigh);
      v128.store(at(carriedBack, edge), toLow);
      if (!v128.any_true(v128.or(toHigh, toLow))) continue;
      scatterAdd(here, at(highs, edge), toHigh);
      scatterAdd(here, at(edges, edge), toLow);
    }
  }
  for (; edge < end; edge++) {
    const low = get(edges, edge);
    const high = get(highs, edge);
    const both = get(slopeRow, edge);
    const atLow = min(LARGEST_FLOW, get(above, low) - (get(carriedBack, edge) & carryMask));
    const atHigh = min(LARGEST_FLOW, get(above, high) - (get(carried, edge) & carryMask));
    set(carried, edge, (atLow * (both & 0xffff)) >> SLOPE_BITS);
    set(carriedBack, edge, (atHigh * (both >> 16)) >> SLOPE_BITS);
    add(here, high, get(carried, edge));
    add(here, low, get(carriedBack, edge));
  }
}
