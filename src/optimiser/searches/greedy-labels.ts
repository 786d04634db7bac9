import { valuesAt } from '../../math/arrays.js';
import { sortedIndices } from '../../math/sort.js';
import { modelledProblem } from '../../model/spec.js';
import { optimalLevels } from '../../plan/optimal-levels.js';
import { type Centre, type Instance, terminalCount } from '../instance/instance.js';
import { SEARCH } from '../tuning.js';
import type { Labelled } from './detour.js';

export function greedySizes(instance: Instance): number[] {
  const { graph, depth, centre, rootRate } = instance;
  const [n, terminals] = [graph.n, terminalCount(instance)];
  const bound = { depth, diameter: centre === 'edge' ? 2 * depth + 1 : null };
  const problem = modelledProblem({ n, terminals, ...bound, rootShare: rootRate && rootRate / (n - 1) });
  return optimalLevels(problem, Math.min(depth, SEARCH.greedyLevels)).map((size) => Math.ceil((size * n) / problem.n));
}

function makeOffers({ starts, arcHead, arcWeight }: Labelled, from: number, offer: Float64Array): void {
  for (let arc = starts[from]; arc < starts[from + 1]; arc++)
    offer[arcHead[arc]] = Math.min(offer[arcHead[arc]], arcWeight[arc]);
}

/** Lists in `open` the vertices that have an offer and no level yet, and returns how many there are. */
function listOpen(offer: Float64Array, placed: Uint8Array, open: Int32Array): number {
  let count = 0;
  for (let v = 0; v < offer.length; v++) if (!placed[v] && offer[v] < Infinity) open[count++] = v;
  return count;
}

/** The labels of the paper's greedy tree, grown on the graph's own edges. */
export function greedyLabels(
  tree: Labelled,
  { isTerminal, depth }: Instance,
  centre: Centre,
  sizes: number[],
): Int32Array {
  const labels = new Int32Array(isTerminal).map((flag) => depth + 1 - flag);
  const offer = new Float64Array(labels.length).fill(Infinity);
  const placed = new Uint8Array(labels.length);
  const open = new Int32Array(labels.length);
  const place = (v: number, level: number): void => {
    placed[v] = 1;
    labels[v] = level;
    makeOffers(tree, v, offer);
  };
  for (const root of centre.roots) place(root, 0);
  sizes.forEach((size, index) => {
    const offers = valuesAt(offer, open.subarray(0, listOpen(offer, placed, open)));
    sortedIndices(offers)
      .subarray(0, size)
      .forEach((at) => place(open[at], index + 1));
  });
  return labels;
}
