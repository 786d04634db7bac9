import { sortedIndices } from '../../math/sort.js';
import { modelledProblem } from '../../model/spec.js';
import { optimalLevels } from '../../plan/optimal-levels.js';
import { type Centre, type Instance, terminalCount } from '../instance.js';
import { SEARCH } from '../tuning.js';

export function greedySizes(instance: Instance): number[] {
  const { graph, depth, centre, rootRate } = instance;
  const [n, terminals] = [graph.n, terminalCount(instance)];
  const bound = { depth, diameter: centre === 'edge' ? 2 * depth + 1 : null };
  const problem = modelledProblem({ n, terminals, ...bound, rootShare: rootRate && rootRate / (n - 1) });
  return optimalLevels(problem, Math.min(depth, SEARCH.greedyLevels)).map((size) => Math.ceil((size * n) / problem.n));
}

/** The labels of the paper's greedy tree, grown on the graph's own edges. */
export function greedyLabels({ graph, isTerminal, depth }: Instance, centre: Centre, sizes: number[]): Int32Array {
  const { n, starts, arcHead, arcEdge, weight } = graph;
  const labels = new Int32Array(n).map((_, v) => (isTerminal[v] ? depth : depth + 1));
  const offer = new Float64Array(n).fill(Infinity);
  const placed = new Uint8Array(n);
  let level: Iterable<number> = centre.roots;
  for (const root of centre.roots) placed[root] = 1;
  sizes.forEach((size, index) => {
    for (const v of level) {
      offer[v] = Infinity;
      for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
        if (!placed[arcHead[arc]]) offer[arcHead[arc]] = Math.min(offer[arcHead[arc]], weight[arcEdge[arc]]);
      }
    }
    level = sortedIndices(offer)
      .subarray(0, size)
      .filter((v) => offer[v] < Infinity);
    for (const v of level) {
      placed[v] = 1;
      labels[v] = index + 1;
    }
  });
  return labels;
}
