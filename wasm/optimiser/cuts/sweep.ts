// Finds good multipliers, by the proximal method on the linear program over a few active arcs. An arc's level is its
// last share less `rate` times its reduced cost, and its share is the positive part of that. A step changes one row's
// multiplier until the shares meet the row. These only steer: price.ts proves the bound from the multipliers.
import { Doubles, Ints, lesser, positivePart } from './lib/arrays';
import { endNodeOf, firstNodeOf, isInTarget, nodeOf, strideOf } from './lib/targets';

/** A step that overshoots its row by more than this share of the shortfall is shortened. */
const OVERSHOOT: f64 = 0.25;

/**
 * Lists the arcs that have a share, and at each node up to `mostNew` of the others: the cheapest, if they cost less
 * than `margin` above their vertex's price. Returns how many there are.
 */
export function activateArcs(
  n: i32,
  nodes: i32,
  mostNew: i32,
  margin: f64,
  starts: Ints,
  shares: Doubles,
  reduced: Doubles,
  prices: Doubles,
  least: Doubles,
  activeStarts: Ints,
  active: Ints,
  cheapest: Ints,
): i32 {
  let count = 0;
  for (let node = 0; node < nodes; activeStarts[++node] = count) {
    let limit = max(prices[node % n], least[node % n]) + margin;
    let found = 0;
    for (let arc = starts[node], end = starts[node + 1]; arc < end; arc++) {
      if (shares[arc] > 0) active[count++] = arc;
      else if (reduced[arc] < limit) {
        let place = found < mostNew ? found++ : found - 1;
        for (; place > 0 && reduced[cheapest[place - 1]] > reduced[arc]; place--) cheapest[place] = cheapest[place - 1];
        cheapest[place] = arc;
        if (found == mostNew) limit = reduced[cheapest[found - 1]];
      }
    }
    for (let place = 0; place < found; place++) active[count++] = cheapest[place];
  }
  return count;
}

export function loadActiveArcs(
  n: i32,
  nodes: i32,
  rate: f64,
  mostRise: f64,
  furtherRise: f64,
  tails: Ints,
  shares: Doubles,
  reduced: Doubles,
  prices: Doubles,
  activeStarts: Ints,
  active: Ints,
  activeTails: Ints,
  activeShares: Doubles,
  levels: Doubles,
): void {
  for (let node = 0; node < nodes; node++) {
    for (let at = activeStarts[node]; at < activeStarts[node + 1]; at++) {
      activeTails[at] = tails[active[at]];
      activeShares[at] = shares[active[at]];
      const rise = rate * (prices[node % n] - reduced[active[at]]);
      levels[at] = activeShares[at] + lesser(rise, mostRise + furtherRise * (rise - mostRise));
    }
  }
}

/** No fewer than `listRows` writes. */
export function mostRowEntries(nodes: i32, cuts: i32, activeStarts: Ints, cutStarts: Ints, members: Ints): f64 {
  let count: f64 = 2 * activeStarts[nodes];
  for (let at = 0; at < cutStarts[cuts]; at++)
    count += activeStarts[nodeOf(members[at]) + 1] - activeStarts[nodeOf(members[at])];
  return count;
}

/**
 * Each row gets two runs of active arcs: those that count for it, and those that count against it. A target's row says
 * that it is entered once. A cut's says that its other nodes are entered from outside as often as they lead to the
 * target.
 */
export function listRows(
  n: i32,
  nodes: i32,
  centreSize: i32,
  cuts: i32,
  activeStarts: Ints,
  activeTails: Ints,
  cutStarts: Ints,
  members: Ints,
  inCut: Ints,
  rowStarts: Ints,
  entries: Ints,
): i32 {
  let count = 0;
  let run = 0;
  for (let target = 0; target < n + centreSize; target++) {
    for (let node = firstNodeOf(target, n); node < endNodeOf(target, n, nodes); node += strideOf(target, n))
      for (let arc = activeStarts[node]; arc < activeStarts[node + 1]; arc++) entries[count++] = arc;
    rowStarts[++run] = count;
    rowStarts[++run] = count;
  }
  for (let cut = 0; cut < cuts; cut++) {
    const end = cutStarts[cut + 1];
    for (let at = cutStarts[cut]; at < end; at++) inCut[nodeOf(members[at])] = cut + 1;
    for (let against = 0; against < 2; against++) {
      for (let at = cutStarts[cut]; at < end; at++) {
        if (i32(isInTarget(members[at])) != against) continue;
        for (
          let arc = activeStarts[nodeOf(members[at])], last = activeStarts[nodeOf(members[at]) + 1];
          arc < last;
          arc++
        ) {
          entries[count] = arc;
          count += i32(i32(inCut[activeTails[arc]] == cut + 1) == against);
        }
      }
      rowStarts[++run] = count;
    }
  }
  return count;
}

