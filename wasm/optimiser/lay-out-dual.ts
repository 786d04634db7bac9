// Host work: the ascent's first buffers, in the fixed-point numbers of shaders/optimiser/lib/dual.wgsl.
import { PRICE_BITS, VALUE_OFFSET } from '../lib/generated/constants';
import { get, getFloat, set } from '../lib/words';
import { LARGEST_PRICE, OMITTED_WEIGHT, ROOT_WEIGHT } from './lib/dual';

const LARGEST_WEIGHT: f64 = 0x40000000;
const HIGHEST_CEILING: i32 = 1 << 23;

function integerOf(weight: f64, common: f64, quantum: f64): i32 {
  return i32(max(0, min(LARGEST_WEIGHT, Math.round((weight - common) / quantum))));
}

/** Drops the edges at the two roots, in place, and turns the weights into words. Returns how many are left. */
export function innerDualEdges(
  edges: u32,
  oneRoot: u32,
  otherRoot: u32,
  common: f64,
  quantum: f64,
  low: usize,
  high: usize,
  weight: usize,
): u32 {
  let count: u32 = 0;
  for (let edge: u32 = 0; edge < edges; edge++) {
    const u = get(low, edge);
    const v = get(high, edge);
    if (u == oneRoot || u == otherRoot || v == oneRoot || v == otherRoot) continue;
    set(low, count, u);
    set(high, count, v);
    set(weight, count++, integerOf(getFloat(weight, edge), common, quantum));
  }
  return count;
}

/**
 * A price starts at the vertex's lightest edge, raised by `firstShare` of what those edges lack of `unit` on average.
 * Returns how many edges at the roots are below `unit`.
 */
export function firstDualState(
  n: u32,
  terminals: f64,
  unit: i32,
  firstShare: f64,
  largestPrice: f64,
  common: f64,
  quantum: f64,
  priced: usize,
  lightest: usize,
  rootWeight: usize,
  omittedWeight: usize,
  vertices: usize,
  prices: usize,
  values: usize,
): u32 {
  let meanLightest: f64 = 0;
  for (let v: u32 = 0; v < n; v++)
    if (load<u8>(priced + v)) meanLightest += integerOf(getFloat(lightest, v), common, quantum) / terminals;
  const raise = i32(Math.round(firstShare * max(0, unit - meanLightest)));
  const largest = max(1, min(HIGHEST_CEILING, integerOf(largestPrice, common, quantum)));
  let lightAtRoot: u32 = 0;
  for (let v: u32 = 0; v < n; v++) {
    const ceiling = load<u8>(priced + v) ? largest : 0;
    const price = min(ceiling, integerOf(getFloat(lightest, v), common, quantum) + raise);
    const entry = integerOf(getFloat(rootWeight, v), common, quantum);
    set(vertices, 3 * v + ROOT_WEIGHT, entry);
    set(vertices, 3 * v + OMITTED_WEIGHT, integerOf(getFloat(omittedWeight, v), common, quantum));
    set(vertices, 3 * v + LARGEST_PRICE, ceiling);
    set(prices, 2 * v, price << PRICE_BITS);
    set(values, v, price + VALUE_OFFSET);
    lightAtRoot += u32(entry < unit);
  }
  return lightAtRoot;
}
