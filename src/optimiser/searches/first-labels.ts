// Depth labels that need no search.
import { valuesAt } from '../../math/arrays.js';
import { exp, ln } from '../../math/portable-math.js';
import { sortedIndices } from '../../math/sort.js';
import { modelledProblem } from '../../model/spec.js';
import { optimalLevels } from '../../plan/optimal-levels.js';
import { type Arcs, arcsOf } from '../instance/arcs.js';
import { type Centre, type Instance, terminalCount } from '../instance/instance.js';
import { FIRST_TREES } from '../tuning/searches.js';

function greedySizes(instance: Instance): number[] {
  const { graph, depth, centre, rootRate } = instance;
  const [n, terminals] = [graph.n, terminalCount(instance)];
  const bound = { depth, diameter: centre === 'edge' ? 2 * depth + 1 : null };
  const problem = modelledProblem({ n, terminals, ...bound, rootShare: rootRate && rootRate / (n - 1) });
  return optimalLevels(problem, Math.min(depth, FIRST_TREES.greedyLevels)).map((size) =>
    Math.ceil((size * n) / problem.n),
  );
}

function makeOffers({ starts, arcHead, arcWeight }: Arcs, from: number, offer: Float64Array): void {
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
export function greedyLabels(instance: Instance, centre: Centre): Int32Array {
  const { isTerminal, depth } = instance;
  const { outOf } = arcsOf(instance);
  const labels = new Int32Array(isTerminal).map((flag) => depth + 1 - flag);
  const offer = new Float64Array(labels.length).fill(Infinity);
  const placed = new Uint8Array(labels.length);
  const open = new Int32Array(labels.length);
  const place = (v: number, level: number): void => {
    placed[v] = 1;
    labels[v] = level;
    makeOffers(outOf, v, offer);
  };
  for (const root of centre.roots) place(root, 0);
  greedySizes(instance).forEach((size, index) => {
    const offers = valuesAt(offer, open.subarray(0, listOpen(offer, placed, open)));
    sortedIndices(offers)
      .subarray(0, size)
      .forEach((at) => place(open[at], index + 1));
  });
  return labels;
}

/** Labels for points in the plane: each level is a scattered sample of the terminals. */
export function scatteredLabels({ isTerminal, depth }: Instance, { roots }: Centre): Int32Array {
  const labels = new Int32Array(isTerminal.length).fill(depth + 1);
  for (const root of roots) labels[root] = 0;
  const order = sortedIndices(Float64Array.from(labels, (_, v) => Math.imul(v, 0x9e3779b1) >>> 0)).filter(
    (v) => isTerminal[v] && labels[v] > 0,
  );
  const levels = Math.min(FIRST_TREES.scatteredLevels, depth);
  // A level weighs about its size over the root of the size above. The sum is least if each weighs twice the last.
  const logSize = (level: number, first: number): number =>
    level === 0 ? 0 : first + (level - 1) * Math.LN2 + logSize(level - 1, first) / 2;
  const first = (ln(order.length) - logSize(levels, 0)) / (logSize(levels, 1) - logSize(levels, 0));
  for (let level = 1, placed = 0; level <= levels; level++) {
    const size = level === levels ? order.length : exp(logSize(level, first));
    for (; placed < Math.min(size, order.length); placed++) labels[order[placed]] = level;
  }
  return labels;
}