let withShare = 0;

function sumOfShares(first: i32, end: i32, entries: Ints, levels: Doubles): f64 {
  let sum: f64 = 0;
  let count = 0;
  for (let at = first; at < end; at++) {
    const level = levels[entries[at]];
    sum += level + abs(level);
    count += i32(level > 0);
  }
  withShare += count;
  return sum / 2;
}

/** How far the levels can rise before an arc gets a share. */
function distanceToShare(first: i32, end: i32, entries: Ints, levels: Doubles): f64 {
  let distance: f64 = first < end ? Infinity : 0;
  for (let at = first; at < end; at++) distance = lesser(distance, -levels[entries[at]]);
  return distance;
}

/** Returns the new sum of the shares. */
function shift(first: i32, end: i32, entries: Ints, levels: Doubles, step: f64): f64 {
  let sum: f64 = 0;
  for (let at = first; at < end; at++) {
    const arc = entries[at];
    const level = levels[arc] + step;
    levels[arc] = level;
    sum += level + abs(level);
  }
  return sum / 2;
}

/** Newton's step on one row, kept within a range. Returns the step. */
function meetRow(row: i32, wanted: f64, lowest: f64, highest: f64, starts: Ints, entries: Ints, levels: Doubles): f64 {
  const first = starts[2 * row];
  const middle = starts[2 * row + 1];
  const end = starts[2 * row + 2];
  withShare = 0;
  const short = wanted - sumOfShares(first, middle, entries, levels) + sumOfShares(middle, end, entries, levels);
  const flat = withShare == 0 && short > 0 ? distanceToShare(first, middle, entries, levels) : 0;
  const step = lesser(highest, -lesser(-lowest, -flat - short / max(1, withShare)));
  if (step == 0) return 0;
  const after = wanted - shift(first, middle, entries, levels, step) + shift(middle, end, entries, levels, -step);
  if (after * short >= -OVERSHOOT * short * short) return step;
  const back = (step * after) / (short - after);
  shift(first, middle, entries, levels, back);
  shift(middle, end, entries, levels, -back);
  return step + back;
}

/** Goes through the rows in random orders, then stores the shares and makes the multipliers whole again. */
export function sweepRows(
  n: i32,
  centreSize: i32,
  cuts: i32,
  activeCount: i32,
  sweeps: i32,
  sweepsPerShare: i32,
  rate: f64,
  seed: u32,
  absent: Doubles,
  prices: Doubles,
  multipliers: Doubles,
  shares: Doubles,
  active: Ints,
  activeShares: Doubles,
  levels: Doubles,
  rowStarts: Ints,
  entries: Ints,
  order: Ints,
): void {
  const targets = n + centreSize;
  const rows = targets + cuts;
  for (let row = 0; row < rows; row++) order[row] = row;
  for (let sweep = 1; sweep <= sweeps; sweep++) {
    for (let turn = 0; turn < rows; turn++) {
      seed = seed * 1664525 + 1013904223;
      const pick = turn + i32((f64(seed) / 4294967296) * (rows - turn));
      const row = order[pick];
      order[pick] = order[turn];
      order[turn] = row;
      if (row < targets) {
        const highest = row < n ? rate * (absent[row] - prices[row]) : Infinity;
        prices[row] += meetRow(row, 1, -Infinity, highest, rowStarts, entries, levels) / rate;
      } else {
        const scaled = rate * multipliers[row - targets];
        multipliers[row - targets] = (scaled + meetRow(row, 0, -scaled, Infinity, rowStarts, entries, levels)) / rate;
      }
    }
    for (let arc = 0; arc < activeCount && sweep % sweepsPerShare == 0; arc++) {
      const share = positivePart(levels[arc]);
      levels[arc] += share - activeShares[arc];
      activeShares[arc] = share;
    }
  }
  for (let arc = 0; arc < activeCount; arc++) shares[active[arc]] = activeShares[arc];
  for (let target = 0; target < targets; target++) prices[target] = floor(prices[target] + 0.5);
  for (let cut = 0; cut < cuts; cut++) multipliers[cut] = floor(positivePart(multipliers[cut]) + 0.5);
}
