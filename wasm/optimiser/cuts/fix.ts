// Fixing: drops the arcs that no tree worth finding has. An arc's surcharge is its reduced cost less the least that its
// head's vertex can pay, and a tree weighs at least the bound plus the surcharges of its arcs.
import { Doubles, Ints, lesser } from './lib/arrays';
import { nodeOf } from './lib/targets';

/**
 * A tree that has an arc also has a path from the source to it, and one on to a vertex that is worth joining. An arc
 * goes if their surcharges exceed `room`. Returns the number of passes.
 */
export function fixArcs(
  room: f64,
  n: i32,
  nodes: i32,
  cyclic: i32,
  starts: Ints,
  tails: Ints,
  costs: Doubles,
  shares: Doubles,
  reduced: Doubles,
  absent: Doubles,
  least: Doubles,
  fromSource: Doubles,
  toLeaf: Doubles,
): i32 {
  for (let node = 0; node < nodes; node++) {
    fromSource[node] = Infinity;
    toLeaf[node] = absent[node % n] > 0 ? 0 : Infinity;
  }
  fromSource[nodes] = 0;
  let passes = 0;
  // Layers are in order, so only arcs inside a layer call for more than one pass.
  for (let changed = true; changed && (passes == 0 || cyclic != 0); passes++) {
    changed = false;
    for (let node = 0; node < nodes; node++) {
      const base = least[node % n];
      let reach = fromSource[node];
      for (let arc = starts[node], end = starts[node + 1]; arc < end; arc++)
        reach = lesser(reach, fromSource[tails[arc]] + (reduced[arc] - base));
      if (reach == fromSource[node] || reach > room) continue;
      fromSource[node] = reach;
      changed = true;
    }
    for (let node = nodes - 1; node >= 0; node--) {
      const onward = toLeaf[node] - least[node % n];
      for (let arc = starts[node], end = starts[node + 1]; arc < end; arc++) {
        const reach = onward + reduced[arc];
        if (reach >= toLeaf[tails[arc]] || reach > room) continue;
        toLeaf[tails[arc]] = reach;
        changed = true;
      }
    }
  }

  let kept = 0;
  for (let node = 0, arc = 0; node < nodes; node++) {
    const onward = toLeaf[node] - least[node % n];
    for (const end = starts[node + 1]; arc < end; arc++) {
      if (!(fromSource[tails[arc]] + (onward + reduced[arc]) <= room)) continue;
      tails[kept] = tails[arc];
      costs[kept] = costs[arc];
      shares[kept] = shares[arc];
      reduced[kept++] = reduced[arc];
    }
    starts[node + 1] = kept;
  }
  return passes;
}

/** Drops the cuts that have had no multiplier for too long, and nodes with no arcs. Returns how many cuts are left. */
export function tidyCuts(
  cuts: i32,
  mostIdle: i32,
  starts: Ints,
  cutStarts: Ints,
  members: Ints,
  multipliers: Doubles,
  idle: Ints,
): i32 {
  let kept = 0;
  for (let cut = 0, first = 0; cut < cuts; cut++) {
    const end = cutStarts[cut + 1];
    const rounds = multipliers[cut] > 0 ? 0 : idle[cut] + 1;
    let next = cutStarts[kept];
    for (let at = first; at < end && rounds <= mostIdle; at++)
      if (starts[nodeOf(members[at])] < starts[nodeOf(members[at]) + 1]) members[next++] = members[at];
    first = end;
    if (next == cutStarts[kept]) continue;
    multipliers[kept] = multipliers[cut];
    idle[kept] = rounds;
    cutStarts[++kept] = next;
  }
  return kept;
}
