import { FLOW_BITS, LOWEST_PRICE, MOST_PUSH, PRICE_BITS, VALUE_OFFSET } from '../lib/generated/constants';
import { at, get, set } from '../lib/words';
import { COVERED, LARGEST_PRICE, rowOf, vertexField } from './lib/dual';

function typicalCoverage(unclamped: u32): u32 {
  const mean = max<u32>(0x400, min<u32>(0x40000, unclamped));
  const exponent: u32 = 31 - clz(mean);
  const logarithm: u32 = (exponent << 8) + ((mean << 8) >> exponent) - 256;
  const softened: u32 = (logarithm * 2 + (FLOW_BITS << 8)) / 3;
  return ((softened & 255) + 256) << ((softened >> 8) - 8);
}

/** @threads */
export function dualStep(
  first: u32,
  end: u32,
  n: u32,
  levels: u32,
  step: u32,
  shift: u32,
  terminals: u32,
  stride: i32,
  momentum: i32,
  vertices: usize,
  coverage: usize,
  totals: usize,
  prices: usize,
  evenValues: usize,
  oddValues: usize,
): void {
  const typical = typicalCoverage((get(totals, step * 3 + COVERED) / terminals) << shift);
  for (let v = first; v < end; v++) {
    const push = max(-MOST_PUSH, 1024 - i32((get(coverage, v) << 10) / typical));
    const before = i32(get(prices, v * 2));
    const largest = vertexField(vertices, v, LARGEST_PRICE) << PRICE_BITS;
    const moved = ((i32(get(prices, v * 2 + 1)) * momentum + 128) >> 8) + ((push * stride + 512) >> 10);
    const price = max(LOWEST_PRICE, min(largest, before + moved));
    set(prices, v * 2, price);
    set(prices, v * 2 + 1, price - before);
    set(evenValues, v, (min(largest, price + (((price - before) * momentum) >> 8)) >> PRICE_BITS) + VALUE_OFFSET);
  }
  for (let level: u32 = 1; level < levels; level++)
    memory.copy(
      at(rowOf(level & 1 ? oddValues : evenValues, level, n), first),
      at(evenValues, first),
      (end - first) << 2,
    );
}
