// Draws the neighbours of many members at once, so that Philox has long runs. A call gives four, all near or all far.
import { NEVER, STREAM_DEGREE, STREAM_NEIGHBOUR } from '../../lib/generated/constants';
import { LONGEST_RUN, philoxOfLists, philoxRun, WORDS_0, WORDS_1 } from '../../lib/philox';
import { ownData } from '../../lib/threads';
import { at, get, set } from '../../lib/words';
import { multiplyHigh } from './population';

/**
 * For each call of the latest batch: its member's slot above 14 bits of its own number, four addresses and four
 * weights.
 */
export const CALLS = ownData(4 * LONGEST_RUN);
export const RECORDS = ownData(16 * LONGEST_RUN);
/** NEVER in a lane that is not used. */
export const WEIGHTS = ownData(16 * LONGEST_RUN);
export const CALL_BITS: u32 = 14;

const STEPS = ownData(4 * LONGEST_RUN);
/** For each call: the neighbours that are still to come, times 4, plus its kind of edge. */
const KINDS = ownData(4 * LONGEST_RUN);
const NEAR_COUNTS = ownData(4 * LONGEST_RUN);
const FAR_COUNTS = ownData(4 * LONGEST_RUN);
/**
 * For edges to a near member, from near to far, and between far ones: the choices, their first address and the cutoff.
 */
const EDGES = ownData(48);

let trial: u32 = 0;
let recordBytes: u32 = 0;
let firstSlot: u32 = 0;
let endSlot: u32 = 0;
let firstFarSlot: u32 = 0;
let nextSlot: u32 = 0;
let nextCall: u32 = 0;

function poisson(degreeLaws: usize, law: u32, word: u32): u32 {
  const guide = at(degreeLaws, get(degreeLaws, law));
  let count = get(guide, word >> 24);
  while (word > get(guide, 256 + count)) count++;
  return count;
}

/** `records` is the population's first. */
export function usePopulation(
  population: u32,
  records: usize,
  quads: u32,
  members: u32,
  nearMembers: u32,
  nearCutoff: u32,
  farCutoff: u32,
): void {
  trial = population;
  recordBytes = 32 * quads;
  for (let kind: u32 = 0; kind < 3; kind++) {
    set(EDGES, 4 * kind, kind == 0 ? nearMembers : members - nearMembers);
    set(EDGES, 4 * kind + 1, u32(records) + (kind == 0 ? 0 : nearMembers * recordBytes));
    set(EDGES, 4 * kind + 2, 2 * (kind == 2 ? farCutoff : nearCutoff));
  }
}

/** Draws the degrees of up to LONGEST_RUN slots. */
export function startSlots(step: u32, first: u32, count: u32, nearSlots: u32, degreeLaws: usize): void {
  philoxRun(trial, step, STREAM_DEGREE, first, count);
  for (let i: u32 = 0; i < count; i++) {
    set(NEAR_COUNTS, i, poisson(degreeLaws, 0, get(WORDS_0, i)));
    set(FAR_COUNTS, i, poisson(degreeLaws, first + i < nearSlots ? 1 : 2, get(WORDS_1, i)));
  }
  if (get(STEPS, 0) != step) for (let call: u32 = 0; call < LONGEST_RUN; call++) set(STEPS, call, step);
  firstSlot = nextSlot = first;
  endSlot = first + count;
  firstFarSlot = nearSlots;
  nextCall = 0;
}

function listCalls(): u32 {
  let listed: u32 = 0;
  let slot = nextSlot;
  let call = nextCall;
  for (; slot < endSlot; slot++, call = 0) {
    const near = get(NEAR_COUNTS, slot - firstSlot);
    const nearCalls = (near + 3) >> 2;
    const last = 4 * nearCalls + get(FAR_COUNTS, slot - firstSlot);
    const farKind: u32 = slot < firstFarSlot ? 1 : 2;
    for (; 4 * call < last && listed < LONGEST_RUN; call++, listed++) {
      set(CALLS, listed, (slot << CALL_BITS) | call);
      set(KINDS, listed, select<u32>(4 * near, 4 * last + farKind, call < nearCalls) - 16 * call);
    }
    if (4 * call < last) break;
  }
  nextSlot = slot;
  nextCall = call;
  return listed;
}

function placeFour(call: u32, words: v128): void {
  const edge = EDGES + 16 * (get(KINDS, call) & 3);
  const choices = v128.load32_splat(edge);
  const front = i64x2.extmul_low_i32x4_u(words, choices);
  const back = i64x2.extmul_high_i32x4_u(words, choices);
  const offsets = i32x4.mul(v128.shuffle<u32>(front, back, 1, 3, 5, 7), i32x4.splat(recordBytes));
  v128.store(RECORDS + 16 * call, i32x4.add(offsets, v128.load32_splat(edge, 4)));
  const half = i32x4.shr_u(v128.and(choices, i32x4.neg(choices)), 1);
  const along = i32x4.add(v128.shuffle<u32>(front, back, 0, 2, 4, 6), half);
  const cutoff = v128.load32_splat(edge, 8);
  const low = i64x2.extmul_low_i32x4_u(along, cutoff);
  const doubled = v128.shuffle<u32>(low, i64x2.extmul_high_i32x4_u(along, cutoff), 1, 3, 5, 7);
  const weights = i32x4.shr_u(i32x4.add(doubled, i32x4.splat(1)), 1);
  const used = i32x4.gt_s(i32x4.splat(get(KINDS, call) >> 2), i32x4(0, 1, 2, 3));
  v128.store(WEIGHTS + 16 * call, v128.bitselect(weights, i32x4.splat(NEVER), used));
}

function placeOne(call: u32, k: u32): void {
  const edge = EDGES + 16 * (get(KINDS, call) & 3);
  const word = get(WORDS_0, k * LONGEST_RUN + call);
  const choices = get(edge, 0);
  const along = word * choices + ((choices & (0 - choices)) >> 1);
  set(RECORDS, 4 * call + k, get(edge, 1) + multiplyHigh(word, choices) * recordBytes);
  set(WEIGHTS, 4 * call + k, k < get(KINDS, call) >> 2 ? (multiplyHigh(along, get(edge, 2)) + 1) >> 1 : u32(NEVER));
}

/** Fills the lists with the next calls of the slots, and returns how many. A member may go on into the next batch. */
export function nextBatch(): u32 {
  const count = listCalls();
  philoxOfLists(trial, STEPS, STREAM_NEIGHBOUR, CALLS, count);
  for (let call: u32 = 0; call < count; call++) {
    if (ASC_FEATURE_SIMD) {
      let words = v128.load32_zero(at(WORDS_0, call));
      words = v128.load32_lane(at(WORDS_0, call + LONGEST_RUN), words, 1);
      words = v128.load32_lane(at(WORDS_0, call + 2 * LONGEST_RUN), words, 2);
      placeFour(call, v128.load32_lane(at(WORDS_0, call + 3 * LONGEST_RUN), words, 3));
    } else for (let k: u32 = 0; k < 4; k++) placeOne(call, k);
  }
  return count;
}
