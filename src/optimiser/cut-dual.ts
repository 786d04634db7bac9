import FlatQueue from 'flatqueue';
import { ExactSum } from '../math/exact-sum.js';
import type { Instance } from './instance.js';

const MOST_ARC_VISITS = 60_000_000;
const ROUNDING_MARGIN = 1e-11;

/**
 * A lower bound on any tree through the terminals, however deep (Wong's dual ascent, 1984). A tree
 * directed away from vertex 0 enters every set that holds a terminal, so each such set is charged the
 * least weight left on an arc into it. Stopping early only weakens the bound.
 */
export function cutBound({
  graph,
  isTerminal,
  omittedWeight,
}: Pick<Instance, 'graph' | 'isTerminal' | 'omittedWeight'>): number {
  const { n, starts, arcHead, arcEdge, weight } = graph;
  // Here an arc listed at v points into v. An omitted edge counts as an arc from vertex 0.
  const left = new Float64Array(arcEdge.length).map((_, arc) => weight[arcEdge[arc]]);
  const omittedLeft = new Float64Array(n).fill(omittedWeight);
  const active = isTerminal.slice();
  const seenIn = new Int32Array(n);
  const queue = new FlatQueue<number>();
  active.forEach((flag, v) => flag && v > 0 && queue.push(v, 0));
  const bound = new ExactSum();
  let visits = 0;

  /** The vertices that reach `terminal` along used-up arcs; null once another active terminal does. */
  const feeders = (terminal: number, stamp: number): number[] | null => {
    const members = [terminal];
    seenIn[terminal] = stamp;
    for (const v of members) {
      if (omittedLeft[v] === 0) return null;
      visits += starts[v + 1] - starts[v];
      for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
        if (left[arc] > 0 || seenIn[arcHead[arc]] === stamp) continue;
        if (active[arcHead[arc]]) return null;
        seenIn[arcHead[arc]] = stamp;
        members.push(arcHead[arc]);
      }
    }
    return members;
  };

  for (let stamp = 1; queue.length > 0 && visits < MOST_ARC_VISITS; stamp++) {
    const terminal = queue.pop() ?? 0;
    const members = feeders(terminal, stamp);
    if (!members) {
      active[terminal] = 0;
      continue;
    }
    const cut: number[] = [];
    for (const v of members)
      for (let arc = starts[v]; arc < starts[v + 1]; arc++) if (seenIn[arcHead[arc]] !== stamp) cut.push(arc);
    const charge = cut.reduce(
      (least, arc) => Math.min(least, left[arc]),
      members.reduce((least, v) => Math.min(least, omittedLeft[v]), Infinity),
    );
    for (const arc of cut) left[arc] -= charge;
    for (const v of members) omittedLeft[v] -= charge;
    bound.add(charge);
    // Small cuts first: they use up the least weight for the same charge.
    queue.push(terminal, cut.length);
  }
  return bound.value * (1 - ROUNDING_MARGIN);
}
