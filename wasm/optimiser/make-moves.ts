import { get, set } from '../lib/words';
import { claimOf, END_ARC, FIRST_ARC, HEAD, int } from './lib/search';

/** @threads */
export function makeMoves(
  first: i32,
  end: i32,
  pageVertex: i32,
  round: u32,
  vertices: usize,
  arcs: usize,
  proposals: usize,
  claims: usize,
  labels: usize,
): void {
  for (let v = pageVertex + first; v < pageVertex + end; v++) {
    const claim = claimOf(v, round);
    let won = get(claims, v) == claim;
    for (let arc = int(vertices, v * 4 + FIRST_ARC); won && arc < int(vertices, v * 4 + END_ARC); arc++)
      won = get(claims, int(arcs, arc * 3 + HEAD)) == claim;
    if (won) set(labels, v, get(proposals, v));
  }
}
