import { LARGEST_FLOW } from '../lib/generated/constants';
import { addShared } from '../lib/threads';
import { at, get, set } from '../lib/words';
import { COVERED, LARGEST_PRICE, rowOf, vertexField } from './lib/dual';

/** @threads */
export function dualCover(
  first: u32,
  end: u32,
  n: u32,
  levels: u32,
  step: u32,
  shift: u32,
  vertices: usize,
  evenFlows: usize,
  oddFlows: usize,
  coverage: usize,
  totals: usize,
): void {
  const oddWords = (levels >> 1) * n;
  const evenWords = levels * n - oddWords;
  let total: u32 = 0;
  for (let v = first; v < end; v++) {
    let covered: u32 = 0;
    for (let index = v; index < evenWords; index += n) covered += min(LARGEST_FLOW, get(evenFlows, index));
    for (let index = v; index < oddWords; index += n) covered += min(LARGEST_FLOW, get(oddFlows, index));
    set(coverage, v, min(LARGEST_FLOW, covered));
    if (vertexField(vertices, v, LARGEST_PRICE) > 0) total += min(LARGEST_FLOW, covered) >> shift;
  }
  for (let level: u32 = 0; level < levels; level++)
    memory.fill(at(rowOf(level & 1 ? oddFlows : evenFlows, level, n), first), 0, (end - first) << 2);
  addShared(totals, step * 3 + COVERED, total);
}
