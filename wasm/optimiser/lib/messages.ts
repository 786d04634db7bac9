// Max-sum's arithmetic, one depth at a time. lib/message-quads.ts does the same four at a time.
import { IMPOSSIBLE } from '../../lib/generated/constants';
import { at, set } from '../../lib/words';
import { int } from './search';

export const NO_PRICE: i32 = 0xffff;
export const LARGEST_GAIN: i32 = 0xfffe;
export const LOWEST_BASE: i32 = -0x4000000;
export const CEILING: i32 = IMPOSSIBLE / 4;

// Where the fields of a summary start, in words.
export const BIAS = 0;
export const BASE = 4;
export const CHEAPEST = 8;
export const RUNNER_UP = 12;

/** A summary as seen from one depth, counted from 0. */
export function laneOf(row: usize, d: i32): usize {
  return at(row, (d >> 2) * 16 + (d & 3));
}

export function reinforced(bias: i32, excess: i32, reinforcement: i32): i32 {
  return min(IMPOSSIBLE, bias + ((min(0xffff, excess) * reinforcement) >>> 8));
}

function parentCost(message: i32): i32 {
  return (message & NO_PRICE) == NO_PRICE ? IMPOSSIBLE : (message & NO_PRICE) + (message >>> 16);
}

function attached(lane: usize, message: i32): i32 {
  const parent = int(lane, parentCost(message) == int(lane, CHEAPEST) ? RUNNER_UP : CHEAPEST);
  return int(lane, BASE) + (message >>> 16) + parent;
}

function damped(old: i32, fresh: i32): i32 {
  const mean = (old & fresh) + (((old ^ fresh) & 0xfffefffe) >>> 1);
  const jumps = (old & NO_PRICE) == NO_PRICE || (fresh & NO_PRICE) == NO_PRICE;
  return jumps ? (mean & ~NO_PRICE) | (fresh & NO_PRICE) : mean;
}

/** Fills in a vertex's summaries from its messages, and returns its least cost at any depth. */
export function summarize(row: usize, incoming: usize, arcs: i32, depth: i32, quads: i32, rootWeight: i32): i32 {
  let least = CEILING;
  for (let d = 0; d < quads * 4; d++) {
    const lane = laneOf(row, d);
    let base = d < depth ? int(lane, BIAS) >> 8 : IMPOSSIBLE;
    let first = d == 0 ? rootWeight : IMPOSSIBLE;
    let second = IMPOSSIBLE;
    for (let arc = 0; arc < arcs; arc++) {
      const message = int(incoming, arc * quads * 4 + d);
      base = max(LOWEST_BASE, base - (message >>> 16));
      second = min(second, max(first, parentCost(message)));
      first = min(first, parentCost(message));
    }
    set(lane, BASE, base);
    set(lane, CHEAPEST, first);
    set(lane, RUNNER_UP, second);
    least = min(least, base + first);
  }
  return least;
}

/** Returns the first depth that costs `least`, counted from 1, or IMPOSSIBLE. */
export function reinforce(row: usize, quads: i32, least: i32, reinforcement: i32): i32 {
  let label = IMPOSSIBLE;
  for (let d = quads * 4 - 1; d >= 0; d--) {
    const lane = laneOf(row, d);
    const excess = int(lane, BASE) + int(lane, CHEAPEST) - least;
    set(lane, BIAS, reinforced(int(lane, BIAS), excess, reinforcement));
    if (excess == 0) label = d + 1;
  }
  return label;
}

export function send(row: usize, incoming: usize, outgoing: usize, quads: i32, weight: i32, absent: i32): void {
  let unlinked = absent;
  for (let d = 0; d < quads * 4; d++) unlinked = min(unlinked, attached(laneOf(row, d), int(incoming, d)));
  for (let d = 0; d < quads * 4; d++) {
    const above = d == 0 ? IMPOSSIBLE : attached(laneOf(row, d - 1), int(incoming, d - 1));
    const below = d + 1 == quads * 4 ? IMPOSSIBLE : int(laneOf(row, d + 1), BASE) + (int(incoming, d + 1) >>> 16);
    const gain = max(0, min(LARGEST_GAIN, unlinked - weight - below));
    set(outgoing, d, damped(int(outgoing, d), (gain << 16) | min(NO_PRICE, above + weight - unlinked)));
  }
}
