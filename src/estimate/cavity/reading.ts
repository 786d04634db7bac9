// From the sums and histograms of one population to weights.
import { BINS, DEGREES } from '../../device/generated/constants.js';
import { KEY_COUNT } from '../../math/philox.js';
import { type Layout, PARTS } from './layout.js';
import { type CavityTask, type Census, type Reading, SAVING_STEPS } from './task.js';

/**
 * A histogram of the heaviest edge that would be used, in which each count stands for `density` edges a unit of weight.
 */
interface Histogram {
  counts: Uint32Array;
  width: number;
  density: number;
}

function sumOver(histograms: Histogram[], term: (heaviest: number) => number): number {
  let sum = 0;
  for (const { counts, width, density } of histograms)
    for (let bin = 0; bin < BINS; bin++) if (counts[bin] > 0) sum += density * counts[bin] * term((bin + 0.5) * width);
  return sum;
}

/** What the edges heavier than `least` save, each taken alone. */
function saving(histograms: Histogram[], least: number): number {
  return sumOver(histograms, (heaviest) => (heaviest > least ? ((heaviest - least) * (heaviest - least)) / 2 : 0));
}

/** The share of all vertices for which one renewal of a near slot, and of a far one, stands. */
function slotShares({ fields: { slots, nearSlots }, nearShare }: Layout, sweeps: number): [number, number] {
  return [nearShare / (nearSlots * PARTS * sweeps), (1 - nearShare) / ((slots - nearSlots) * PARTS * sweeps)];
}

function meanCost(layout: Layout, sweeps: number, costSums: Uint32Array): number {
  const { slots, nearSlots } = layout.fields;
  const shares = slotShares(layout, sweeps);
  let sum = 0;
  for (let slot = 0; slot < slots; slot++)
    sum += shares[Number(slot >= nearSlots)] * (costSums[2 * slot] + KEY_COUNT * (costSums[2 * slot + 1] | 0));
  return sum / layout.units;
}

/** Every root edge that is lighter than a member's heaviest is used, whichever one the member drew. */
function rootWeightOf({ rootEdges, nearShare, units }: Layout, { counts, width }: Histogram, samples: number): number {
  let [lighter, sum, total] = [0, 0, 0];
  for (let bin = 0; bin < BINS; bin++) {
    while (lighter < rootEdges.length && rootEdges[lighter] < (bin + 0.5) * width * units) sum += rootEdges[lighter++];
    total += counts[bin] * sum;
  }
  return (total * nearShare) / (rootEdges.length * units * samples);
}

export function censusOf({ cell, censusSweeps }: CavityTask, layout: Layout, words: Uint32Array): Census {
  const [near, far] = slotShares(layout, censusSweeps);
  const share = (index: number): number => near * words[index] + far * words[words.length / 2 + index];
  const degrees = Array.from({ length: DEGREES }, (_, degree) => share(degree));
  degrees[0] = cell.share === 1 ? 0 : 1 - degrees.reduce((sum, part) => sum + part);
  const levels = Array.from({ length: cell.depth ?? 0 }, (_, level) => ({
    share: share(DEGREES + 3 * level),
    weight: (share(DEGREES + 3 * level + 1) + KEY_COUNT * share(DEGREES + 3 * level + 2)) / layout.units,
  }));
  return { levels, degrees };
}

/**
 * The weight is Bethe's: what a new vertex costs, plus what the edges save that it counts twice.
 * Unlike the sum of the edges that are used, it has no first-order error where the population's law is a little off.
 */
export function weightsOf(
  { cell, cutoffs, sweeps }: CavityTask,
  layout: Layout,
  costSums: Uint32Array,
  bins: Uint32Array,
): Omit<Reading, 'census' | 'drift'> {
  const { fields, units, nearShare } = layout;
  const histogram = (index: number, shift: number, density: number): Histogram => ({
    counts: bins.subarray(index * BINS, (index + 1) * BINS),
    width: (1 << shift) / units,
    density,
  });
  const [nearSamples, pairs] = [fields.nearMembers * sweeps, fields.pairs * PARTS * sweeps];
  const root = histogram(0, fields.rootShift, cell.rootShare / nearSamples);
  const near = [
    histogram(1, fields.nearShift, (nearShare * nearShare) / 2 / pairs),
    histogram(2, fields.nearShift, (nearShare * (1 - nearShare)) / pairs),
  ];
  const far = [histogram(3, fields.farShift, ((1 - nearShare) * (1 - nearShare)) / 2 / pairs)];
  const savingsOf = (histograms: Histogram[], cutoff: number): number[] =>
    Array.from({ length: SAVING_STEPS + 1 }, (_, step) => saving(histograms, (cutoff * step) / SAVING_STEPS));
  const savings = {
    root: savingsOf([root], cutoffs.root),
    near: savingsOf(near, cutoffs.near),
    far: savingsOf(far, cutoffs.far),
  };
  const held = [savings.near, savings.far].map((saved) => saved[0] - saved[SAVING_STEPS]);
  return {
    weight: meanCost(layout, sweeps, costSums) + held[0] + held[1],
    rootWeight: rootWeightOf(layout, root, nearSamples),
    squares: sumOver([...near, ...far], (heaviest) => (heaviest * heaviest * heaviest) / 3),
    savings,
  };
}
