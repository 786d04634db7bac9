import { sortedIndices } from '../../math/sort.js';
import type { SparseGraph } from '../../model/sparse-graph.js';
import { byLightEdges } from '../centres.js';
import { type Centre, edgeCentre, type Instance, layeredEdges, terminalCount } from '../instance.js';
import { CENTRES } from '../tuning.js';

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

/** Every vertex or edge of a random graph, the promising centres first. */
export function* rankCentres(instance: Instance): Generator<Centre> {
  const terminals = terminalCount(instance);
  const fewTerminals =
    terminals <= CENTRES.mostTerminalsForPaths && terminals * layeredEdges(instance) <= CENTRES.mostPathWork;
  for (const index of fewTerminals ? byPaths(instance) : byLightEdges(instance))
    yield instance.centre === 'edge' ? edgeCentre(instance.graph, index) : { roots: [index], edge: -1 };
}
