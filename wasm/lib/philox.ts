// Philox4x32-10. Counters are (trial, major, stream, minor). Calls come in runs, so that four share each instruction.
import { MULTIPLIER_0, MULTIPLIER_1 } from './generated/constants';
import { ownData } from './threads';
import { at, get } from './words';

export const LONGEST_RUN: u32 = 512;
/** The output of the latest run: an array for each of the four words. */
export const WORDS_0 = ownData(16 * LONGEST_RUN);
export const WORDS_1 = WORDS_0 + 4 * LONGEST_RUN;
export const WORDS_2 = WORDS_0 + 8 * LONGEST_RUN;
export const WORDS_3 = WORDS_0 + 12 * LONGEST_RUN;

const KEY_STEP_0: u32 = 0x9e3779b9;
const KEY_STEP_1: u32 = 0xbb67ae85;
/** For each round, its two keys, each in all four lanes; then the two multipliers. */
const CONSTANTS = ownData(32 * 11);

let seed0: u32 = 0;
let seed1: u32 = 0;

/** Sets the key of all later calls. */
export function useSeed(seedLow: u32, seedHigh: u32): void {
  seed0 = seedLow;
  seed1 = seedHigh;
  if (ASC_FEATURE_SIMD) {
    for (let round: u32 = 0; round < 10; round++) {
      v128.store(CONSTANTS + 32 * round, i32x4.splat(seedLow + round * KEY_STEP_0));
      v128.store(CONSTANTS + 32 * round, i32x4.splat(seedHigh + round * KEY_STEP_1), 16);
    }
    v128.store(CONSTANTS + 320, i32x4.splat(MULTIPLIER_0));
    v128.store(CONSTANTS + 336, i32x4.splat(MULTIPLIER_1));
  }
}

function oneCall(x0: u32, x1: u32, x2: u32, x3: u32, call: u32): void {
  for (let round: u32 = 0; round < 10; round++) {
    const first = u64(x0) * MULTIPLIER_0;
    const second = u64(x2) * MULTIPLIER_1;
    x0 = u32(second >> 32) ^ x1 ^ (seed0 + round * KEY_STEP_0);
    x1 = u32(second);
    x2 = u32(first >> 32) ^ x3 ^ (seed1 + round * KEY_STEP_1);
    x3 = u32(first);
  }
  store<u32>(at(WORDS_0, call), x0);
  store<u32>(at(WORDS_1, call), x1);
  store<u32>(at(WORDS_2, call), x2);
  store<u32>(at(WORDS_3, call), x3);
}

/** The high words of four products. */
export function highWords(x: v128, multiplier: v128): v128 {
  return v128.shuffle<u32>(
    i64x2.extmul_low_i32x4_u(x, multiplier),
    i64x2.extmul_high_i32x4_u(x, multiplier),
    1,
    3,
    5,
    7,
  );
}

/** Two sets of four, because one alone would wait on its own multiplies. It goes on from `round`. */
function eightCalls(
  round: u32,
  x0: v128,
  x1: v128,
  x2: v128,
  x3: v128,
  y0: v128,
  y1: v128,
  y2: v128,
  y3: v128,
  call: u32,
): void {
  const end = CONSTANTS + 320;
  const multiplier0 = v128.load(end);
  const multiplier1 = v128.load(end, 16);
  let keys = CONSTANTS + 32 * round;
  do {
    const nextX2 = v128.xor(highWords(x0, multiplier0), v128.xor(x3, v128.load(keys, 16)));
    x3 = i32x4.mul(x0, multiplier0);
    x0 = v128.xor(highWords(x2, multiplier1), v128.xor(x1, v128.load(keys)));
    x1 = i32x4.mul(x2, multiplier1);
    x2 = nextX2;
    const nextY2 = v128.xor(highWords(y0, multiplier0), v128.xor(y3, v128.load(keys, 16)));
    y3 = i32x4.mul(y0, multiplier0);
    y0 = v128.xor(highWords(y2, multiplier1), v128.xor(y1, v128.load(keys)));
    y1 = i32x4.mul(y2, multiplier1);
    y2 = nextY2;
    keys += 32;
  } while (keys != end);
  const words = at(WORDS_0, call);
  storeEight(words, x0, y0);
  storeEight(words + 4 * LONGEST_RUN, x1, y1);
  storeEight(words + 8 * LONGEST_RUN, x2, y2);
  storeEight(words + 12 * LONGEST_RUN, x3, y3);
}

