// The optimiser on a trial's random graph.
import { MOST_LANES } from '../device/backend.js';
import { Convoy } from '../device/convoy.js';
import { type Batch, type Built, clamp, perTrial } from '../graphs/trial-batch.js';
import { exactSum } from '../math/exact-sum.js';
import type { Trial } from '../model/result.js';
import type { Found, SearchWatcher } from '../model/search-watcher.js';
import type { Spec } from '../model/spec.js';
import { levelsOf, shapeOf } from '../model/tree.js';
import { resolveSpec } from '../plan/resolve-spec.js';
import { buildGreedyTrees } from '../trees/greedy/greedy.js';
import { edgeSource, spanningTrees } from '../trees/mst/mst.js';
import { buildSplicedTrees } from '../trees/spliced/spliced.js';
import type { Instance } from './instance/instance.js';
import { controlWeight } from './instance/random/control.js';
import { exactRandomTree } from './instance/random/exact.js';
import { heldGraph } from './instance/random/held-edges.js';
import { type EdgePlan, planEdges } from './instance/random/plan.js';
import { rankCentres } from './instance/random/rank-centres.js';
import { TrialGraph } from './instance/random/trial-graph.js';
import type { EdgeList } from './instance/solution.js';
import { optimise } from './optimise.js';
import type { Search, SearchOptions } from './search.js';
import { EDGES } from './tuning/random-edges.js';
import { CENTRES } from './tuning/work.js';

type Result = Found & Pick<Trial, 'centreBound' | 'agreesBelow' | 'rootWeight' | 'controlWeight'>;

/** Trials share dispatches up to this many vertices, whose light edges fill a large GPU. */
const MOST_VERTICES_TOGETHER = 40_000;

/** The trials' greedy trees, and their spliced ones. On the lazy graph those belong to other graphs. */
async function rivalTrees(batch: Batch): Promise<Built[][]> {
  const { n, terminals, depth, diameter, seed, graph, weights } = batch.spec;
  if (graph === 'lazy') return [];
  const withSpec = (tree: Spec['tree']): Batch => ({
    ...batch,
    keepTrees: true,
    spec: { ...resolveSpec({ n, terminals, depth, diameter, seed, graph, tree }), weights },
  });
  const spliced = withSpec('spliced');
  return [
    await buildGreedyTrees(withSpec('greedy')),
    ...(spliced.spec.slice ? [await buildSplicedTrees(spliced)] : []),
  ];
}

function once<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => (made ??= make());
}

function resultOf({ best, winner }: Search): Result {
  return {
    ...best.found,
    centreBound: winner?.weight === best.weight ? Math.min(best.weight, winner.centre.bound) : 0,
  };
}

/**
 * On the lazy graph it starts again, searching more bands, for as long as the tree has a stand-in and that is
 * affordable.
 */
async function searchHeldEdges(graph: TrialGraph, plan: EdgePlan, options: SearchOptions): Promise<Result> {
  const { n, diameter } = graph.batch.spec;
  const lazy = graph.batch.spec.graph === 'lazy';
  const latest = (await graph.mst()).weight.reduce((most, draw) => Math.max(most, draw));
  const fewest = Math.max(plan.listed, plan.shared, Math.floor(n * latest) + 1);
  const most = Math.max(fewest, Math.floor((2 * EDGES.mostCentreArrivals) / n));
  const shared = diameter === null ? null : await rankCentres(graph, plan);
  const denser = once(() => graph.light(plan.denser));
  const whole = n <= EDGES.mostBranchedN ? once(() => graph.whole()) : undefined;
  for (let bands = Math.min(most, Math.max(fewest, plan.centre)); ; bands = Math.min(most, 4 * bands)) {
    const firstStandIns = new WeakMap<EdgeList, number>();
    const at = async (roots: number[]): Promise<Instance> => {
      const { instance, firstStandIn } = await heldGraph(graph, plan, roots, bands);
      firstStandIns.set(instance.graph, firstStandIn);
      return instance;
    };
    const instance = shared?.instance ?? (await at([0]));
    const extraWork = lazy ? (n * bands) / 2 / CENTRES.arrivalsPerWork : 0;
    const centres = shared ? { ranked: shared.ranked, at, denser, extraWork } : undefined;
    const found = await optimise({ ...instance, whole }, { ...options, centres });

    const firstStandIn = firstStandIns.get(found.best.tree.graph) ?? Infinity;
    const cutShort = lazy && bands < plan.centre;
    if (!cutShort && found.best.tree.edges.every((edge) => edge < firstStandIn)) return resultOf(found);
    if (bands === most) return { ...resultOf(found), agreesBelow: await graph.weightAt(bands) };
  }
}

