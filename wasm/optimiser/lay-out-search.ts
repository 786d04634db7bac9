// Host work: lays out the candidate edges as in shaders/optimiser/lib/search.wgsl.
import { ARC_BITS, IMPOSSIBLE } from '../lib/generated/constants';
import { add, countsToStarts, get, getFloat, set } from '../lib/words';
import { ABSENT_COST, END_ARC, FIRST_ARC, HEAD, int, REVERSE, ROOT_WEIGHT, WEIGHT } from './lib/search';

const LARGEST_WEIGHT: f64 = IMPOSSIBLE / 16;
/** Vertices with more arcs than this are not told apart when they are sorted. */
const MOST_SORTED_ARCS: u32 = 63;

function noisyInteger(weight: usize, edge: u32, common: f64, quantum: f64, attempt: u32, noiseBits: u32): u32 {
  const noise = (((edge + 1) * 0x9e3779b1) ^ (edge >> 3)) * (2 * attempt + 0x85ebca6b);
  return (
    u32(i32(min(LARGEST_WEIGHT, Math.round((getFloat(weight, edge) - common) / quantum)))) + (noise >> (32 - noiseBits))
  );
}

/**
 * Takes the edges at the two roots out of `candidates`, and notes each vertex's lightest one + 1 in `toRoot`.
 * Counts each vertex's other candidates, and those that lead to a smaller number. Returns how many there are.
 */
export function countCandidates(
  edges: u32,
  oneRoot: u32,
  otherRoot: u32,
  low: usize,
  high: usize,
  candidates: usize,
  toRoot: usize,
  degrees: usize,
  earlierEnds: usize,
): u32 {
  let count: u32 = 0;
  for (let edge: u32 = 0; edge < edges; edge++) {
    const u = get(low, edge);
    const v = get(high, edge);
    const other = u == oneRoot || u == otherRoot ? v : u;
    if (other == v || v == oneRoot || v == otherRoot) {
      store<u8>(candidates + edge, 0);
      if (get(toRoot, other) == 0) set(toRoot, other, edge + 1);
    }
    const used: u32 = load<u8>(candidates + edge);
    add(degrees, u, used);
    add(degrees, v, used);
    add(earlierEnds, v, used);
    count += used;
  }
  return count;
}

/** Each vertex in turn takes the first colour that no earlier neighbour has. Returns how many colours there are. */
export function colourVertices(
  n: u32,
  edges: u32,
  low: usize,
  high: usize,
  candidates: usize,
  earlierEnds: usize,
  earlier: usize,
  blockedFor: usize,
  colours: usize,
): u32 {
  countsToStarts(earlierEnds, n);
  for (let edge: u32 = 0; edge < edges; edge++)
    if (load<u8>(candidates + edge)) set(earlier, add(earlierEnds, get(high, edge), 1), get(low, edge));
  let count: u32 = 0;
  for (let v: u32 = 0, arc: u32 = 0; v < n; v++) {
    for (; arc < get(earlierEnds, v); arc++) set(blockedFor, get(colours, get(earlier, arc)), v + 1);
    let colour: u32 = 0;
    while (get(blockedFor, colour) == v + 1) colour++;
    set(colours, v, colour);
    count = max(count, colour + 1);
  }
  return count;
}

function sortKey(colours: usize, degrees: usize, v: u32): u32 {
  return (MOST_SORTED_ARCS + 1) * get(colours, v) + MOST_SORTED_ARCS - min(MOST_SORTED_ARCS, get(degrees, v));
}

/**
 * Orders all vertices but the roots by colour, and then by degree, since threads that run together should have about
 * as many arcs. `keyEnds` has 64 words for each colour. `starts` gets the first arc of each vertex in that order.
 */
