// Where a prediction starts. These guesses decide only the window's depth and how soon the pilot runs settle.
import { bisect } from '../../math/bisect.js';
import { exp, ln, twoTo } from '../../math/portable-math.js';
import type { Target } from '../target.js';
import { Top } from '../top.js';
import { twoLevelWeight } from '../two-levels.js';
import type { Cell, Cutoffs } from './task.js';

/** Under a smaller share a population holds too few members of the upper levels. */
const LEAST_ROOT_SHARE = 1e-5;
const MOST_ROOT_SHARE = 0.1;
/** Of the terminals. With no bound, a root this weak changes the weight in proportion to its share. */
const WEAK_ROOT = 1e-3;
/** No cutoff is smaller in a spanning tree. */
const LEAST_CUTOFF = 13;

/** A window of two levels cannot give way to a shallower one, so its weight is extrapolated from here. */
export function feasibleShare(depth: number, rootShare: number): number {
  return Math.min(MOST_ROOT_SHARE, Math.max(LEAST_ROOT_SHARE / (depth === 2 ? 1 : 1000), rootShare));
}

/** A rough fit to the weight of the root's edges. It halves with each level that the window takes from the top. */
function likelyRootWeight({ delta, spec }: Target, depth: number): number {
  const inverse = 1 / (Math.max(-2.5, delta) + 3);
  return 430 * Math.sqrt(spec.share) * inverse * inverse * inverse * inverse * exp((delta - depth) * Math.LN2);
}

function likelyShare(target: Target, depth: number): number {
  const fixed = ln(target.roots) - target.logN;
  if (depth === target.levels) return exp(fixed);
  const top = new Top(target, depth, fixed);
  const wanted = likelyRootWeight(target, depth) * (1 - twoTo(-top.levels));
  return exp(bisect((logR) => top.weight(logR) - wanted, -100, 0));
}

/** The deepest window that a population can stand for, since the greedy top is then nearest to the lightest. */
export function firstCell(target: Target): Cell {
  const { share, weights: law = 'exp' } = target.spec;
  if (target.delta === Infinity) return { depth: null, rootShare: WEAK_ROOT * share, share, law };
  let depth = Math.min(target.levels, Math.max(2, Math.ceil(target.delta) + 4));
  while (depth > 2 && likelyShare(target, depth) < LEAST_ROOT_SHARE * Math.sqrt(share)) depth--;
  return { depth, rootShare: feasibleShare(depth, likelyShare(target, depth)), share, law };
}

/** An edge into a level is about as heavy as the level above is sparse. */
export function firstCutoffs(target: Target, { depth, rootShare, share }: Cell): Cutoffs {
  if (depth === null) return { root: LEAST_CUTOFF, near: LEAST_CUTOFF, far: LEAST_CUTOFF };
  const rootWeight = depth === 2 ? twoLevelWeight(share, ln(rootShare)) / 3 : likelyRootWeight(target, depth);
  const heaviest = Math.sqrt((2 * rootWeight) / rootShare);
  const root = LEAST_CUTOFF + 1.6 * heaviest;
  if (depth === 2) return { root, near: LEAST_CUTOFF + 10 / (heaviest * rootShare), far: 1 };
  const far = LEAST_CUTOFF + (8 * rootWeight * twoTo(Math.min(depth, 4) - 2)) / share;
  return { root, near: far + 2 * exp((2 * ln(heaviest)) / 3), far };
}
