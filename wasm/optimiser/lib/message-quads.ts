// As lib/messages.ts, four depths at a time. Only code under ASC_FEATURE_SIMD may call these.
import { IMPOSSIBLE } from '../../lib/generated/constants';
import { at } from '../../lib/words';
import { BASE, BIAS, CEILING, CHEAPEST, LARGEST_GAIN, LOWEST_BASE, NO_PRICE, RUNNER_UP } from './messages';

function field(row: usize, quad: i32, start: i32): usize {
  return at(row, quad * 16 + start);
}

/** The least of four, in every lane. */
function leastOf(costs: v128): v128 {
  const pairs = i32x4.min_s(costs, i32x4.shuffle(costs, costs, 2, 3, 0, 1));
  return i32x4.min_s(pairs, i32x4.shuffle(pairs, pairs, 1, 0, 3, 2));
}

function parentCost(message: v128, noPrice: v128, nowhere: v128): v128 {
  const price = v128.and(message, noPrice);
  return v128.bitselect(nowhere, i32x4.add(price, i32x4.shr_u(message, 16)), i32x4.eq(price, noPrice));
}

function orphaned(row: usize, quad: i32, message: v128): v128 {
  return i32x4.add(v128.load(field(row, quad, BASE)), i32x4.shr_u(message, 16));
}

function attached(row: usize, quad: i32, message: v128, noPrice: v128, nowhere: v128): v128 {
  const first = v128.load(field(row, quad, CHEAPEST));
  const isFirst = i32x4.eq(parentCost(message, noPrice, nowhere), first);
  return i32x4.add(
    orphaned(row, quad, message),
    v128.bitselect(v128.load(field(row, quad, RUNNER_UP)), first, isFirst),
  );
}

function damped(old: v128, fresh: v128, noPrice: v128): v128 {
  const mean = i16x8.add(v128.and(old, fresh), i16x8.shr_u(v128.xor(old, fresh), 1));
  const jumps = v128.and(i16x8.eq(i16x8.max_u(old, fresh), noPrice), noPrice);
  return v128.bitselect(fresh, mean, jumps);
}

export function summarizeQuads(row: usize, incoming: usize, arcs: i32, depth: i32, quads: i32, rootWeight: i32): i32 {
  const nowhere = i32x4.splat(IMPOSSIBLE);
  const noPrice = i32x4.splat(NO_PRICE);
  const lowest = i32x4.splat(LOWEST_BASE);
  let least = i32x4.splat(CEILING);
  for (let quad = 0; quad < quads; quad++) {
    const tooDeep = i32x4.gt_s(i32x4(1, 2, 3, 4), i32x4.splat(depth - quad * 4));
    let base = v128.bitselect(nowhere, i32x4.shr_s(v128.load(field(row, quad, BIAS)), 8), tooDeep);
    let first = i32x4.replace_lane(nowhere, 0, quad == 0 ? rootWeight : IMPOSSIBLE);
    let second = nowhere;
    for (let arc = 0; arc < arcs; arc++) {
      const message = v128.load(at(incoming, (arc * quads + quad) * 4));
      const cost = parentCost(message, noPrice, nowhere);
      base = i32x4.max_s(lowest, i32x4.sub(base, i32x4.shr_u(message, 16)));
      second = i32x4.min_s(second, i32x4.max_s(first, cost));
      first = i32x4.min_s(first, cost);
    }
    v128.store(field(row, quad, BASE), base);
    v128.store(field(row, quad, CHEAPEST), first);
    v128.store(field(row, quad, RUNNER_UP), second);
    least = i32x4.min_s(least, i32x4.add(base, first));
  }
  return i32x4.extract_lane(leastOf(least), 0);
}

export function reinforceQuads(row: usize, quads: i32, least: i32, reinforcement: i32): i32 {
  let label = IMPOSSIBLE;
  for (let quad = quads - 1; quad >= 0; quad--) {
    const cost = i32x4.add(v128.load(field(row, quad, BASE)), v128.load(field(row, quad, CHEAPEST)));
    const excess = i32x4.min_s(i32x4.splat(0xffff), i32x4.sub(cost, i32x4.splat(least)));
    const added = i32x4.shr_u(i32x4.mul(excess, i32x4.splat(reinforcement)), 8);
    const bias = field(row, quad, BIAS);
    v128.store(bias, i32x4.min_s(i32x4.splat(IMPOSSIBLE), i32x4.add(v128.load(bias), added)));
    const cheapest = i32x4.bitmask(i32x4.eq(excess, i32x4.splat(0)));
    label = select(quad * 4 + ctz(cheapest) + 1, label, cheapest != 0);
  }
  return label;
}

export function sendQuads(row: usize, incoming: usize, outgoing: usize, quads: i32, weight: i32, absent: i32): void {
  const nowhere = i32x4.splat(IMPOSSIBLE);
  const noPrice = i32x4.splat(NO_PRICE);
  let unlinked = i32x4.splat(absent);
  for (let quad = 0; quad < quads; quad++)
    unlinked = i32x4.min_s(unlinked, attached(row, quad, v128.load(at(incoming, quad * 4)), noPrice, nowhere));
  const saved = i32x4.sub(leastOf(unlinked), i32x4.splat(weight));
  let before = nowhere;
  for (let quad = 0; quad < quads; quad++) {
    const message = v128.load(at(incoming, quad * 4));
    const here = attached(row, quad, message, noPrice, nowhere);
    const next = quad + 1 < quads ? orphaned(row, quad + 1, v128.load(at(incoming, quad * 4 + 4))) : nowhere;
    const below = i32x4.shuffle(orphaned(row, quad, message), next, 1, 2, 3, 4);
    const price = i32x4.min_s(noPrice, i32x4.sub(i32x4.shuffle(before, here, 3, 4, 5, 6), saved));
    const gain = i32x4.min_s(i32x4.splat(LARGEST_GAIN), i32x4.max_s(i32x4.splat(0), i32x4.sub(saved, below)));
    const address = at(outgoing, quad * 4);
    v128.store(address, damped(v128.load(address), v128.or(i32x4.shl(gain, 16), price), noPrice));
    before = here;
  }
}
