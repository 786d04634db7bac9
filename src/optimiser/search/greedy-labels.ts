import { sortedIndices } from '../../math/sort.js';
import { optimalLevels } from '../../plan/optimal-levels.js';
import type { Centre, Instance } from '../instance.js';
import { SEARCH } from '../tuning.js';

export function greedySizes({ graph, isTerminal, depth, centre }: Instance): number[] {
  const terminals = isTerminal.reduce((sum, flag) => sum + flag, 0);
  return optimalLevels({ n: graph.n, terminals, rootEdge: centre === 'edge' }, Math.min(depth, SEARCH.greedyLevels));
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
