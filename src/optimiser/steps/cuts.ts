// How much work the cuts get unasked, and the parts that they start from.
import { networkArcs } from '../bounds/cuts/network.js';
import { type Centre, ROOT } from '../instance/instance.js';
import { branchOn, canBranch } from '../parts/branch.js';
import type { Goal } from '../parts/queue.js';
import type { Search } from '../search.js';
import { USUAL_CUTS } from '../tuning/work.js';

export function usualCutGoals({ instance, options }: Search, centre: Centre | null): Goal[] {
  const arcs = networkArcs(instance, centre);
  return options.isTrial
    ? []
    : USUAL_CUTS.filter(({ mostArcs, deepest }) => arcs <= mostArcs && instance.depth <= deepest);
}

/** All trees as one part, whatever their centre. */
export function coverByCuts(search: Search): void {
  const { instance, parts, best } = search;
  const frame = { instance, centre: instance.centre === 'root' ? ROOT : null };
  if (canBranch(frame))
    parts.cover([branchOn(search, () => frame, best.lowerBound)], usualCutGoals(search, frame.centre));
}

export function usualWork(search: Search): Promise<void> {
  return search.parts.close(false, (share) => search.progress(share));
}

/** A bound that lacks only its margin for rounding proves nothing. Cuts round nothing, so they can finish it. */
export async function closeMargin(search: Search): Promise<void> {
  if (search.best.gap === 0) return;
  coverByCuts(search);
  await usualWork(search);
}

/** Goes on for as long as `gap` or `exact` asks. */
export function askedWork({ parts, best }: Search): Promise<void> {
  return parts.close(true, (share) => best.watcher.progress(share, 'proof'));
}
