// The greedy levels above a window. Level i holds a share ρ(i) of the vertices and weighs ρ(i)² / 2ρ(i − 1). For a
// given last share the sum is least when each level weighs twice the one before. Only logarithms enter, so n may be of
// any size.
import { exp, ln, log1p, twoTo } from '../math/portable-math.js';
import type { Target } from './target.js';

/** e to any more than this is too large for a number. */
export const LARGEST_EXPONENT = 709;

/**
 * A root makes a window's MST lighter by ζ(2) r. Its vertices are the graph's own, whose MST still weighs ζ(3), so they
 * cost at least that. It matters only for a top of a few vertices, in a small graph.
 */
const ZETA_2 = (Math.PI * Math.PI) / 6;

/** Of r. A top this light has levels of nearly one size, and a second-order gain would overshoot. */
const LIGHT_TOP = 2 * ZETA_2;
/** Of the weight above that. It is below 1, so that a lighter top stays lighter after its gain. */
const MOST_GAIN = 3 / 4;

export class Top {
  /** Infinite in the limit. */
  readonly levels: number;
  /** The weight of all levels over that of the last. */
  private readonly sum: number;
  private readonly offset: number;

  /** The top over a window of this depth, from a level 0 that holds e^`logRootShare` of the vertices. */
  constructor(target: Target, depth: number, logRootShare: number) {
    this.levels = target.levels - depth;
    const first = twoTo(1 - this.levels);
    this.sum = 2 - first;
    this.offset =
      this.levels === Infinity
        ? 2 * Math.LN2 + exp((1 + depth - target.delta) * Math.LN2)
        : (2 - (this.levels + 1) * first) * Math.LN2 - first * logRootShare;
  }

  /** Its weight if its last level has r vertices for each in the window. */
  weight(logR: number): number {
    const r = exp(logR);
    return Math.max(ZETA_2 * r, this.levels === 0 ? 0 : this.greedyWeight(r / (1 + r)));
  }

  /**
   * What its last level would gain, to second order, by choosing vertices for what they save the window. `spread` is
   * E[x³] / E[x²]^(3/2) of the heaviest root edge x that a vertex would take, and is at least 1.
   */
  gain(logR: number, spread: number): number {
    if (this.levels === 0) return 0;
    const [r, weight] = [exp(logR), this.weight(logR)];
    if (weight === Infinity) return 0;
    return Math.max(
      0,
      Math.min(MOST_GAIN * (weight - LIGHT_TOP * r), (spread * Math.sqrt((4 * r * weight) / this.sum)) / 3),
    );
  }

  /** Theorem 1.6: ln of the least weight with one more level, in which each terminal takes its lightest edge. */
  logWeightWithLeaves(terminalShare: number): number {
    // That level weighs α/ρ, and at the best ρ it too is twice the one before.
    const logShare = (this.sum * ln(terminalShare) - this.offset) / (2 + this.sum);
    return ln(terminalShare) - logShare + ln(1 + this.sum / 2);
  }

  private greedyWeight(share: number): number {
    const logLast = (2 * ln(share) + this.offset) / this.sum - Math.LN2;
    // The last level takes so many vertices that its offers come from a shrinking pool.
    const crowding = share < 1e-6 ? 1 : (2 * (share + (1 - share) * log1p(-share))) / (share * share);
    return logLast > LARGEST_EXPONENT ? Infinity : exp(logLast) * (this.sum - 1 + crowding);
  }
}
