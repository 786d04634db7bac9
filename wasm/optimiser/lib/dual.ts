// As shaders/optimiser/lib/dual.wgsl.
import { at, get } from '../../lib/words';

export const VALUE_OFFSET: i32 = 0x1000000;
export const LARGEST_VALUE: u32 = 0x40000000;
export const LARGEST_GAIN: i32 = 0x800000;
export const SLOPE_BITS: u32 = 10;
export const PRICE_BITS: i32 = 6;
export const FLOW_BITS: u32 = 14;
export const LARGEST_FLOW: u32 = 0x200000;

// The words of a vertex, and of a step's totals.
export const ROOT_WEIGHT: u32 = 0;
export const OMITTED_WEIGHT: u32 = 1;
export const LARGEST_PRICE: u32 = 2;
export const TOP_PROFIT: u32 = 0;
export const ENTERED: u32 = 1;
export const COVERED: u32 = 2;

export function vertexField(vertices: usize, v: u32, field: u32): i32 {
  return i32(get(vertices, v * 3 + field));
}

export function valueOf(stored: u32): i32 {
  return i32(min(stored, LARGEST_VALUE)) - VALUE_OFFSET;
}

export function slopeOf(profit: i32, width: i32, inverse: u32): u32 {
  return (u32(max(0, min(width, profit + (width >> 1)))) * inverse) >> (31 - SLOPE_BITS);
}

/** The address in `row` of the vertex that is named `lane` words after `ends`. */
export function placeOf(row: usize, ends: usize, lane: u32): usize {
  return at(row, get(ends, lane));
}
