// The lightest tree with no bound. What is proved of it holds under any bound, and it may be shallow enough.
import { UNWATCHED } from '../../model/search-watcher.js';
import { spanningForest } from '../../model/sparse-graph.js';
import { steinerTree } from '../../trees/steiner/heuristic.js';
import { canBound } from '../bounds/layered/bound.js';
import { cutBound, CutDual } from '../bounds/unbounded.js';
import { isPlain, isSpanning, ROOT, withoutBound } from '../instance/instance.js';
import { weighed } from '../instance/solution.js';
import { branchOn, canBranch, type Frame } from '../parts/branch.js';
import { withoutVertices } from '../parts/roots.js';
import { Search } from '../search.js';
import { pathTree } from '../searches/paths.js';
import { spanningEdges } from '../searches/spanning.js';
import { SteinerSearch } from '../searches/steiner.js';
import { STEINER_SEARCH } from '../tuning/searches.js';
import { STEINER_CUTS, UNREDUCED_CUTS } from '../tuning/work.js';
import { askedWork, coverByCuts, usualWork } from './cuts.js';

/** For a random trial. */
export async function quickWithoutBound(search: Search): Promise<void> {
  const { instance, best, pause } = search;
  const { graph, isTerminal, depth } = instance;
  if (isSpanning(instance)) {
    search.guide = weighed(graph, spanningForest(graph));
    best.raise(instance.rootRate ? 0 : search.guide.weight);
  } else {
    const isShallow = instance.centre === 'root' && depth <= STEINER_SEARCH.shallow.depth && canBound(instance);
    if (isShallow && graph.low.length > STEINER_SEARCH.shallow.mostEdges) return;
    search.guide = await steinerTree(graph, isTerminal, { pause });
    best.raise(cutBound(instance));
  }
  best.consider(search.guide);
}

/** Wong's bound, and where there are prizes or directions, the tree that it suggests. */
export async function boundByAscent({ instance, best, pause }: Search): Promise<void> {
  const dual = await new CutDual({ ...instance, omittedWeight: instance.omittedAt ?? instance.omittedWeight }).ascend(
    pause,
  );
  best.raise(dual.bound);
  if (isPlain(instance)) return;
  const { load, prizeLeft } = dual;
  const top = load?.reduce((most, each, v) => (instance.prize?.[v] && each > load[most] ? v : most), 0) ?? 0;
  best.consider(
    await pathTree(
      instance,
      top,
      Uint8Array.from(prizeLeft, (left) => Number(left > 0)),
      pause,
    ),
  );
}

/** Reductions hold only for a plain problem. */
export function startSteiner(search: Search): Promise<void> {
  return isPlain(search.instance) ? search.shared(SteinerSearch).start() : boundByAscent(search);
}

/** Cuts on what the reductions have left, in turn with the rounds of the search. */
export async function finishSteiner(search: Search): Promise<void> {
  const { instance, parts, best } = search;
  if (!isPlain(instance)) {
    if (instance.centre === 'root' || instance.directed) coverByCuts(search);
    else if (canBranch({ instance, centre: ROOT }))
      parts.cover([withoutVertices(search, new Uint8Array(instance.graph.n), best.lowerBound)], []);
    parts.allow(instance.graph.low.length <= UNREDUCED_CUTS.mostEdges ? [{ gap: 0, work: UNREDUCED_CUTS.work }] : []);
    return usualWork(search);
  }
  const steiner = search.shared(SteinerSearch);
  const frame = (): Frame => {
    const { graph, isTerminal, fixedWeight, expand } = steiner.problem;
    return { instance: { ...instance, graph, isTerminal, depth: graph.n - 1 }, centre: ROOT, fixedWeight, expand };
  };
  const usual = canBranch(frame(), STEINER_CUTS.mostArcs) ? [{ gap: 0, work: STEINER_CUTS.work }] : [];
  if (canBranch(frame())) parts.cover([branchOn(search, frame, best.lowerBound)], usual);
  await search.within(0, 0.2, () => usualWork(search));
  await search.within(0.2, 0.8, () => steiner.run());
  parts.allow(usual);
  await search.within(0.8, 1, () => usualWork(search));
}

/**
 * The search that the same problem would get with no bound. Its bounds, and those of its trees that fit, are passed on.
 */
class Unbounded extends Search {
  isFinished = false;

  constructor({ instance, options, best }: Search) {
    super(withoutBound(instance), {
      ...options,
      watcher: {
        ...UNWATCHED,
        deadline: best.watcher.deadline,
        tree: () => best.consider(this.best.tree),
        bound: (bound) => best.raise(bound),
        progress: (share, stage) => stage && best.watcher.progress(share, stage),
      },
    });
  }
}

/** Goes as far as that search would, so that a bound which its tree meets costs nothing. */
export async function finishWithoutBound(search: Search): Promise<void> {
  const { instance, best } = search;
  const free = search.shared(Unbounded);
  if (isSpanning(instance) || free.isFinished || best.lowerBound > free.best.weight) return;
  free.isFinished = true;
  if (!free.best.settled) await finishSteiner(free);
  if (!free.best.settled && best.consider(free.best.tree)) await askedWork(free);
  search.guide = free.best.tree;
}

export async function startWithoutBound(search: Search): Promise<void> {
  const { instance } = search;
  if (isSpanning(instance)) return void (search.guide = weighed(instance.graph, spanningEdges(instance) as Int32Array));
  const free = search.shared(Unbounded);
  await startSteiner(free);
  search.guide = free.best.tree;
  // A deep tree is best made from the unbounded one. A shallow one usually rules that out.
  if (instance.depth > STEINER_SEARCH.shallow.depth || search.best.consider(free.best.tree))
    await finishWithoutBound(search);
}