function storeEight(address: usize, first: v128, second: v128): void {
  v128.store(address, first);
  v128.store(address, second, 16);
}

/** Up to LONGEST_RUN calls, on the minors from `firstMinor` up. */
export function philoxRun(trial: u32, major: u32, stream: u32, firstMinor: u32, count: u32): void {
  if (ASC_FEATURE_SIMD) {
    // Only the minor varies, so four of the first three rounds' six products are the same for all calls.
    const ofTrial = u64(trial) * MULTIPLIER_0;
    const ofStream = u64(stream) * MULTIPLIER_1;
    const second = u64(u32(ofStream >> 32) ^ major ^ seed0) * MULTIPLIER_0;
    const third = u64(u32(second >> 32) ^ u32(ofTrial) ^ (seed1 + KEY_STEP_1)) * MULTIPLIER_1;
    const ontoMinor = i32x4.splat(u32(ofTrial >> 32) ^ seed1);
    const ontoSecond = i32x4.splat(u32(ofStream) ^ (seed0 + KEY_STEP_0));
    const onto0 = i32x4.splat(u32(third >> 32) ^ (seed0 + 2 * KEY_STEP_0));
    const word1 = i32x4.splat(u32(third));
    const onto2 = i32x4.splat(u32(second) ^ (seed1 + 2 * KEY_STEP_1));
    const multiplier0 = v128.load(CONSTANTS + 320);
    const multiplier1 = v128.load(CONSTANTS + 336);
    const fours = i32x4.splat(4);
    let minors = i32x4.add(i32x4.splat(firstMinor), i32x4(0, 1, 2, 3));
    for (let call: u32 = 0; call < count; call += 8) {
      const x = v128.xor(minors, ontoMinor);
      const y = v128.xor((minors = i32x4.add(minors, fours)), ontoMinor);
      minors = i32x4.add(minors, fours);
      const nextX = v128.xor(highWords(x, multiplier1), ontoSecond);
      const nextY = v128.xor(highWords(y, multiplier1), ontoSecond);
      inline.always(
        eightCalls(
          3,
          v128.xor(i32x4.mul(x, multiplier1), onto0),
          word1,
          v128.xor(highWords(nextX, multiplier0), onto2),
          i32x4.mul(nextX, multiplier0),
          v128.xor(i32x4.mul(y, multiplier1), onto0),
          word1,
          v128.xor(highWords(nextY, multiplier0), onto2),
          i32x4.mul(nextY, multiplier0),
          call,
        ),
      );
    }
  } else {
    for (let call: u32 = 0; call < count; call++) oneCall(trial, major, stream, firstMinor + call, call);
  }
}

/** Up to LONGEST_RUN calls, on listed majors and minors. */
export function philoxOfLists(trial: u32, majors: usize, stream: u32, minors: usize, count: u32): void {
  if (ASC_FEATURE_SIMD) {
    // The first round's two products are the same for all calls.
    const ofTrial = u64(trial) * MULTIPLIER_0;
    const ofStream = u64(stream) * MULTIPLIER_1;
    const ontoMajor = i32x4.splat(u32(ofStream >> 32) ^ seed0);
    const ontoMinor = i32x4.splat(u32(ofTrial >> 32) ^ seed1);
    const word1 = i32x4.splat(u32(ofStream));
    const word3 = i32x4.splat(u32(ofTrial));
    for (let call: u32 = 0; call < count; call += 8) {
      const x0 = v128.xor(v128.load(at(majors, call)), ontoMajor);
      const y0 = v128.xor(v128.load(at(majors, call), 16), ontoMajor);
      const x2 = v128.xor(v128.load(at(minors, call)), ontoMinor);
      const y2 = v128.xor(v128.load(at(minors, call), 16), ontoMinor);
      inline.always(eightCalls(1, x0, word1, x2, word3, y0, word1, y2, word3, call));
    }
  } else {
    for (let call: u32 = 0; call < count; call++) oneCall(trial, get(majors, call), stream, get(minors, call), call);
  }
}

/** floor(bound × (high × 2^32 + low) / 2^64) */
export function uniformBelow(high: u32, low: u32, bound: u32): u32 {
  return u32((u64(high) * bound + ((u64(low) * bound) >> 32)) >> 32);
}
