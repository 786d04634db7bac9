import { LARGEST_COST } from '../lib/generated/constants';
import { at, set } from '../lib/words';
import {
  ABSENT_COST,
  END_ARC,
  FIRST,
  FIRST_ARC,
  HEAD,
  int,
  NO_PARENT,
  PARENT,
  ROOT_WEIGHT,
  SECOND,
  WEIGHT,
} from './lib/search';

/** @threads */
export function decodeLabels(
  first: i32,
  end: i32,
  depth: i32,
  pageVertex: i32,
  vertices: usize,
  arcs: usize,
  labels: usize,
  places: usize,
): void {
  for (let v = pageVertex + first; v < pageVertex + end; v++) {
    const vertex = at(vertices, v * 4);
    const label = int(labels, v);
    let parent = NO_PARENT;
    let lightest = min(LARGEST_COST, int(vertex, label > depth ? ABSENT_COST : ROOT_WEIGHT));
    let second = LARGEST_COST;
    for (let arc = int(vertex, FIRST_ARC), endArc = label > depth ? 0 : int(vertex, END_ARC); arc < endArc; arc++) {
      const head = int(arcs, arc * 3 + HEAD);
      const weight = select(int(arcs, arc * 3 + WEIGHT), LARGEST_COST, int(labels, head) < label);
      second = min(second, max(lightest, weight));
      parent = select(head, parent, weight < lightest);
      lightest = min(lightest, weight);
    }
    set(places, v * 3 + PARENT, parent);
    set(places, v * 3 + FIRST, lightest);
    set(places, v * 3 + SECOND, second);
  }
}
