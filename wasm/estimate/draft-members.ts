import { NEVER } from '../lib/generated/constants';
import { LONGEST_RUN, useSeed } from '../lib/philox';
import { get, set } from '../lib/words';
import { CALL_BITS, CALLS, nextBatch, RECORDS, startSlots, usePopulation, WEIGHTS } from './lib/neighbours';
import { lane } from './lib/population';

/** Adds the four neighbours of a call to every level of a draft. */
function addCall(draft: usize, call: u32, half: usize): void {
  if (ASC_FEATURE_SIMD) {
    const weights = WEIGHTS + 16 * call;
    const w0 = v128.load32_splat(weights);
    const w1 = v128.load32_splat(weights, 4);
    const w2 = v128.load32_splat(weights, 8);
    const w3 = v128.load32_splat(weights, 12);
    const r0: usize = get(RECORDS, 4 * call);
    const r1: usize = get(RECORDS, 4 * call + 1);
    const r2: usize = get(RECORDS, 4 * call + 2);
    const r3: usize = get(RECORDS, 4 * call + 3);
    const zero = i32x4.splat(0);
    let b: usize = 0;
    do {
      const a = half + b;
      const c0 = i32x4.min_s(zero, i32x4.add(v128.load(r0 + a), w0));
      const c1 = i32x4.min_s(zero, i32x4.add(v128.load(r1 + a), w1));
      const c2 = i32x4.min_s(zero, i32x4.add(v128.load(r2 + a), w2));
      const c3 = i32x4.min_s(zero, i32x4.add(v128.load(r3 + a), w3));
      v128.store(draft + a, i32x4.add(v128.load(draft + a), i32x4.add(i32x4.add(c0, c1), i32x4.add(c2, c3))));
      const front = i32x4.min_s(priceOf(r0 + b, w0, c0), priceOf(r1 + b, w1, c1));
      const back = i32x4.min_s(priceOf(r2 + b, w2, c2), priceOf(r3 + b, w3, c3));
      v128.store(draft + b, i32x4.min_s(v128.load(draft + b), i32x4.min_s(front, back)));
      b += 16;
    } while (b < half);
    return;
  }
  for (let k = 4 * call; k < 4 * call + 4; k++) {
    const record: usize = get(RECORDS, k);
    const weight = lane(WEIGHTS, k);
    for (let h: u32 = 0; h < u32(half) >> 2; h++) {
      const asChild = min(0, lane(record + half, h) + weight);
      set(draft + half, h, lane(draft + half, h) + asChild);
      set(draft, h, min(lane(draft, h), lane(record, h) + weight - asChild));
    }
  }
}

function priceOf(asParent: usize, weight: v128, asChild: v128): v128 {
  return i32x4.add(v128.load(asParent), i32x4.sub(weight, asChild));
}

function clearDraft(draft: usize, half: usize): void {
  for (let b = draft; b < draft + half; b += 16) {
    if (ASC_FEATURE_SIMD) {
      v128.store(b, i32x4.splat(NEVER));
      v128.store(b + half, i32x4.splat(0));
    } else {
      for (let h: u32 = 0; h < 4; h++) {
        set(b, h, NEVER);
        set(b + half, h, 0);
      }
    }
  }
}

/** All levels of a member are done with its first item. */
export function draftMembers(
  first: u32,
  end: u32,
  seedLow: u32,
  seedHigh: u32,
  firstPopulation: u32,
  step: u32,
  members: u32,
  nearMembers: u32,
  slots: u32,
  nearSlots: u32,
  quads: u32,
  levels: u32,
  unbounded: u32,
  nearCutoff: u32,
  farCutoff: u32,
  fallback: i32,
  degreeLaws: usize,
  records: usize,
  drafts: usize,
): void {
  useSeed(seedLow, seedHigh);
  const half: usize = 16 * quads;
  const last = (end + quads - 1) / quads;
  for (let renewed = (first + quads - 1) / quads; renewed < last;) {
    const population = renewed / slots;
    const firstSlot = renewed % slots;
    const count = min(LONGEST_RUN, min(last - renewed, slots - firstSlot));
    const own = drafts + 2 * half * population * slots;
    for (let slot = firstSlot; slot < firstSlot + count; slot++) {
      clearDraft(own + 2 * half * slot, half);
      set(own + 2 * half * slot, unbounded ? 0 : levels - 1, fallback);
    }
    const firstRecord = records + 2 * half * population * members;
    usePopulation(firstPopulation + population, firstRecord, quads, members, nearMembers, nearCutoff, farCutoff);
    startSlots(step, firstSlot, count, nearSlots, degreeLaws);
    for (let calls = nextBatch(); calls > 0; calls = nextBatch())
      for (let call: u32 = 0; call < calls; call++)
        addCall(own + 2 * half * (get(CALLS, call) >> CALL_BITS), call, half);
    renewed += count;
  }
}
