// The optimiser on a random graph: its light edges, its MST, and all the edges at one centre.
import type { EdgeSource } from '../graphs/edge-source.js';
import { graphEdges } from '../graphs/graph-edges.js';
import type { Batch, Built } from '../graphs/trial-batch.js';
import { keyToUniform, splitSeed } from '../math/philox.js';
import { denseKey } from '../model/dense-graph.js';
import { EdgeGatherer, type SortedEdges, type SparseGraph, treeOfEdges, withArcs } from '../model/sparse-graph.js';
import { depthBound, greedyProblem, type Spec } from '../model/spec.js';
import { shapeOf, type Tree } from '../model/tree.js';
import { resolveSpec } from '../plan/resolve-spec.js';
import { buildGreedyTrees } from '../trees/greedy/greedy.js';
import { edgeSource } from '../trees/mst/mst.js';
import { buildSplicedTrees } from '../trees/spliced/spliced.js';
import { candidateEdges, drawAtDegree } from '../trees/steiner/candidates.js';
import { terminalFlags } from '../trees/steiner/unbounded.js';
import { addCentreEdges } from './centre-edges.js';
import { byLightEdges, ROOT } from './centres.js';
import { edgeCentre, type Instance, solutionOf } from './instance.js';
import { optimise } from './optimise.js';
import { candidateDegree, centreBands, COMPLETE_N } from './plan-candidates.js';

/** Each trial's greedy and spliced trees. On the lazy graph those belong to other graphs. */
async function rivalTrees(batch: Batch): Promise<Tree[][]> {
  if (batch.spec.graph === 'lazy') return [];
  const { n, terminals, depth, diameter, seed, graph } = batch.spec;
  const withSpec = (tree: Spec['tree']): Batch => ({
    ...batch,
    keepTrees: true,
    spec: resolveSpec({ n, terminals, depth, diameter, seed, graph, tree }),
  });
  const spliced = withSpec('spliced');
  const kinds = [
    await buildGreedyTrees(withSpec('greedy')),
    ...(spliced.spec.slice ? [await buildSplicedTrees(spliced)] : []),
  ];
  return kinds[0].map((_, slot) => kinds.flatMap((built) => built[slot].tree ?? []));
}

function edgeBetween({ starts, arcHead, arcEdge }: SparseGraph, u: number, v: number): number {
  const [from, to] = starts[u + 1] - starts[u] <= starts[v + 1] - starts[v] ? [u, v] : [v, u];
  return arcEdge[arcHead.indexOf(to, starts[from])];
}

function childrenOf({ parent }: Tree): number[] {
  return [...parent.keys()].filter((v) => parent[v] >= 0);
}

async function toInstance(
  batch: Batch,
  source: EdgeSource,
  edges: SortedEdges,
  omittedDraw: number | null,
): Promise<Instance> {
  const { spec } = batch;
  const weights = new Float64Array(edges.weight.length + 1);
  weights.set(edges.weight);
  weights[edges.weight.length] = omittedDraw ?? edges.weight[0];
  await batch.weigh(weights, source.scale);
  return {
    graph: withArcs({ ...edges, weight: weights.subarray(0, -1) }),
    isTerminal: terminalFlags(spec),
    omittedWeight: omittedDraw === null ? Infinity : weights[edges.weight.length],
    depth: depthBound(spec) ?? 0,
    centre: spec.diameter === null ? 'root' : greedyProblem(spec).rootEdge ? 'edge' : 'vertex',
  };
}

/** A small graph is held whole, so that every centre can be tried. */
function wholeGraph({ n, seed, graph }: Spec, trial: number): SortedEdges {
  const edges = new EdgeGatherer(n);
  // Under these laws a weight is its draw.
  for (const { u, v, weight } of graphEdges({
    n,
    seed,
    graph,
    trial,
    weights: graph === 'dense' ? 'uniform' : 'exp',
  })) {
    weight.forEach((draw, i) => edges.add(u[i], v[i], draw));
  }
  return edges.sorted();
}

async function workingGraph(
  batch: Batch,
  source: EdgeSource,
  slot: number,
  light: SortedEdges,
  rivals: Tree[],
): Promise<{ instance: Instance; roots: number[] }> {
  const { spec } = batch;
  const trial = batch.firstTrial + slot;
  const omittedDraw = drawAtDegree(source, spec.n, candidateDegree(spec));
  let { roots } = ROOT;
  if (spec.diameter !== null) {
    const sparse = await toInstance(batch, source, light, omittedDraw);
    const [best] = byLightEdges(sparse);
    roots = sparse.centre === 'edge' ? edgeCentre(sparse.graph, best).roots : [best];
  }
  const edges = new EdgeGatherer(spec.n);
  light.weight.forEach((draw, edge) => edges.add(light.low[edge], light.high[edge], draw));
  for (const tree of rivals) {
    for (const v of childrenOf(tree))
      edges.add(tree.parent[v], v, keyToUniform(denseKey(splitSeed(spec.seed), trial, tree.parent[v], v)));
  }
  const bandsSeen = Math.ceil(spec.n * light.weight[light.weight.length - 1]);
  await addCentreEdges(batch, trial, roots, Math.max(centreBands(spec), bandsSeen), edges);
  return { instance: await toInstance(batch, source, edges.sorted(), omittedDraw), roots };
}

export async function buildBestTrees(batch: Batch): Promise<Built[]> {
  const { spec, runner } = batch;
  const source = edgeSource(batch);
  const rivalsBySlot = await rivalTrees(batch);
  const lightBySlot = spec.n <= COMPLETE_N ? null : await candidateEdges(batch, source, candidateDegree(spec));
  const built: Built[] = [];
  for (let slot = 0; slot < batch.trials; slot++) {
    const rivalsHere = rivalsBySlot.at(slot) ?? [];
    const { instance, roots } = lightBySlot
      ? await workingGraph(batch, source, slot, lightBySlot[slot], rivalsHere)
      : { instance: await toInstance(batch, source, wholeGraph(spec, batch.firstTrial + slot), null), roots: null };
    const { graph } = instance;
    const rivals = rivalsHere.map((tree) =>
      solutionOf(
        graph,
        Int32Array.from(childrenOf(tree), (v) => edgeBetween(graph, tree.parent[v], v)),
      ),
    );
    const centre = roots
      ? { roots, edge: roots.length === 2 ? edgeBetween(graph, roots[0], roots[1]) : -1 }
      : undefined;
    const { edges, weight, lowerBound } = await optimise(instance, {
      runner,
      effort: spec.effort ?? 0,
      rivals,
      centre,
    });

    const tree = treeOfEdges(graph, edges);
    const shape = shapeOf(tree);
    const depth =
      spec.diameter === null
        ? shape.depth
        : instance.centre === 'edge'
          ? Math.floor(shape.diameter / 2)
          : Math.ceil(shape.diameter / 2);
    built.push({ fields: { weight, lowerBound, ...shape, depth }, tree: batch.keepTrees ? tree : null });
  }
  return built;
}