async function searchWindow(graph: TrialGraph, plan: EdgePlan, options: SearchOptions): Promise<Result> {
  const { instance } = await heldGraph(graph, plan, [0], 0);
  const result = resultOf(await optimise(instance, options));
  const { parent, weight } = result.tree;
  const rootWeight = exactSum(weight.filter((_, v) => parent[v] === 0));
  return { ...result, rootWeight, controlWeight: controlWeight(await graph.mst(), graph.batch.spec.terminals) };
}

async function bestTree(graph: TrialGraph, built: Built[], convoy: Convoy, watcher?: SearchWatcher): Promise<Result> {
  const { spec, runner, maxBufferWords } = graph.batch;
  const plan = planEdges(spec);
  const options = { runner, convoy, effort: spec.effort ?? 0, gap: spec.gap, isTrial: true, maxBufferWords, watcher };
  if (spec.rootShare) return searchWindow(graph, plan, options);
  for (const { fields, tree } of built) if (tree) watcher?.tree(fields.weight, () => tree);
  const rivals = built.flatMap(({ tree }) => tree ?? []);

  const exact = await exactRandomTree(graph, plan.least);
  if (exact) {
    const weight = exactSum(exact.tree.weight);
    return { ...exact, weight, lowerBound: weight };
  }
  if (spec.n > EDGES.wholeN) return searchHeldEdges(graph, plan, { ...options, rivals });
  return resultOf(await optimise(await graph.whole(), { ...options, rivals }));
}

function describe({ spec, keepTrees }: Batch, result: Result): Built {
  const { tree, weight, lowerBound, centreBound = lowerBound, ...others } = result;
  const levels = levelsOf(tree, spec.diameter === null ? 0 : 1 + (spec.diameter % 2));
  const fields = {
    weight,
    levels,
    lowerBound,
    optimal: lowerBound >= weight,
    ...(spec.diameter === null ? {} : { centreBound: Math.max(centreBound, lowerBound) }),
    ...others,
    // Under a diameter bound the depth counts from the centre.
    depth: levels.length - 1,
    diameter: shapeOf(tree).diameter,
  };
  return { fields, tree: keepTrees ? tree : null };
}

/** How many trials are worked on at once on a GPU. With a gap to reach, a trial's centres fill the dispatches. */
export function trialsTogether({ n, gap }: Spec): number {
  return gap === undefined ? clamp(Math.floor(MOST_VERTICES_TOGETHER / n), 1, MOST_LANES) : 1;
}

export async function buildBestTrees(batch: Batch, watcher?: SearchWatcher): Promise<Built[]> {
  const rivals = await rivalTrees(batch);
  const msts = once(() => spanningTrees(batch, edgeSource(batch)));
  const convoy = new Convoy(batch.runner);
  return convoy.all(
    perTrial(batch, (slot) => slot),
    trialsTogether(batch.spec),
    async (slot) => {
      const one = { ...batch, firstTrial: batch.firstTrial + slot, trials: 1 };
      const graph = new TrialGraph(one, async () => (await msts())[slot]);
      return describe(
        batch,
        await bestTree(
          graph,
          rivals.map((built) => built[slot]),
          convoy,
          watcher,
        ),
      );
    },
  );
}
