// Which windows a fresh estimate starts with. The stored ones only guide this choice: no weight of theirs enters.
import { exp, ln } from '../math/portable-math.js';
import { lightest } from './lightest.js';
import { storedTables } from './stored.js';
import type { Target } from './target.js';

export interface WindowPlan {
  depth: number;
  /** Rising. */
  rootShares: number[];
}

/** Neighbouring root shares differ by this factor. */
export const SHARE_STEP = 4;

/** Two digits make a share easy to give to `sweep`. */
export function roundedShare(rootShare: number): number {
  return Number(rootShare.toPrecision(2));
}

/** The target must need a window. */
export function planWindows(target: Target): WindowPlan {
  const { share } = target.spec;
  // Below the threshold, a Steiner tree is a spanning tree whose levels all hold √α times the share.
  const scale = Math.sqrt(share);
  const spanning = { ...target, logN: target.logN + ln(scale), spec: { ...target.spec, share: 1 } };
  const found = lightest(spanning, storedTables()[0]);
  const cut = found?.inner ?? found?.cut;
  if (!cut) throw new Error('internal error: the stored windows do not cover this bound');
  const { depth } = cut.span;
  const likely = scale * exp(cut.logR);
  // With no top, the root share is that of the centre, which is only found on the way.
  const fixed = depth === target.levels ? 0.9 * target.roots * exp(-target.logN) : Infinity;
  // Two levels under a smaller share have edges too heavy to hold, and their weight follows from these.
  const least = depth === 2 ? Math.min(1e-5, 1e-3 * share * share) : 0;
  const low = Math.max(least, Math.min(fixed, likely / Math.sqrt(SHARE_STEP)));
  return { depth, rootShares: [low, Math.max(SHARE_STEP * low, Math.sqrt(SHARE_STEP) * likely)].map(roundedShare) };
}
