// What a renewed member does best. Its draft has its least price for a parent at each level, and then A at each.
import { NEVER } from '../../lib/generated/constants';
import { lane, leastLane } from './population';

/** Weyl sequences of it spread terminals and root edges more evenly than chance would. */
export function tickOf(population: u32, step: u32, slots: u32, slot: u32): u32 {
  return step * slots + slot + population * 0x632be5ab;
}

export function costOfLeavingOut(tick: u32, terminalLimit: u32): i32 {
  return tick * 0x9e3779b9 <= terminalLimit ? NEVER : 0;
}

export function rootEdgeOf(rootEdges: usize, slot: u32, tick: u32): i32 {
  return lane(rootEdges, 16 * slot + ((tick * 0xc13fa9a9) >> 28));
}

export function leastCostWithParent(draft: usize, quads: u32): i32 {
  if (ASC_FEATURE_SIMD) {
    let least = i32x4.splat(NEVER);
    for (let price = draft; price < draft + 16 * quads; price += 16)
      least = i32x4.min_s(least, i32x4.add(v128.load(price), v128.load(price + 16 * quads)));
    return leastLane(least);
  }
  let least = NEVER;
  for (let h: u32 = 0; h < 4 * quads; h++) least = min(least, lane(draft, h) + lane(draft, 4 * quads + h));
  return least;
}