export function orderVertices(
  n: u32,
  colourCount: u32,
  oneRoot: u32,
  otherRoot: u32,
  colours: usize,
  degrees: usize,
  keyEnds: usize,
  colourStarts: usize,
  order: usize,
  rank: usize,
  starts: usize,
): void {
  for (let v: u32 = 0; v < n; v++) if (v != oneRoot && v != otherRoot) add(keyEnds, sortKey(colours, degrees, v), 1);
  countsToStarts(keyEnds, (MOST_SORTED_ARCS + 1) * colourCount);
  for (let v: u32 = 0; v < n; v++) {
    if (v == oneRoot || v == otherRoot) continue;
    set(rank, v, add(keyEnds, sortKey(colours, degrees, v), 1));
    set(order, get(rank, v), v);
    set(starts, get(rank, v), get(degrees, v));
  }
  countsToStarts(starts, n + 1);
  for (let colour: u32 = 1; colour <= colourCount; colour++)
    set(colourStarts, colour, get(keyEnds, (MOST_SORTED_ARCS + 1) * colour - 1));
}

/** All pages' arcs, at the places that `writePage` has given to their tails. */
export function writeArcs(
  edges: u32,
  common: f64,
  quantum: f64,
  attempt: u32,
  noiseBits: u32,
  low: usize,
  high: usize,
  weight: usize,
  candidates: usize,
  rank: usize,
  nextArc: usize,
  arcSteps: usize,
  arcs: usize,
): void {
  for (let edge: u32 = 0; edge < edges; edge++) {
    if (!load<u8>(candidates + edge)) continue;
    const u = get(rank, get(low, edge));
    const v = get(rank, get(high, edge));
    const up = add(nextArc, u, load<u8>(arcSteps + u));
    const down = add(nextArc, v, load<u8>(arcSteps + v));
    const integer = noisyInteger(weight, edge, common, quantum, attempt, noiseBits);
    set(arcs, 3 * up + HEAD, v);
    set(arcs, 3 * up + WEIGHT, integer);
    set(arcs, 3 * up + REVERSE, down);
    set(arcs, 3 * down + HEAD, u);
    set(arcs, 3 * down + WEIGHT, integer);
    set(arcs, 3 * down + REVERSE, up);
  }
}

/** Where a page ends: it has at least one vertex, and as many more below `mostVertex` as fit. */
export function endOfPage(pageVertex: u32, mostVertex: u32, mostArcs: u32, starts: usize): u32 {
  let v = pageVertex + 1;
  while (v < mostVertex && get(starts, v + 1) - get(starts, pageVertex) <= mostArcs) v++;
  return v;
}

function degreeOf(starts: usize, v: u32): u32 {
  return get(starts, v + 1) - get(starts, v);
}

/**
 * Writes the vertices of one page. Up to `interleave` in a row that have one degree take turns in the room for their
 * arcs. Each gets its first arc in `nextArc`, and the step to its next in a byte of `arcSteps`.
 */
export function writePage(
  pageVertex: u32,
  endVertex: u32,
  interleave: u32,
  common: f64,
  quantum: f64,
  attempt: u32,
  noiseBits: u32,
  weight: usize,
  isTerminal: usize,
  toRoot: usize,
  order: usize,
  starts: usize,
  nextArc: usize,
  arcSteps: usize,
  vertices: usize,
): void {
  const pageArc = get(starts, pageVertex);
  for (let v = pageVertex, first = v, end = v; v < endVertex; v++) {
    if (v == end) {
      first = end++;
      while (end < min(endVertex, first + interleave) && degreeOf(starts, end) == degreeOf(starts, first)) end++;
    }
    set(nextArc, v, get(starts, first) + v - first);
    store<u8>(arcSteps + v, end - first);
    const edge = int(toRoot, get(order, v)) - 1;
    set(vertices, 4 * v + FIRST_ARC, get(nextArc, v) - pageArc);
    set(vertices, 4 * v + END_ARC, (get(starts, end) - pageArc) | ((end - first - 1) << ARC_BITS));
    set(
      vertices,
      4 * v + ROOT_WEIGHT,
      edge < 0 ? IMPOSSIBLE : noisyInteger(weight, edge, common, quantum, attempt, noiseBits),
    );
    set(vertices, 4 * v + ABSENT_COST, load<u8>(isTerminal + get(order, v)) ? IMPOSSIBLE : 0);
  }
}
