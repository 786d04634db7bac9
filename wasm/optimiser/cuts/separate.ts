// Finds cuts that the shares of the active arcs violate, by a maximum flow from the source to each target. Any set of
// nodes gives a true cut, so nothing here can make a bound wrong.
import { Doubles, Ints, lesser } from './lib/arrays';
import { endNodeOf, firstNodeOf, strideOf } from './lib/targets';

/** Far less than a browser's stack holds. */
const DEEPEST_SEARCH = 2000;

// The state of the flow under way, which would otherwise be passed down every call.
let source = 0;
let inStarts = changetype<Ints>(0);
let tailOf = changetype<Ints>(0);
let outEnds = changetype<Ints>(0);
let outArcs = changetype<Ints>(0);
let headOf = changetype<Ints>(0);
let capacity = changetype<Doubles>(0);
let flow = changetype<Doubles>(0);
let seen = changetype<Ints>(0);
let used = changetype<Ints>(0);
let usedCount = 0;
let stamp = 0;
let extra: f64 = 0;
let negligible: f64 = 0;
let steps: f64 = 0;

/**
 * Brings up to `wanted` more flow from the source to a node, and returns how much. A node that falls short stays seen.
 */
function pull(node: i32, wanted: f64, depth: i32): f64 {
  if (node == source) return wanted;
  seen[node] = stamp;
  if (depth > DEEPEST_SEARCH) return 0;
  let missing = wanted;
  let arc = inStarts[node];
  for (const end = inStarts[node + 1]; arc < end && missing > 0; arc++) {
    const spare = capacity[arc] + extra - abs(flow[arc]);
    if (spare <= negligible || seen[tailOf[arc]] == stamp) continue;
    const gained = pull(tailOf[arc], lesser(spare, missing), depth + 1);
    if (gained == 0) continue;
    if (flow[arc] == 0) used[usedCount++] = arc;
    flow[arc] += gained;
    missing -= gained;
  }
  let at = node == 0 ? 0 : outEnds[node - 1];
  steps += 8 + arc - inStarts[node] - at;
  for (const end = outEnds[node]; at < end && missing > 0; at++) {
    const back = outArcs[at];
    if (flow[back] <= negligible || seen[headOf[back]] == stamp) continue;
    // Half of a negligible flow stays, so that the arc is not listed as used twice.
    const gained = pull(headOf[back], lesser(flow[back] - negligible / 2, missing), depth + 1);
    flow[back] -= gained;
    missing -= gained;
  }
  steps += at;
  if (missing <= 0) seen[node] = 0;
  return wanted - missing;
}

/** Returns what is still missing. The nodes that can then send more to the target are those seen last. */
function fill(first: i32, end: i32, stride: i32, wanted: f64): f64 {
  let missing = wanted;
  for (let before: f64 = Infinity; missing < before && missing > 0;) {
    before = missing;
    stamp++;
    for (let node = first; node < end; node += stride) seen[node] = stamp;
    for (let node = first; node < end && missing > 0; node += stride) missing -= pull(node, missing, 0);
  }
  return missing;
}

function listOutArcs(nodes: i32): void {
  for (let arc = 0; arc < inStarts[nodes]; arc++) outEnds[tailOf[arc] + 1] += 1;
  for (let node = 0; node < nodes; node++) outEnds[node + 1] += outEnds[node];
  for (let node = 0; node < nodes; node++) {
    for (let arc = inStarts[node]; arc < inStarts[node + 1]; arc++) {
      headOf[arc] = node;
      outArcs[outEnds[tailOf[arc]]] = arc;
      outEnds[tailOf[arc]] += 1;
    }
  }
}

/** The steps that the last `separateCuts` took. */
export function separationSteps(): f64 {
  return steps;
}

/**
 * Adds a cut for each target whose flow falls short by `violation`, from `firstTarget` on, while there is room. Every
 * arc carries `creep` more than its share, which favours cuts with few arcs. Returns the new number of cuts.
 */
export function separateCuts(
  n: i32,
  nodes: i32,
  centreSize: i32,
  cuts: i32,
  mostMembers: i32,
  firstTarget: i32,
  violation: f64,
  creep: f64,
  absent: Doubles,
  activeStarts: Ints,
  activeTails: Ints,
  activeShares: Doubles,
  cutStarts: Ints,
  members: Ints,
  multipliers: Doubles,
  idle: Ints,
  heads: Ints,
  leavingEnds: Ints,
  leaving: Ints,
  flows: Doubles,
  carrying: Ints,
  visits: Ints,
): i32 {
  source = nodes;
  inStarts = activeStarts;
  tailOf = activeTails;
  capacity = activeShares;
  headOf = heads;
  outEnds = leavingEnds;
  outArcs = leaving;
  flow = flows;
  used = carrying;
  seen = visits;
  stamp = 0;
  steps = 0;
  listOutArcs(nodes);

  const targets = n + centreSize;
  for (let turn = 0; turn < targets && cutStarts[cuts] + nodes <= mostMembers; turn++) {
    const target = (firstTarget + turn) % targets;
    if (target < n && absent[target] == 0) continue;
    const first = firstNodeOf(target, n);
    const end = endNodeOf(target, n, nodes);
    const stride = strideOf(target, n);
    let missing = -violation;
    for (let node = first; node < end; node += stride)
      for (let arc = inStarts[node]; arc < inStarts[node + 1]; arc++) missing += capacity[arc];
    // Most targets are filled by the wide arcs alone, in far fewer paths.
    for (let fine = 0; fine < 2; fine++) {
      extra = creep;
      negligible = fine ? creep / 2 : 2 * creep;
      missing = fill(first, end, stride, missing);
    }
    for (; usedCount > 0; usedCount--) flow[used[usedCount - 1]] = 0;
    if (missing <= 0) continue;

    let next = cutStarts[cuts];
    for (let node = 0, targetNode = first; node < nodes; node++) {
      const inTarget = node == targetNode && node < end;
      if (inTarget) targetNode += stride;
      if (seen[node] == stamp) members[next++] = 2 * node + i32(inTarget);
    }
    steps += nodes / 2;
    multipliers[cuts] = 0;
    idle[cuts] = 0;
    cutStarts[++cuts] = next;
  }
  return cuts;
}
