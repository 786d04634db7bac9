// A large point set with several roots, a longest link or prizes.
// Its trees are sought on near pairs and a ranked graph.
import { EdgeGatherer, withArcs } from '../../model/sparse-graph.js';
import { feasibleCentres } from '../instance/centres.js';
import { centreAt, type Instance, isBounded, isPlain, isSpanning, withoutBound } from '../instance/instance.js';
import { Search } from '../search.js';
import { Race } from '../searches/anneal/race.js';
import { Labelling } from '../searches/labelling.js';
import { rankedGraph } from '../searches/points/ranked-graph.js';
import { relaxed } from '../searches/regrow.js';
import { boundByAscent, startSteiner } from './unbounded.js';

/** A search that takes some edges for all. Only its trees say anything of the whole. */
function searchOn({ options, best }: Search, instance: Instance): Search {
  const watcher = {
    tree: () => best.consider(own.best.tree, instance.graph),
    bound() {},
    progress: (share: number) => best.watcher.progress(share),
    deadline: best.watcher.deadline,
  };
  const own: Search = new Search(
    { ...instance, omittedWeight: Infinity, omittedAt: undefined },
    { ...options, watcher },
  );
  return own;
}

export async function searchSomePairs(search: Search): Promise<void> {
  const { instance, best, pause } = search;
  const { graph, depth, places } = instance;
  if (!isSpanning(instance)) await boundByAscent(search);
  if (!isSpanning(instance) && isPlain(instance)) await startSteiner(searchOn(search, withoutBound(instance)));
  if (!places || !isBounded(instance) || best.settled) return;

  const [centre] = feasibleCentres(instance, best.tree);
  const roots = [
    centre.roots[0],
    ...Array.from({ length: places.points.coordinates.length / 3 - graph.n }, (_, at) => graph.n + at),
  ];
  const ranked = await rankedGraph(places.points, roots, depth, pause);
  const all = new EdgeGatherer(graph.n, graph.low.length + ranked.edges.low.length);
  const merged = (v: number): number => (v < graph.n ? v : 0);
  for (const { low, high, weight } of [graph, ranked.edges])
    weight.forEach(
      (each, edge) =>
        (each <= places.longest || low === graph.low) && all.add(merged(low[edge]), merged(high[edge]), each),
    );
  const own = searchOn(search, { ...instance, graph: withArcs(all.sorted()) });
  const ownCentre = centreAt(own.instance.graph, centre.roots);

  const labelling = new Labelling(own.instance, ownCentre);
  const planned = labelling.decode(ranked.labels);
  const regrown = await relaxed(own.instance, ownCentre, best.lowerBound / graph.n, pause);
  own.shared(Race).starts = [planned.weight < regrown.weight ? labelling.label : regrown.level];
  await own.shared(Race).finish();
}
