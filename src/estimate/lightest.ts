// The least weight of a top and a window together, over the depths and root shares of a table.
import { bisect } from '../math/bisect.js';
import { ln, log1p } from '../math/portable-math.js';
import { logCentreAdvantage, starRatio } from './centre.js';
import type { Target } from './target.js';
import { Top } from './top.js';
import { twoLevelConstant } from './two-levels.js';

/** The weight of a window of one depth, over a range of ln r. */
export interface Span {
  depth: number;
  from: number;
  to: number;
  weight(logR: number): number;
  /** For the top's gain, where it was measured. */
  spread?: number;
}

/** For each depth, its spans from the least r up. */
export type Table<Kind extends Span> = Kind[][];

/** Where the tree is cut in two. */
export interface Cut<Kind extends Span = Span> {
  span: Kind;
  logR: number;
  top: number;
  /** Taken off the top, which picks its vertices blindly. */
  gain: number;
  weight: number;
  /** −1 or 1 if it lies at that end of its depth's root shares, and would be lighter beyond. Otherwise 0. */
  leans: number;
}

export interface Lightest<Kind extends Span> {
  cut: Cut<Kind>;
  /** The lightest that does not lean. If there is none, the table is not the right one for this target. */
  inner: Cut<Kind> | undefined;
}

/** Past this weight a window would only take its constant off Theorem 1.6. */
const HEAVY = 1000;
/** No cut that matters is heavier, even in the spanning tree that stands in for one with 1% of the terminals. */
const MOST_WEIGHT = 20 * HEAVY;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const NARROWINGS = 24;
const AT_END = 1e-3;
const CENTRE_BISECTIONS = 12;
const NUDGE = 0.05;

/** Golden-section search. */
function leastOn(cost: (x: number) => number, from: number, to: number): number {
  let [near, far] = [from, to];
  let inner = near + GOLDEN * (far - near);
  let least = cost(inner);
  for (let step = 0; step < NARROWINGS; step++) {
    const other = near + GOLDEN * (inner - near);
    const there = cost(other);
    if (there <= least) [far, inner, least] = [inner, other, there];
    else [near, far] = [far, other];
  }
  return inner;
}

function byWeight(a: Cut, b: Cut): number {
  return a.weight - b.weight;
}

/** The spans have one depth. Nothing if no cut there can weigh less than `most`. */
function cutAtDepth<Kind extends Span>(target: Target, spans: Kind[], logRootShare: number, most: number): Cut<Kind>[] {
  if (spans.length === 0 || spans[0].depth > target.levels) return [];
  const top = new Top(target, spans[0].depth, logRootShare);
  const cutAt = (span: Kind, logR: number, leans: number): Cut<Kind> => {
    const [above, gain] = [top.weight(logR), top.gain(logR, span.spread ?? 1)];
    return { span, logR, top: above, gain, weight: above + span.weight(logR) - gain, leans };
  };
  if (top.levels === 0) {
    const span = spans.find(({ from, to }) => logRootShare >= from - AT_END && logRootShare <= to + AT_END);
    return span ? [cutAt(span, logRootShare, 0)] : [];
  }
  const [first, last] = [spans[0].from, spans[spans.length - 1].to];
  if (spans.every((span) => top.weight(span.from) - top.gain(span.from, 1) + span.weight(span.to) > most)) return [];
  const cuts = spans.map((span) => {
    const logR = leastOn((x) => top.weight(x) + span.weight(x), span.from, span.to);
    return cutAt(span, logR, logR < first + AT_END ? -1 : logR > last - AT_END ? 1 : 0);
  });
  return cuts.sort(byWeight).slice(0, 1);
}

/**
 * ln of the share of the vertices that level 0 is worth. `logWeightAt` gives ln of the tree's weight for such a share.
 */
function logRootShareOf(target: Target, logWeightAt: (logRootShare: number) => number): number {
  const fixed = ln(target.roots) - target.logN;
  if (target.spec.diameter === null) return fixed;
  let logFirstLevel: number | undefined;
  const earned = (advantage: number): number => {
    // Level 1 weighs what the tree would gain if level 0 were e times as large.
    // Past a table's end the last value stands.
    const [before, after] = [0, NUDGE].map((nudge) => logWeightAt(fixed + advantage + nudge));
    if (before > after && before < Infinity) logFirstLevel = before + ln((before - after) / NUDGE);
    return logFirstLevel === undefined ? 0 : logCentreAdvantage(target, logFirstLevel, advantage);
  };
  // A luckier centre takes more edges, among which luck counts for less.
  return fixed + bisect((advantage) => advantage - earned(advantage), 0, earned(0), CENTRE_BISECTIONS);
}

/** ln of the weight where no window is needed, which is far below the threshold. Otherwise null. */
export function logWeightWithNoWindow(target: Target): number | null {
  const { levels, logN, roots, spec } = target;
  if (target.delta === Infinity) return null;
  const less = (logWeight: number, constant: number): number => logWeight + log1p(-constant * Math.exp(-logWeight));
  // The root is a terminal that needs no edge.
  if (levels === 1)
    return less(ln(spec.share) + logN, 1) + ln((spec.diameter === null ? 1 : starRatio(target)) / roots);
  const logWeightAt = (logRootShare: number): number =>
    new Top(target, 1, logRootShare).logWeightWithLeaves(spec.share);
  if (logWeightAt(ln(roots) - logN) < ln(HEAVY)) return null;
  return less(logWeightAt(logRootShareOf(target, logWeightAt)), twoLevelConstant(spec.share, spec.weights));
}

/** The best cut at each depth that may matter, the lightest first. */
function cutsIn<Kind extends Span>(target: Target, table: Table<Kind>, logRootShare: number): Cut<Kind>[] {
  const cuts: Cut<Kind>[] = [];
  let most = MOST_WEIGHT;
  for (const spans of table.toReversed()) {
    for (const cut of cutAtDepth(target, spans, logRootShare, most)) {
      cuts.push(cut);
      if (cut.leans === 0) most = Math.min(most, cut.weight);
    }
  }
  return cuts.sort(byWeight);
}

/** Null if the table has no window that fits under the target's bound. */
export function lightest<Kind extends Span>(target: Target, table: Table<Kind>): Lightest<Kind> | null {
  const logWeightAt = (logRootShare: number): number => {
    const cut = cutsIn(target, table, logRootShare).at(0);
    return cut ? ln(cut.weight) : Infinity;
  };
  const cuts = cutsIn(target, table, logRootShareOf(target, logWeightAt));
  return cuts.length > 0 ? { cut: cuts[0], inner: cuts.find(({ leans }) => leans === 0) } : null;
}
