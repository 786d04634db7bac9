// As shaders/lib/tally.wgsl. A thread gathers weights, and then hands their sum to one tally.
import { TALLY_COUNT, TALLY_FRACTION_BITS, TALLY_WORDS } from './generated/constants';
import { addShared, ownData } from './threads';
import { PARTS, toParts, toWeights, VALUES } from './weights';
import { at, getFloat } from './words';

/** Room for a block's keys, and for one more run of offers. */
export const KEYS = ownData(4 * 4096);
/** For each word of a tally, a signed 64-bit sum. Carries wait until it is handed in. */
const GATHERED = ownData(8 * TALLY_WORDS);
const PART_COUNT: u32 = 4;

function gatherWord(word: u32, amount: i64): void {
  store<i64>(GATHERED + 8 * word, load<i64>(GATHERED + 8 * word) + amount);
}

/** Any whole multiple of a tally's unit, of either sign. */
function gather(value: f64): void {
  if (value == 0) return;
  const bits = reinterpret<u64>(value);
  const exponent = i32((bits >> 52) & 0x7ff) - 1075 + i32(TALLY_FRACTION_BITS);
  const digits = ((bits & 0xfffffffffffff) | 0x10000000000000) >> max(0, -exponent);
  const place = u32(max(0, exponent));
  const sign: i64 = value < 0 ? -1 : 1;
  const above = digits >> (32 - (place & 31));
  gatherWord(place >> 5, sign * u32(digits << (place & 31)));
  gatherWord((place >> 5) + 1, sign * u32(above));
  gatherWord((place >> 5) + 2, sign * i64(above >> 32));
}

/** Weighs the draws in VALUES, and gathers the weights. */
export function gatherDraws(count: u32, law: u32, isLazy: bool): void {
  // Without SIMD the sum would be a silent zero.
  if (!ASC_FEATURE_SIMD) unreachable();
  toWeights(count, law, isLazy);
  if (toParts(count)) for (let part: u32 = 0; part < PART_COUNT; part++) gather(getFloat(PARTS, part));
  else for (let index: u32 = 0; index < count; index++) gather(getFloat(VALUES, index));
  gatherWord(TALLY_COUNT, count);
}

export function handIn(tallies: usize, index: u32): void {
  const tally = at(tallies, TALLY_WORDS * index);
  let carry: i64 = 0;
  for (let word: u32 = 0; word < TALLY_WORDS; word++) {
    const sum = load<i64>(GATHERED + 8 * word) + carry;
    store<i64>(GATHERED + 8 * word, 0);
    const amount = u32(sum);
    carry = sum >> 32;
    if (amount != 0) carry += i64(addShared(tally, word, amount) + amount < amount);
  }
}
