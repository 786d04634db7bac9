// Section 2 of the paper: the steps of a greedy tree, and where each is foreseen to end.
import { wrongDevice } from '../../device/wrong-device.js';
import type { Batch, Built } from '../../graphs/trial-batch.js';
import { ExactSum } from '../../math/exact-sum.js';
import { KEY_COUNT } from '../../math/philox.js';
import { greedyProblem } from '../../model/spec.js';
import { growDense } from './dense-growth.js';
import { growLazy } from './lazy-growth.js';
import { planSteps, type Grown } from './steps.js';

/**
 * The host compares the offers within this many standard deviations of a level's foreseen end. If a level of any trial
 * ends elsewhere, which happens to at most about one batch in 1,000, the batch starts again.
 */
function firstSigmas({ trials }: Batch): number {
  return Math.sqrt(20 + 2 * Math.log(trials));
}

function summarize({ spec }: Batch, { levels: grown, tree }: Grown): Built {
  const total = new ExactSum();
  const levels = grown.map(({ size, sum }) => (total.addSum(sum), { size, weight: sum.value }));
  // The root edge was grown as a level of one vertex under vertex 0; the two make level 0.
  if (greedyProblem(spec).rootEdge) levels[0].size = 2;
  else levels.unshift({ size: 1, weight: 0 });
  return { fields: { weight: total.value, levels, depth: levels.findLastIndex((level) => level.size > 0) }, tree };
}

export async function buildGreedyTrees(batch: Batch): Promise<Built[]> {
  const grow = batch.spec.graph === 'dense' ? growDense : growLazy;
  let { cutoffSigmas = firstSigmas(batch), roomFactor = 1 } = batch.tuning;
  for (; cutoffSigmas < KEY_COUNT; cutoffSigmas = 2 * cutoffSigmas + 1, roomFactor = Math.min(4, 4 * roomFactor)) {
    const attempt = { ...batch, tuning: { ...batch.tuning, roomFactor } };
    const grown = await grow(attempt, planSteps(batch, cutoffSigmas));
    if (grown) return grown.map((each) => summarize(batch, each));
  }
  throw wrongDevice('a level could not be filled');
}
