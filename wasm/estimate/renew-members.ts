import { BINS, NEVER } from '../lib/generated/constants';
import { add, set } from '../lib/words';
import { costOfLeavingOut, leastCostWithParent, rootEdgeOf, tickOf } from './lib/drafts';
import { lane } from './lib/population';

/** Shifts A up and B down by a level. The caller mends the lanes at both ends. */
function writeLevels(record: usize, draft: usize, half: usize, cost: i32, reach: i32): void {
  if (ASC_FEATURE_SIMD) {
    const never = i32x4.splat(NEVER);
    const least = i32x4.splat(cost);
    let above = never;
    for (let b: usize = 0; b < half; b += 16) {
      const price = v128.load(draft + b);
      const sum = i32x4.min_s(never, i32x4.sub(i32x4.add(price, v128.load(draft + half + b)), least));
      const asParent = v128.bitselect(sum, never, i32x4.lt_s(price, never));
      v128.store(record + b, v128.shuffle<u32>(above, asParent, 3, 4, 5, 6));
      v128.store(record + half + b, i32x4.max_s(i32x4.splat(-reach), i32x4.sub(v128.load(draft + half + b, 4), least)));
      above = asParent;
    }
    return;
  }
  set(record, 0, NEVER);
  for (let h: u32 = 1; h < u32(half) >> 2; h++) {
    const price = lane(draft, h - 1);
    set(record, h, price < NEVER ? min(NEVER, price + lane(draft + half, h - 1) - cost) : NEVER);
    set(record + half, h - 1, max(-reach, lane(draft + half, h) - cost));
  }
}

export function renewMembers(
  first: u32,
  end: u32,
  firstPopulation: u32,
  step: u32,
  part: u32,
  members: u32,
  nearMembers: u32,
  slots: u32,
  nearSlots: u32,
  quads: u32,
  levels: u32,
  unbounded: u32,
  terminalLimit: u32,
  slowSlots: u32,
  slowLimit: u32,
  reach: i32,
  rootShift: u32,
  records: usize,
  drafts: usize,
  rootEdges: usize,
  costSums: usize,
  bins: usize,
): void {
  const half: usize = 16 * quads;
  const firstFar = nearMembers + part * (slots - nearSlots) - nearSlots;
  let population = first / slots;
  for (let item = first, slot = first % slots; item < end; item++, slot++) {
    if (slot == slots) {
      slot = 0;
      population++;
    }
    const draft = drafts + 2 * half * item;
    const tick = tickOf(firstPopulation + population, step, slots, slot);
    const firstChildren = lane(draft + half, 0);
    let cost = min(costOfLeavingOut(tick, terminalLimit), leastCostWithParent(draft, quads));
    let firstPrice = lane(draft, 0);
    if (slot < nearSlots) {
      const worth = cost - firstChildren;
      if (worth > 0) add(bins, 4 * BINS * population + min(BINS - 1, u32(worth) >> rootShift), 1);
      firstPrice = min(firstPrice, rootEdgeOf(rootEdges, slot, tick));
      cost = min(cost, firstChildren + firstPrice);
    }
    store<i64>(costSums + 8 * item, load<i64>(costSums + 8 * item) + cost);
    if ((slot & 15) < slowSlots && tick * 0x91e10da5 > slowLimit) continue;

    const record =
      records + 2 * half * (population * members + slot + (slot < nearSlots ? part * nearSlots : firstFar));
    writeLevels(record, draft, half, cost, reach);
    set(record, 1, firstPrice < NEVER ? min(NEVER, firstChildren + firstPrice - cost) : NEVER);
    if (unbounded) {
      set(record, 0, lane(record, 1));
      set(record + half, 0, max(-reach, firstChildren - cost));
    }
    for (let h = levels; h < 4 * quads; h++) set(record, h, NEVER);
    for (let h = levels - 1; h < 4 * quads; h++) set(record + half, h, NEVER);
  }
}
