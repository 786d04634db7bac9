// The search for the middle of a tree of bounded diameter.
import { sortedIndices } from '../../math/sort.js';
import type { SparseGraph } from '../../model/sparse-graph.js';
import { farthestTerminal, hopsFrom, leastLevels, reachesTerminals } from './arcs.js';
import { type Centre, edgeCentre, type Instance, ROOT, UNREACHED } from './instance.js';
import { separatorTest } from './separator.js';
import { edgeFlags, type Solution } from './solution.js';

/** A separator is tried whenever this many more centres have failed. */
const FAILURES_BETWEEN_SEPARATORS = 8;

export function centreNumbered({ graph, centre }: Instance, index: number): Centre {
  return centre === 'edge' ? edgeCentre(graph, index) : { roots: [index], edge: -1 };
}

/** A value for each vertex, turned into one for each possible centre. */
function byCentre(
  { graph, centre }: Instance,
  values: ArrayLike<number>,
  combine: (a: number, b: number, edge: number) => number,
): Float64Array {
  return centre === 'edge'
    ? graph.weight.map((_, edge) => combine(values[graph.low[edge]], values[graph.high[edge]], edge))
    : Float64Array.from(values);
}

/** For each vertex, by how much its edges fall short of a cutoff, in all. */
function lightEdgeSavings(instance: Instance): Float64Array {
  const { n, low, high, weight } = instance.graph;
  const cutoff =
    weight[
      Math.min(
        weight.length - 1,
        instance.omittedWeight < Infinity ? weight.findLastIndex((w) => w < instance.omittedWeight) : 4 * n,
      )
    ] ?? 0;
  const saving = new Float64Array(n);
  for (let edge = 0; weight[edge] < cutoff; edge++)
    for (const end of [low[edge], high[edge]]) saving[end] += cutoff - weight[edge];
  return saving;
}

/** Centres, best first, by how many light edges they have. That is what counts in a random graph. */
export function byLightEdges(instance: Instance, saving = lightEdgeSavings(instance)): Uint32Array {
  const { weight } = instance.graph;
  const savings = byCentre(instance, saving, (a, b, edge) => Math.max(0, a + b - weight[edge]));
  return sortedIndices(savings).reverse();
}

/** For each vertex of a tree, the most hops along it to another. */
function eccentricities(graph: SparseGraph, { edges, top = 0 }: Solution): Int32Array {
  const usable = edgeFlags(graph, edges);
  const fromFarthest = (hops: Int32Array): Int32Array =>
    hopsFrom(graph, [hops.reduce((far, count, v) => (count < UNREACHED && count > hops[far] ? v : far), top)], usable);
  const fromOneEnd = fromFarthest(hopsFrom(graph, [top], usable));
  return fromFarthest(fromOneEnd).map((hops, v) => Math.max(hops, fromOneEnd[v]));
}

/** The centre from which a tree is shallowest. */
export function centreOf(instance: Instance, tree: Solution): Centre {
  if (instance.centre === 'root') return ROOT;
  const { graph } = instance;
  if (instance.directed) return { roots: [tree.top ?? 0], edge: -1 };
  const reach = eccentricities(graph, tree);
  if (instance.centre === 'vertex')
    return { roots: [reach.reduce((best, hops, v) => (hops < reach[best] ? v : best), 0)], edge: -1 };
  const score = (edge: number): number => reach[graph.low[edge]] + reach[graph.high[edge]];
  return edgeCentre(
    graph,
    tree.edges.reduce(
      (best, edge) => (score(edge) < score(best) ? edge : best),
      tree.edges.at(0) ?? graph.arcEdge[graph.starts[tree.top ?? 0]],
    ),
  );
}

/**
 * Every centre that has all terminals within the depth, the promising ones first: in turn, those near
 * the middle of `guide` and those with light edges. One that fails rules out, through the terminal it
 * cannot reach, all others as far from that terminal.
 */
export function* feasibleCentres(instance: Instance, guide: Solution | null): Generator<Centre> {
  const { graph, isTerminal, depth } = instance;
  if (instance.centre === 'root') {
    if (reachesTerminals(instance, leastLevels(instance, [0]))) yield ROOT;
    return;
  }
  const light = byLightEdges(instance);
  const reach = guide && eccentricities(graph, guide).map((hops) => Math.min(hops, UNREACHED >> 8));
  const central = reach ? sortedIndices(byCentre(instance, reach, (a, b) => a + b)) : light;
  const done = new Uint8Array(light.length);
  let [failures, unspent] = [0, 0];
  for (let turn = 0; turn < 2 * light.length; turn++) {
    const index = (turn % 2 === 0 ? central : light)[turn >> 1];
    if (done[index]) continue;
    done[index] = 1;
    const centre = centreNumbered(instance, index);
    const hops = hopsFrom(graph, centre.roots);
    const far = farthestTerminal(isTerminal, hops);
    if (!isTerminal[0] || hops[far] <= depth) {
      yield centre;
      continue;
    }
    const fromFar = byCentre(instance, hopsFrom(graph, [far]), (a, b) => Math.min(a, b));
    for (let other = 0; other < done.length; other++) if (fromFar[other] > depth) done[other] = 1;

    // A separator may cost as many searches as the failures since the last one did, so it never dominates.
    unspent += 2;
    const fails = ++failures % FAILURES_BETWEEN_SEPARATORS === 0 && separatorTest(instance, hops, unspent);
    if (!fails) continue;
    unspent = 0;
    for (let other = 0; other < done.length; other++)
      if (!done[other] && fails(centreNumbered(instance, other).roots)) done[other] = 1;
  }
}
