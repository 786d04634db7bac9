// As shaders/optimiser/lib/search.wgsl.
import { get } from '../../lib/words';

export const NO_PARENT: i32 = -1;

// The words of a vertex, an arc and a place.
export const FIRST_ARC = 0;
export const END_ARC = 1;
export const ROOT_WEIGHT = 2;
export const ABSENT_COST = 3;
export const HEAD = 0;
export const WEIGHT = 1;
export const REVERSE = 2;
export const PARENT = 0;
export const FIRST = 1;
export const SECOND = 2;

export function int(buffer: usize, index: i32): i32 {
  return i32(get(buffer, index));
}

export function claimOf(v: u32, round: u32): u32 {
  return (round << 24) | (((v + round * 0x51ed27) * 0x9e3779) & 0xffffff);
}
