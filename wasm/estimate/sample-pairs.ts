import { BINS, STREAM_PAIR } from '../lib/generated/constants';
import { LONGEST_RUN, philoxRun, useSeed, WORDS_0, WORDS_1, WORDS_2, WORDS_3 } from '../lib/philox';
import { add, get } from '../lib/words';
import { lane, leastLane, multiplyHigh } from './lib/population';

/** The last lane reads past B into A, and adds a NEVER to it. */
function heaviestUsed(one: usize, other: usize, half: usize): u32 {
  if (ASC_FEATURE_SIMD) {
    let least = i32x4.splat(0);
    for (let b: usize = 0; b < half; b += 16) {
      least = i32x4.min_s(least, i32x4.add(v128.load(one + b, 4), v128.load(other + half + b)));
      least = i32x4.min_s(least, i32x4.add(v128.load(other + b, 4), v128.load(one + half + b)));
    }
    return -leastLane(least);
  }
  let least = 0;
  for (let h: u32 = 0; h < u32(half) >> 2; h++)
    least = min(least, min(lane(one, h + 1) + lane(other + half, h), lane(other, h + 1) + lane(one + half, h)));
  return -least;
}

function countPair(one: usize, other: usize, half: usize, histogram: usize, shift: u32): void {
  const heaviest = heaviestUsed(one, other, half);
  add(histogram, min(BINS - 1, heaviest >> shift), u32(heaviest > 0));
}

export function samplePairs(
  first: u32,
  end: u32,
  seedLow: u32,
  seedHigh: u32,
  firstPopulation: u32,
  step: u32,
  members: u32,
  nearMembers: u32,
  quads: u32,
  pairs: u32,
  nearShift: u32,
  farShift: u32,
  records: usize,
  bins: usize,
): void {
  useSeed(seedLow, seedHigh);
  const half: usize = 16 * quads;
  for (let item = first; item < end;) {
    const population = item / pairs;
    const count = min(LONGEST_RUN, min(end - item, pairs - (item % pairs)));
    const nears = records + 2 * half * population * members;
    const fars = nears + 2 * half * nearMembers;
    const own = bins + 16 * BINS * population;
    philoxRun(firstPopulation + population, step, STREAM_PAIR, item % pairs, count);
    for (let i: u32 = 0; i < count; i++) {
      const near = nears + 2 * half * multiplyHigh(get(WORDS_0, i), nearMembers);
      const far = fars + 2 * half * multiplyHigh(get(WORDS_2, i), members - nearMembers);
      countPair(near, nears + 2 * half * multiplyHigh(get(WORDS_1, i), nearMembers), half, own + 4 * BINS, nearShift);
      countPair(near, far, half, own + 8 * BINS, nearShift);
      const otherFar = fars + 2 * half * multiplyHigh(get(WORDS_3, i), members - nearMembers);
      countPair(far, otherFar, half, own + 12 * BINS, farShift);
    }
    item += count;
  }
}
