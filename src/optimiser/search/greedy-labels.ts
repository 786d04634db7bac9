import { valuesAt } from '../../math/arrays.js';
import { sortedIndices } from '../../math/sort.js';
import type { SparseGraph } from '../../model/sparse-graph.js';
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

/** Lowers each vertex's offer to its lightest edge from `level`, unless it is placed. */
function makeOffers(graph: SparseGraph, level: Uint32Array, placed: Uint8Array, offer: Float64Array): void {
  const { starts, arcHead, arcEdge, weight } = graph;
  for (let at = 0; at < level.length; at++) {
    for (let arc = starts[level[at]]; arc < starts[level[at] + 1]; arc++) {
      if (!placed[arcHead[arc]]) offer[arcHead[arc]] = Math.min(offer[arcHead[arc]], weight[arcEdge[arc]]);
    }
  }
}

/** Up to `size` vertices with the least offers, which are then placed. */
function takeOffers(
  offer: Float64Array,
  size: number,
  placed: Uint8Array,
  labels: Int32Array,
  label: number,
): Uint32Array {
  const open = new Uint32Array(offer.length);
  let count = 0;
  for (let v = 0; v < offer.length; v++) if (!placed[v] && offer[v] < Infinity) open[count++] = v;
  const level = sortedIndices(valuesAt(offer, open.subarray(0, count))).subarray(0, size);
  for (let at = 0; at < level.length; at++) {
    level[at] = open[level[at]];
    placed[level[at]] = 1;
    labels[level[at]] = label;
  }
  return level;
}

/** The labels of the paper's greedy tree, grown on the graph's own edges. */
export function greedyLabels({ graph, isTerminal, depth }: Instance, centre: Centre, sizes: number[]): Int32Array {
  const labels = new Int32Array(graph.n).map((_, v) => (isTerminal[v] ? depth : depth + 1));
  const offer = new Float64Array(graph.n).fill(Infinity);
  const placed = new Uint8Array(graph.n);
  let level: Uint32Array = Uint32Array.from(centre.roots);
  for (const root of centre.roots) placed[root] = 1;
  sizes.forEach((size, index) => {
    makeOffers(graph, level, placed, offer);
    level = takeOffers(offer, size, placed, labels, index + 1);
  });
  return labels;
}
