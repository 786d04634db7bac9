// Trees that take little more than a pass over the graph, and the problems that need no search.
import type { Incumbent } from '../incumbent.js';
import { feasibleCentres } from '../instance/centres.js';
import { isBounded, isSpanning, ROOT, terminalCount } from '../instance/instance.js';
import { pruned } from '../instance/solution.js';
import type { Search, SearchOptions } from '../search.js';
import { Furnace } from '../searches/anneal/anneal.js';
import { Race } from '../searches/anneal/race.js';
import { exactTree, isExactCase } from '../searches/exact-cases.js';
import { greedyLabels, scatteredLabels } from '../searches/first-labels.js';
import { Labelling } from '../searches/labelling.js';
import { labelledTree } from '../searches/points/relocate.js';
import { type Grown, relaxed, shallowest } from '../searches/regrow.js';
import { spanningEdges } from '../searches/spanning.js';
import { BOUND } from '../tuning/bounds.js';
import { FIRST_TREES } from '../tuning/searches.js';

/** It never waits, so it also serves a search that was cut off before it began. */
export function firstTree({ best }: { best: Incumbent }): void {
  const { instance } = best;
  const { graph, points, depth } = instance;
  // With no terminal, vertex 0 has the largest prize, and may not reach the others.
  const edges = spanningEdges(instance) ?? new Int32Array();
  const spanning = pruned(instance, { edges, top: 0 });
  if (instance.prize) best.consider({ edges: new Int32Array() });
  best.consider(spanning);
  if (isSpanning(instance)) best.raise(spanning.fits ? Infinity : spanning.weight);
  if (best.settled || !isBounded(instance)) return;
  if (points && instance.omittedAt && depth > 0)
    return best.offerRooted(labelledTree(points, scatteredLabels(instance, ROOT), depth));

  const [centre] = feasibleCentres(instance, null);
  best.offer(shallowest(instance, centre));
  // In a dense graph that is a star, and the next tree is seconds away.
  if (graph.low.length < FIRST_TREES.denseDegree * graph.n || depth > BOUND.deepest || terminalCount(instance) <= 2)
    return;
  const labelling = new Labelling(instance, centre);
  const [greedy, scattered] = [greedyLabels, scatteredLabels].map((labels) =>
    labelling.decode(labels(instance, centre)),
  );
  best.offer(greedy);
  if (scattered.weight < greedy.weight)
    best.offer(new Furnace(instance).quench(labelling.label, FIRST_TREES.quenchSweeps).tree());
}

export function rivalTrees({ best, options }: { best: Incumbent; options: Pick<SearchOptions, 'rivals'> }): void {
  for (const rival of options.rivals ?? []) best.offerRooted(rival);
}

export async function solveExactCase({ instance, best, pause }: Search): Promise<void> {
  const exact = isExactCase(instance) && (await exactTree(instance, pause));
  if (!exact) return;
  best.offer(exact);
  best.raise(best.weight);
}

/** Trees round the most promising centres, for the annealer to start from. */
export async function sketches(search: Search): Promise<void> {
  const { instance, best, pause } = search;
  const guide = search.guide ?? best.tree;
  const { rounds, work, mostCentres } = FIRST_TREES;
  const affordable = Math.min(mostCentres, work / rounds / instance.graph.arcHead.length);
  const grown: Grown[] = [];
  for (const centre of feasibleCentres(instance, guide)) {
    const sketch = await relaxed(instance, centre, guide.weight / Math.max(1, guide.edges.length), pause);
    best.offer(sketch);
    if (grown.push(sketch) >= affordable) break;
  }
  search.shared(Race).starts = grown.sort((a, b) => a.weight - b.weight).map(({ level }) => level);
}
