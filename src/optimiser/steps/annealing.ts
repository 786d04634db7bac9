// Annealing suits graphs with geometry, and max-sum those without.
import type { SparseGraph } from '../../model/sparse-graph.js';
import { canBound, layeredBound } from '../bounds/layered/bound.js';
import { centreOf } from '../instance/centres.js';
import { levelsIn } from '../instance/solution.js';
import type { Search } from '../search.js';
import { Race } from '../searches/anneal/race.js';
import { GEOMETRY } from '../tuning/searches.js';
import { RACE } from '../tuning/work.js';
import { boundAllCentres } from './centres.js';

/**
 * The bound for all centres is far weaker than that for one, so it is tried only if that closes this share of the gap.
 */
const WORTHWHILE_SHARE = 1 / 3;

/** True if a vertex's nearest neighbours are near each other far more often than by chance. */
export function hasGeometry({ n, starts, arcHead }: SparseGraph): boolean {
  const { sample, neighbours, leastShare } = GEOMETRY;
  const nearest = (v: number, count: number): Int32Array =>
    arcHead.subarray(starts[v], Math.min(starts[v + 1], starts[v] + count));
  let [pairs, close] = [0, 0];
  for (let v = 0; v < n; v += Math.ceil(n / sample)) {
    const near = nearest(v, neighbours / 2);
    pairs += near.length * (near.length - 1);
    for (const u of near) close += nearest(u, neighbours).filter((other) => near.includes(other)).length;
  }
  const byChance = neighbours / n;
  return close > pairs * (byChance + leastShare * (1 - byChance));
}

export async function anneal(search: Search): Promise<void> {
  await search.shared(Race).finish();
}

/** One short cooling, for max-sum to be measured against. */
export async function annealBriefly(search: Search): Promise<void> {
  await search.shared(Race).runHeat();
}

/** The rest of the coolings, unless max-sum is well ahead, and then a gentle one from the best tree. */
export async function annealUnlessBeaten(search: Search): Promise<void> {
  const { instance, best } = search;
  const race = search.shared(Race);
  const isBeaten = best.weight < race.runners[0].tree.weight * (1 - RACE.clearLead);
  if (!isBeaten || instance.graph.n <= RACE.alwaysAnnealed) await race.finish();
  if (!best.settled) await race.polish(levelsIn(instance.graph, best.tree, centreOf(instance, best.tree).roots));
}

/** The layered bound is weak where there is geometry. The tree's own centre shows whether all are worth bounding. */
export async function boundIfWorthwhile(search: Search): Promise<void> {
  const { instance, best, options } = search;
  if (!canBound(instance)) return;
  const request = { effort: options.effort, weight: best.weight, target: best.cutoff };
  const { bound } = await layeredBound(search.timedAccess, instance, centreOf(instance, best.tree).roots, request);
  if (instance.centre === 'root') best.raise(bound);
  else if (bound - best.lowerBound >= WORTHWHILE_SHARE * (best.weight - best.lowerBound)) await boundAllCentres(search);
}
