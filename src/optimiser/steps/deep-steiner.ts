// A Steiner tree under a loose bound differs from the unbounded one by a few long paths.
import { leastLevels, reachesTerminals } from '../instance/arcs.js';
import { centreOf } from '../instance/centres.js';
import { isPlain, isSpanning } from '../instance/instance.js';
import type { Solution } from '../instance/solution.js';
import type { Search } from '../search.js';
import { Rehanger } from '../searches/rehang.js';
import { STEINER_SEARCH } from '../tuning/searches.js';

/** Makes the tree shallow enough, one level at a time, and then anneals it. */
async function rehang({ instance, best, options, pause }: Search, start: Solution): Promise<void> {
  const centre = centreOf(instance, start);
  if (!reachesTerminals(instance, leastLevels(instance, centre.roots))) return;
  const rehanger = new Rehanger(instance, centre, start);
  const { workPerEffort, workPerArc, temperature } = STEINER_SEARCH.rehang;
  const mostWork = options.effort * Math.min(workPerEffort, workPerArc * instance.graph.arcHead.length);
  for (let depth; (depth = rehanger.depth) > instance.depth; await pause()) {
    if (rehanger.work > mostWork || !rehanger.tighten()) return;
    while (rehanger.depth < depth && rehanger.improve(Math.max(instance.depth, depth - 1), mostWork));
  }
  for (const before = rehanger.work; rehanger.work < mostWork; await pause()) {
    if (rehanger.tree.weight < best.weight) best.offer(rehanger.tree);
    rehanger.shake(instance.depth, (temperature * (mostWork - rehanger.work)) / (mostWork - before));
  }
  while (rehanger.improve(instance.depth, 2 * mostWork)) await pause();
  best.offer(rehanger.tree);
}

export async function rehangDeepSteiner(search: Search): Promise<void> {
  const { instance, best, guide } = search;
  if (!guide || isSpanning(instance) || !isPlain(instance) || instance.depth <= STEINER_SEARCH.shallow.depth) return;
  for (const start of [guide, best.tree]) await rehang(search, start);
}
