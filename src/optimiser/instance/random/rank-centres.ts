import type { EdgeChunk } from '../../../graphs/edge-source.js';
import { sortedIndices } from '../../../math/sort.js';
import type { SparseGraph } from '../../../model/sparse-graph.js';
import { SHARED_EDGES } from '../../tuning/random-edges.js';
import { byLightEdges, centreNumbered } from '../centres.js';
import { type Centre, type Instance, layeredEdges, terminalCount } from '../instance.js';
import type { EdgePlan } from './plan.js';
import type { TrialGraph } from './trial-graph.js';

/** Savings are summed in whole steps, so that the order in which a device lists edges does not matter. */
const SAVING_STEPS = 65_536;

/** Each vertex's lightest path of at most `depth` edges to `source`, or `cap` if that is less. */
function hopLimitedDistances(
  { n, low, high, weight }: SparseGraph,
  source: number,
  depth: number,
  cap: number,
): Float64Array {
  let distance = new Float64Array(n).fill(cap).fill(0, source, source + 1);
  for (let hops = 0; hops < depth; hops++) {
    const next = distance.slice();
    for (let edge = 0; edge < low.length; edge++) {
      next[low[edge]] = Math.min(next[low[edge]], distance[high[edge]] + weight[edge]);
      next[high[edge]] = Math.min(next[high[edge]], distance[low[edge]] + weight[edge]);
    }
    distance = next;
  }
  return distance;
}

/** By the weight of separate paths to the terminals, which a tree of few terminals hardly improves on. */
function byPaths({ graph, isTerminal, depth, centre, omittedWeight }: Instance): Uint32Array {
  const { low, high, weight } = graph;
  const scores = centre === 'edge' ? weight.slice() : new Float64Array(graph.n);
  isTerminal.forEach((flag, terminal) => {
    if (!flag) return;
    const distance = hopLimitedDistances(graph, terminal, depth, (depth + 1) * omittedWeight);
    for (let at = 0; at < scores.length; at++)
      scores[at] += centre === 'edge' ? Math.min(distance[low[at]], distance[high[at]]) : distance[at];
  });
  return sortedIndices(scores);
}

/** For each vertex, by how much its edges fall short of the weight at this degree, in all. No edge is kept. */
async function savingsUpTo(graph: TrialGraph, degree: number): Promise<Float64Array> {
  const limit = graph.drawAt(degree);
  const steps = new Float64Array(graph.batch.spec.n);
  const add = ({ ends, draws }: EdgeChunk): void => {
    for (let edge = 0; edge < draws.length; edge++) {
      const saved = Math.max(0, Math.floor(SAVING_STEPS * (1 - draws[edge] / limit)));
      steps[ends[2 * edge]] += saved;
      steps[ends[2 * edge + 1]] += saved;
    }
  };
  for await (const chunk of graph.chunks(degree)) add(chunk);
  const [lightest, heaviest] = [await graph.weightAt(1), await graph.weightAt(degree)];
  return steps.map((count) => (count * (heaviest - lightest)) / SAVING_STEPS);
}

async function rankedIndices(graph: TrialGraph, plan: EdgePlan, instance: Instance): Promise<Uint32Array> {
  const terminals = terminalCount(instance);
  if (
    terminals <= SHARED_EDGES.mostTerminalsForPaths &&
    terminals * layeredEdges(instance) <= SHARED_EDGES.mostPathWork
  )
    return byPaths(instance);
  return byLightEdges(instance, plan.ranked > plan.shared ? await savingsUpTo(graph, plan.ranked) : undefined);
}

/** The graph on which centres are compared, and its vertices or edges, the promising ones first. */
export async function rankCentres(
  graph: TrialGraph,
  plan: EdgePlan,
): Promise<{ instance: Instance; ranked: Iterable<Centre> }> {
  await graph.keep(Math.max(plan.listed, plan.shared));
  const instance = await graph.light(plan.shared);
  const indices = await rankedIndices(graph, plan, instance);
  const ranked = {
    *[Symbol.iterator](): Generator<Centre> {
      for (const index of indices) yield centreNumbered(instance, index);
    },
  };
  return { instance, ranked };
}
