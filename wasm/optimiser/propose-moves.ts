import { IMPOSSIBLE, LARGEST_COST } from '../lib/generated/constants';
import { ownData, raiseShared } from '../lib/threads';
import { at, get, set } from '../lib/words';
import {
  ABSENT_COST,
  claimOf,
  END_ARC,
  FIRST,
  FIRST_ARC,
  HEAD,
  int,
  PARENT,
  ROOT_WEIGHT,
  SECOND,
  WEIGHT,
} from './lib/search';

/** Labels go up to the deepest search, and one more. */
const MOST_LABELS = 1024;
// By the neighbours' label: the lightest edge to one, and what they gain or lose if the vertex passes them.
const LIGHTEST = ownData(MOST_LABELS * 4);
const CHANGE = ownData(MOST_LABELS * 4);

function bounded(sum: i32): i32 {
  return max(-IMPOSSIBLE, min(IMPOSSIBLE, sum));
}

/** The shader looks at the arcs once for each label. Here they are sorted into labels in one pass. */
function bestLabel(v: i32, vertex: usize, depth: i32, arcs: usize, labels: usize, places: usize): i32 {
  const label = int(labels, v);
  const cost = int(places, v * 3 + FIRST);
  for (let each = 0; each <= depth + 1; each++) {
    set(LIGHTEST, each, min(LARGEST_COST, int(vertex, ROOT_WEIGHT)));
    set(CHANGE, each, 0);
  }
  for (let arc = int(vertex, FIRST_ARC); arc < int(vertex, END_ARC); arc++) {
    const head = int(arcs, arc * 3 + HEAD);
    const weight = int(arcs, arc * 3 + WEIGHT);
    const theirs = int(labels, head);
    const place = at(places, head * 3);
    const lost = select(int(place, SECOND) - int(place, FIRST), 0, int(place, PARENT) == v);
    set(LIGHTEST, theirs, min(int(LIGHTEST, theirs), weight));
    set(
      CHANGE,
      theirs,
      bounded(int(CHANGE, theirs) + select(lost, min(0, weight - int(place, FIRST)), theirs > label)),
    );
  }
  set(CHANGE, depth + 1, 0);
  for (let to = 1; to <= depth; to++) set(LIGHTEST, to, min(int(LIGHTEST, to), int(LIGHTEST, to - 1)));
  for (let to = label + 2; to <= depth + 1; to++) set(CHANGE, to, bounded(int(CHANGE, to) + int(CHANGE, to - 1)));

  let proposal = label;
  let least = 0;
  for (let to = depth + i32(int(vertex, ABSENT_COST) == 0), gained = 0; to >= 1; to--) {
    if (to < label) gained = bounded(gained + int(CHANGE, to + 1));
    const rise = (to > depth ? 0 : int(LIGHTEST, to - 1)) + (to > label ? int(CHANGE, to) : gained) - cost;
    if (rise < least || (rise == least && to < label && label <= depth && cost < LARGEST_COST)) {
      least = rise;
      proposal = to;
    }
  }
  return proposal;
}

/** @threads */
export function proposeMoves(
  first: i32,
  end: i32,
  depth: i32,
  pageVertex: i32,
  round: u32,
  vertices: usize,
  arcs: usize,
  labels: usize,
  places: usize,
  proposals: usize,
  claims: usize,
): void {
  for (let v = pageVertex + first; v < pageVertex + end; v++) {
    const vertex = at(vertices, v * 4);
    set(proposals, v, bestLabel(v, vertex, depth, arcs, labels, places));
    if (get(proposals, v) == get(labels, v)) continue;
    const claim = claimOf(v, round);
    raiseShared(claims, v, claim);
    for (let arc = int(vertex, FIRST_ARC); arc < int(vertex, END_ARC); arc++)
      raiseShared(claims, int(arcs, arc * 3 + HEAD), claim);
  }
}
