// Max-sum and the layered bound, at as many centres as can be afforded.
import { clamp } from '../../graphs/trial-batch.js';
import { boundWork, canBound, layeredBound } from '../bounds/layered/bound.js';
import type { Certificate } from '../bounds/layered/certificate.js';
import { widthFor } from '../device.js';
import { feasibleCentres } from '../instance/centres.js';
import { type Centre, ROOT } from '../instance/instance.js';
import { CentreEdges } from '../parts/centre-edges.js';
import { CentrePart } from '../parts/centre.js';
import { finished, type Goal, type Part } from '../parts/queue.js';
import type { Search } from '../search.js';
import { CentreSearch } from '../searches/at-centre.js';
import { BOUND } from '../tuning/bounds.js';
import { CENTRES } from '../tuning/work.js';
import { usualCutGoals } from './cuts.js';

/** Every feasible centre. The first few are in the order of their quick trees. */
async function rankedBySketch({ instance, best, pause }: Search): Promise<Iterable<Centre>> {
  const all = feasibleCentres(instance, best.tree);
  const affordable = Math.min(CENTRES.mostRanked, CENTRES.rankingWork / instance.graph.arcHead.length);
  const first: { centre: Centre; weight: number }[] = [];
  for (let next; first.length + 1 < affordable && !(next = all.next()).done; await pause())
    first.push({ centre: next.value, weight: new CentreSearch(instance, next.value).sketch(best.tree).weight });
  return (function* (): Generator<Centre> {
    for (const { centre } of first.sort((a, b) => a.weight - b.weight)) yield centre;
    yield* all;
  })();
}

async function listCentres(search: Search): Promise<{ listed: Centre[]; isComplete: boolean }> {
  const { instance, options, guide } = search;
  const ranked =
    options.centres?.ranked ?? (options.isTrial ? feasibleCentres(instance, guide) : await rankedBySketch(search));
  const most = Math.max(CENTRES.mostScreened, CENTRES.mostListingWork / instance.graph.arcHead.length);
  const listed: Centre[] = [];
  for (const centre of ranked) if (listed.push(centre) > most) return { listed, isComplete: false };
  return { listed, isComplete: true };
}

/** One set of prices bounds every centre. That is weak for the good ones, but rules out many. */
export async function boundAllCentres({ instance, timedAccess, best, options }: Search): Promise<Certificate | null> {
  if (!canBound(instance)) return null;
  const onBound = options.watcher && ((bound: number): void => best.watcher.bound(bound));
  const request = { effort: options.effort, weight: best.weight, target: best.cutoff, onBound };
  const certificate = await layeredBound(timedAccess, instance, [], request);
  best.raise(certificate.bound);
  return certificate;
}

/** In turn, the first of the list and those with the lowest bounds. */
function mostPromising(centres: CentrePart[], count: number): CentrePart[] {
  const byBound = centres.toSorted((a, b) => a.bound - b.bound);
  return [...new Set(centres.flatMap((centre, index) => [centre, byBound[index]]))].slice(0, count);
}

/** A part for each vertex, as the centre or as the smaller end of a centre edge. */
function everyVertex(search: Search, known: CentrePart[], shared: Certificate | null): Part[] {
  const { instance, best } = search;
  if (instance.centre === 'edge')
    return Array.from(instance.isTerminal, (_, v) => new CentreEdges(search, v, best.lowerBound));
  const byRoot = new Map(known.map((part) => [part.roots[0], part]));
  const fresh = (v: number): Part =>
    new CentrePart(search, [v], Math.max(best.lowerBound, shared?.boundAt([v], 0) ?? 0));
  return Array.from(instance.isTerminal, (_, v) => byRoot.get(v) ?? fresh(v));
}

async function searchSeveral(search: Search): Promise<void> {
  const { instance, best, options, parts } = search;
  const { listed, isComplete } = await listCentres(search);
  const [first, ...others] = listed.map(({ roots }) => new CentrePart(search, roots, best.lowerBound));
  await search.within(0, 0.3, () => first.work());
  const shared = await search.within(0.3, 0.4, () => boundAllCentres(search));
  [first, ...others].forEach((part, at) => {
    const { roots, edge } = listed[at];
    part.bound = Math.max(part.bound, shared?.boundAt(roots, edge < 0 ? 0 : instance.graph.weight[edge]) ?? 0);
  });

  const open = others.filter(({ bound }) => !best.leavesNoRoom(bound));
  const size = first.size + BOUND.overhead + (options.centres?.extraWork ?? 0);
  const affordable = canBound(instance) ? (options.effort * CENTRES.boundWorkPerEffort) / size : 0;
  const boundsAll = isComplete && open.length <= affordable;
  const chosen = boundsAll ? open : mostPromising(open, Math.min(affordable, CENTRES.mostScreened));
  await search.access.convoy.all(chosen, widthFor(instance), async (part) => {
    await part.raise(CENTRES.screening, best.cutoff);
    search.progress(0.4 + (0.3 * chosen.indexOf(part)) / chosen.length);
  });
  const searches = clamp(Math.floor((options.effort * CENTRES.searchWorkPerEffort) / size), 1, CENTRES.mostSearched);
  const searched = chosen.toSorted((a, b) => a.bound - b.bound).slice(0, searches);
  for (const [at, part] of searched.entries()) {
    if (best.leavesNoRoom(part.bound)) break;
    await search.within(0.7 + (0.3 * at) / searched.length, 0.7 + (0.3 * (at + 1)) / searched.length, () =>
      part.work(),
    );
  }

  // An edge that is not held can be a centre too.
  const unheld = instance.centre === 'edge' ? (shared?.boundAtEdgesFrom(instance.omittedWeight) ?? 0) : Infinity;
  const usual = [...usualCutGoals(search, ROOT), ...(boundsAll ? [{ gap: 0, work: CENTRES.refiningWork }] : [])];
  const known = [first, ...others];
  if (isComplete) parts.cover([...known, finished(unheld)], boundsAll ? usual : []);
  if (boundsAll && (unheld === Infinity || !parts.asked)) return;
  const glances = instance.graph.n * boundWork(instance, CENTRES.glance * options.effort);
  const affords = ({ work }: Goal): boolean => glances <= work;
  if ([...usual, ...(parts.asked ? [parts.asked] : [])].some(affords))
    parts.cover(everyVertex(search, known, shared), usual.filter(affords));
}

export async function searchCentres(search: Search): Promise<void> {
  if (search.instance.centre !== 'root') return searchSeveral(search);
  const root = new CentrePart(search, ROOT.roots, search.best.lowerBound);
  await root.work();
  search.parts.cover([root], usualCutGoals(search, ROOT));
}
