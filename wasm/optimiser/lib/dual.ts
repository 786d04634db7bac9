// As shaders/optimiser/lib/dual.wgsl.
import { LARGEST_VALUE, SLOPE_BITS, VALUE_OFFSET } from '../../lib/generated/constants';
import { at, get } from '../../lib/words';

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

/** The address of a level's row, in the buffer of the even levels or of the odd ones. */
export function rowOf(buffer: usize, level: u32, n: u32): usize {
  return at(buffer, (level >> 1) * n);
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
