// The proof of the cut bound. Costs and multipliers are whole numbers, so no sum below 2^53 is rounded.
import { Doubles, Ints, lesser } from './lib/arrays';
import { isInTarget, nodeOf } from './lib/targets';

const LARGEST_EXACT: f64 = 9007199254740992;

/** True if going through the arcs into a cut is less work than going through pairs of nodes in adjacent layers. */
function isSparse(n: i32, first: i32, end: i32, members: Ints, starts: Ints): bool {
  let arcs: f64 = 0;
  for (let at = first; at < end; at++) arcs += starts[nodeOf(members[at]) + 1] - starts[nodeOf(members[at])];
  const layers = 1 + (nodeOf(members[end - 1]) - nodeOf(members[first])) / n;
  return arcs * layers < 2 * f64(end - first) * f64(end - first);
}

/**
 * Gives each arc its cost, less the multiplier of each cut that its head lies in outside the target, plus that of each
 * cut that holds both its ends. Returns the steps taken. `marks`, `loads`, `inside` and `listEnds` start as zeros.
 */
export function reduceCosts(
  n: i32,
  nodes: i32,
  cuts: i32,
  starts: Ints,
  tails: Ints,
  costs: Doubles,
  cutStarts: Ints,
  members: Ints,
  multipliers: Doubles,
  reduced: Doubles,
  marks: Ints,
  loads: Doubles,
  inside: Doubles,
  listEnds: Ints,
  lists: Ints,
  cursors: Ints,
): f64 {
  let steps: f64 = starts[nodes];
  for (let arc = 0; arc < starts[nodes]; arc++) reduced[arc] = costs[arc];
  for (let cut = 0; cut < cuts; cut++) {
    const multiplier = multipliers[cut];
    const first = cutStarts[cut];
    const end = cutStarts[cut + 1];
    cursors[cut] = -1;
    if (multiplier == 0) continue;
    for (let at = first; at < end; at++) {
      marks[nodeOf(members[at])] = cut + 1;
      if (!isInTarget(members[at])) loads[nodeOf(members[at])] += multiplier;
    }
    if (!isSparse(n, first, end, members, starts)) {
      cursors[cut] = first;
      for (let at = first; at < end; at++) listEnds[nodeOf(members[at]) + 1] += 1;
      continue;
    }
    for (let at = first; at < end; at++) {
      const node = nodeOf(members[at]);
      steps += starts[node + 1] - starts[node];
      for (let arc = starts[node], last = starts[node + 1]; arc < last; arc++)
        reduced[arc] += multiplier * f64(i32(marks[tails[arc]] == cut + 1));
    }
  }

  for (let node = 0; node < nodes; node++) listEnds[node + 1] += listEnds[node];
  for (let cut = 0; cut < cuts; cut++) {
    for (let at = cutStarts[cut]; cursors[cut] >= 0 && at < cutStarts[cut + 1]; at++) {
      const node = nodeOf(members[at]);
      lists[listEnds[node]] = cut;
      listEnds[node] += 1;
    }
  }
  for (let node = 0, listed = 0; node < nodes; listed = listEnds[node++]) {
    let lowest = nodes;
    let highest = -1;
    for (let arc = starts[node]; listed < listEnds[node] && arc < starts[node + 1]; arc++) {
      inside[tails[arc]] = 0;
      lowest = min(lowest, tails[arc]);
      if (tails[arc] < nodes) highest = max(highest, tails[arc]);
    }
    for (let entry = listed; entry < listEnds[node] && highest >= 0; entry++) {
      const cut = lists[entry];
      const multiplier = multipliers[cut];
      const end = cutStarts[cut + 1];
      // Tails lie in about the same range as those of the node before.
      let at = cursors[cut];
      while (at > cutStarts[cut] && nodeOf(members[at - 1]) >= lowest) at--;
      while (at < end && nodeOf(members[at]) < lowest) at++;
      cursors[cut] = at;
      for (; at < end && nodeOf(members[at]) <= highest; at++) inside[nodeOf(members[at])] += multiplier;
      steps += 8 + at - cursors[cut];
    }
    const isListed = f64(i32(listed < listEnds[node]));
    for (let arc = starts[node]; arc < starts[node + 1]; arc++)
      reduced[arc] += isListed * inside[tails[arc]] - loads[node];
  }
  return steps;
}

/**
 * Takes the centre's prices off the arcs into its layers, and finds the least that each vertex can then pay.
 * Returns the bound, or −Infinity if a sum may have been rounded.
 */
export function sumCutBound(
  n: i32,
  nodes: i32,
  centreSize: i32,
  cuts: i32,
  starts: Ints,
  absent: Doubles,
  prices: Doubles,
  multipliers: Doubles,
  reduced: Doubles,
  least: Doubles,
): f64 {
  let bound: f64 = 0;
  let magnitude: f64 = 0;
  for (let cut = 0; cut < cuts; cut++) magnitude += 2 * multipliers[cut];
  for (let layer = 0; layer < centreSize; layer++) {
    for (let arc = starts[layer * n]; arc < starts[layer * n + n]; arc++) reduced[arc] -= prices[n + layer];
    bound += prices[n + layer];
    magnitude += abs(prices[n + layer]);
  }
  for (let v = 0; v < n; v++) {
    let cheapest = absent[v];
    for (let node = v; node < nodes; node += n)
      for (let arc = starts[node], end = starts[node + 1]; arc < end; arc++) cheapest = lesser(cheapest, reduced[arc]);
    if (cheapest == Infinity) return Infinity;
    least[v] = cheapest;
    bound += cheapest;
    magnitude += abs(cheapest);
  }
  // The other half is room for an arc's own cost.
  return magnitude < LARGEST_EXACT / 2 ? bound : -Infinity;
}
