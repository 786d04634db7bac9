// The optimiser on a trial's random graph.
import type { Batch, Built } from '../graphs/trial-batch.js';
import { exactSum } from '../math/exact-sum.js';
import type { Trial } from '../model/result.js';
import type { Found, SearchWatcher } from '../model/search-watcher.js';
import type { Spec } from '../model/spec.js';
import { shapeOf, type Tree } from '../model/tree.js';
import { resolveSpec } from '../plan/resolve-spec.js';
import { buildGreedyTrees } from '../trees/greedy/greedy.js';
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
import { CENTRES, EDGES } from './tuning.js';

type Result = Found & Pick<Trial, 'centreBound' | 'agreesBelow' | 'rootWeight' | 'controlWeight'>;

/** The trial's greedy and spliced trees. On the lazy graph those belong to other graphs. */
async function rivalTrees(batch: Batch): Promise<Built[]> {
  const { n, terminals, depth, diameter, seed, graph, weights } = batch.spec;
  if (graph === 'lazy') return [];
  const withSpec = (tree: Spec['tree']): Batch => ({
    ...batch,
    keepTrees: true,
    spec: { ...resolveSpec({ n, terminals, depth, diameter, seed, graph, tree }), weights },
  });
  const spliced = withSpec('spliced');
  return [
    ...(await buildGreedyTrees(withSpec('greedy'))),
    ...(spliced.spec.slice ? await buildSplicedTrees(spliced) : []),
  ];
}

function resultOf({ best, winner }: Search): Result {
  return {
    ...best.found,
    centreBound: winner?.weight === best.weight ? Math.min(best.weight, winner.centre.bound) : 0,
  };
}

/** On the lazy graph it starts again, searching more bands, for as long as the tree has a stand-in and that is affordable. */
async function searchHeldEdges(graph: TrialGraph, plan: EdgePlan, options: SearchOptions): Promise<Result> {
  const { n, diameter } = graph.batch.spec;
  const lazy = graph.batch.spec.graph === 'lazy';
  const latest = (await graph.mst()).weight.reduce((most, draw) => Math.max(most, draw));
  const fewest = Math.max(plan.listed, plan.shared, Math.floor(n * latest) + 1);
  const most = Math.max(fewest, Math.floor((2 * EDGES.mostCentreArrivals) / n));
  const shared = diameter === null ? null : await rankCentres(graph, plan);
  let made: Promise<Instance> | undefined;
  const whole = n <= EDGES.mostBranchedN ? (): Promise<Instance> => (made ??= graph.whole()) : undefined;
  for (let bands = Math.min(most, Math.max(fewest, plan.centre)); ; bands = Math.min(most, 4 * bands)) {
    const firstStandIns = new WeakMap<EdgeList, number>();
    const at = async (roots: number[]): Promise<Instance> => {
      const { instance, firstStandIn } = await heldGraph(graph, plan, roots, bands);
      firstStandIns.set(instance.graph, firstStandIn);
      return instance;
    };
    const instance = shared?.instance ?? (await at([0]));
    const extraWork = lazy ? (n * bands) / 2 / CENTRES.arrivalsPerWork : 0;
    const centres = shared ? { ranked: shared.ranked, at, extraWork } : undefined;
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

async function bestTree(batch: Batch, watcher?: SearchWatcher): Promise<Result> {
  const { spec, runner, maxBufferWords } = batch;
  const graph = new TrialGraph(batch);
  const plan = planEdges(spec);
  const options = { runner, effort: spec.effort ?? 0, gap: spec.gap, isTrial: true, maxBufferWords, watcher };
  if (spec.rootShare) return searchWindow(graph, plan, options);
  const built = await rivalTrees(batch);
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

/** Under a diameter bound the depth counts from the centre. */
function shapeWithin({ diameter }: Spec, tree: Tree): Pick<Trial, 'depth' | 'diameter'> {
  const shape = shapeOf(tree);
  if (diameter === null) return shape;
  return { ...shape, depth: diameter % 2 === 1 ? Math.floor(shape.diameter / 2) : Math.ceil(shape.diameter / 2) };
}

export async function buildBestTrees(batch: Batch, watcher?: SearchWatcher): Promise<Built[]> {
  const { spec } = batch;
  const built: Built[] = [];
  for (let slot = 0; slot < batch.trials; slot++) {
    const one = { ...batch, firstTrial: batch.firstTrial + slot, trials: 1 };
    const { tree, weight, lowerBound, centreBound = lowerBound, ...others } = await bestTree(one, watcher);
    const fields = {
      weight,
      lowerBound,
      optimal: lowerBound >= weight,
      ...(spec.diameter === null ? {} : { centreBound: Math.max(centreBound, lowerBound) }),
      ...others,
      ...shapeWithin(spec, tree),
    };
    built.push({ fields, tree: batch.keepTrees ? tree : null });
  }
  return built;
}
