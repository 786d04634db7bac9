// A task in the kernels' terms: whole numbers and tables. shaders/estimate/lib/population.wgsl says what they are.
import { BINS, NEVER } from '../../device/generated/constants.js';
import { bisect } from '../../math/bisect.js';
import { KEY_COUNT, MAX_KEY, type Seeded, splitSeed } from '../../math/philox.js';
import { PoissonSampler } from '../../math/poisson.js';
import { weightFunction } from '../../model/laws.js';
import { type CavityTask, quadsOf } from './task.js';

export const PARTS = 16;

const QUANTILES_PER_SLOT = 16;
const GUIDE_WORDS = 256;
/** Past this a root edge is not worth having: the far members must stand for some vertices. */
const MOST_NEAR_SHARE = 0.95;
/** A terminal may always hang from the tree at this many cutoffs, so that none is left with no way to join. */
const FALLBACK = 1.25;

type Field =
  | 'members'
  | 'nearMembers'
  | 'slots'
  | 'nearSlots'
  | 'quads'
  | 'levels'
  | 'unbounded'
  | 'terminalLimit'
  | 'slowLimit'
  | 'nearCutoff'
  | 'farCutoff'
  | 'fallback'
  | 'reach'
  | 'pairs'
  | 'rootShift'
  | 'nearShift'
  | 'farShift';

export interface Layout {
  fields: Seeded & Record<Field, number>;
  /** In a weight of 1. */
  units: number;
  /** Of the vertices, and not of the members. */
  nearShare: number;
  /** Of four levels of one member, in Philox calls. */
  draftCost: number;
  degreeLaws: Uint32Array;
  rootEdges: Uint32Array;
}

function degreeLaw(mean: number): number[] {
  const distribution = mean > 0 ? new PoissonSampler(mean).distribution() : [1];
  const thresholds = distribution.map((share) => Math.min(MAX_KEY, Math.floor(share * KEY_COUNT)));
  thresholds.length = thresholds.indexOf(MAX_KEY) + 1;
  const guide = Array.from({ length: GUIDE_WORDS }, (_, i) =>
    thresholds.findIndex((threshold) => threshold >= (i * KEY_COUNT) / GUIDE_WORDS),
  );
  return [...guide, ...thresholds];
}

/** The shift that puts one and a half cutoffs inside a histogram. */
function binShift(cutoff: number): number {
  return 32 - Math.clz32(Math.floor((1.5 * cutoff) / BINS));
}

export function layOut({ cell, cutoffs, members, memory, seed }: CavityTask): Layout {
  const quantile = weightFunction(cell.law, 'uniform');
  const nearShare = bisect((share) => quantile(share) - cell.rootShare * cutoffs.root, 0, MOST_NEAR_SHARE);
  const slots = members / PARTS;
  const nearSlots = (slots / 8) * Math.max(1, Math.min(7, Math.round(8 * nearShare)));
  const means = [nearShare * cutoffs.near, (1 - nearShare) * cutoffs.near, (1 - nearShare) * cutoffs.far];
  const laws = means.map(degreeLaw);

  const reach = 2 * Math.max(cutoffs.near, cutoffs.far);
  const mostNeighbours = laws[0].length + Math.max(laws[1].length, laws[2].length) - 2 * GUIDE_WORDS;
  const units = Math.floor(NEVER / 2 / Math.max(mostNeighbours * reach, 2 * cutoffs.root));
  const [nearCutoff, farCutoff] = [cutoffs.near, cutoffs.far].map((cutoff) => Math.round(cutoff * units));
  const quantiles = QUANTILES_PER_SLOT * nearSlots;
  const fields = {
    ...splitSeed(seed),
    members,
    nearMembers: PARTS * nearSlots,
    slots,
    nearSlots,
    quads: quadsOf(cell),
    levels: cell.depth ?? 2,
    unbounded: Number(cell.depth === null),
    terminalLimit: Math.round(cell.share * KEY_COUNT) - 1,
    slowLimit: Math.round(KEY_COUNT / memory) - 1,
    nearCutoff,
    farCutoff,
    fallback: Math.round(FALLBACK * (cell.depth === 2 ? nearCutoff : farCutoff)),
    reach: Math.round(reach * units),
    // Pairs are cheap beside the neighbours of a near member, and as noisy.
    pairs: slots * (1 + Math.ceil(cutoffs.near / 64)),
    rootShift: binShift(cutoffs.root * units),
    nearShift: binShift(nearCutoff),
    farShift: binShift(farCutoff),
  };
  return {
    fields,
    units,
    nearShare,
    draftCost: 2 + (means[0] + means[2] + (means[1] * nearSlots) / slots) / 2,
    degreeLaws: Uint32Array.from([3, 3 + laws[0].length, 3 + laws[0].length + laws[1].length, ...laws.flat()]),
    rootEdges: Uint32Array.from({ length: quantiles }, (_, i) =>
      Math.round((units * quantile((nearShare * (i + 0.5)) / quantiles)) / cell.rootShare),
    ),
  };
}
