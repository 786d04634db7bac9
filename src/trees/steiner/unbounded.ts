// Trees with no bound on their depth: the MST, or a Steiner tree when only some vertices are terminals.
import type { EdgeSource } from '../../graphs/edge-source.js';
import type { Batch, Built } from '../../graphs/trial-batch.js';
import { exactSum } from '../../math/exact-sum.js';
import { ln } from '../../math/portable-math.js';
import type { Scale } from '../../model/laws.js';
import { type SortedEdges, treeOfEdges, withArcs } from '../../model/sparse-graph.js';
import type { Spec } from '../../model/spec.js';
import { shapeOf, type Tree } from '../../model/tree.js';
import { buildMsts, edgeSource, spanningTrees } from '../mst/mst.js';
import { candidateEdges, drawAtDegree } from './candidates.js';
import { steinerTree } from './heuristic.js';

const MOST_PATH_EDGES = 12_000_000;

/** Terminals lie about ln(n/m)/n apart, and an edge much heavier than that is of no use. */
export function steinerDegree({ n, terminals }: Spec): number {
  return Math.ceil(ln(n / terminals) + 4.5);
}

export function terminalFlags({ n, terminals }: Spec): Uint8Array {
  return new Uint8Array(n).fill(1, 0, terminals);
}

/** The Steiner tree of edges whose weights are still draws. The tree's are draws too. */
export async function steinerTreeOfDraws(batch: Batch, edges: SortedEdges, scale: Scale): Promise<Tree> {
  const weight = edges.weight.slice();
  await batch.weigh(weight, scale);
  const found = await steinerTree(withArcs({ ...edges, weight }), terminalFlags(batch.spec), {
    pause: () => batch.runner.pause(),
  });
  return treeOfEdges(edges, found.edges);
}

/**
 * The lightest path between two terminals, or null if proving it takes too many edges. It looks among more and more of
 * them, until it has them all or any other is too heavy to be on a lighter path.
 */
async function lightestPath(batch: Batch, scale: Scale, firstEdges: SortedEdges, first: Tree): Promise<Tree | null> {
  const { n } = batch.spec;
  for (let [degree, edges, path] = [steinerDegree(batch.spec), firstEdges, first]; ;) {
    const source = edgeSource(batch);
    const limits = Float64Array.of(drawAtDegree(source, n, degree));
    await batch.weigh(limits, scale);
    const weight = await weighTree(batch, { parent: path.parent, weight: path.weight.slice() }, scale);
    if (weight <= limits[0] || edges.low.length === (n * (n - 1)) / 2) return path;
    if (n * (degree *= 2) > 2 * MOST_PATH_EDGES) return null;
    [edges] = await candidateEdges(batch, source, degree);
    path = await steinerTreeOfDraws(batch, edges, scale);
  }
}

async function steinerTrees(batch: Batch, source: EdgeSource): Promise<{ tree: Tree; optimal: boolean }[]> {
  const found: { tree: Tree; optimal: boolean }[] = [];
  for (const [slot, edges] of (await candidateEdges(batch, source, steinerDegree(batch.spec))).entries()) {
    const tree = await steinerTreeOfDraws(batch, edges, source.scale);
    const alone = { ...batch, firstTrial: batch.firstTrial + slot, trials: 1 };
    const path = batch.spec.terminals === 2 ? await lightestPath(alone, source.scale, edges, tree) : null;
    found.push({ tree: path ?? tree, optimal: path !== null });
  }
  return found;
}

/** Each trial's unbounded tree, with draws for weights. */
export async function unboundedTrees(batch: Batch, source: EdgeSource): Promise<Tree[]> {
  const { n, terminals } = batch.spec;
  if (terminals === n) return spanningTrees(batch, source);
  const trees: Tree[] = [];
  for (const edges of await candidateEdges(batch, source, steinerDegree(batch.spec))) {
    trees.push(await steinerTreeOfDraws(batch, edges, source.scale));
  }
  return trees;
}

/** Turns a tree's draws into weights, in place, and returns their sum. */
export async function weighTree(batch: Batch, { parent, weight }: Tree, scale: Scale): Promise<number> {
  const draws = new Float64Array(weight.length);
  let count = 0;
  for (let v = 0; v < parent.length; v++) if (parent[v] >= 0) draws[count++] = weight[v];
  await batch.weigh(draws.subarray(0, count), scale);
  for (let v = 0, edge = 0; v < parent.length; v++) if (parent[v] >= 0) weight[v] = draws[edge++];
  return exactSum(weight);
}

export async function buildUnboundedTrees(batch: Batch): Promise<Built[]> {
  if (batch.spec.terminals === batch.spec.n) return buildMsts(batch);
  const source = edgeSource(batch);
  const built: Built[] = [];
  for (const { tree, optimal } of await steinerTrees(batch, source)) {
    const weight = await weighTree(batch, tree, source.scale);
    const fields = { weight, ...shapeOf(tree), heuristic: true as const, ...(optimal && { optimal }) };
    built.push({ fields, tree: batch.keepTrees ? tree : null });
  }
  return built;
}
