// What a finite graph weighs above its top and window, which both treat level 1 as a fluid.
import { exp, twoTo } from '../math/portable-math.js';
import { ZETA_3 } from '../plan/theory/mst-moments.js';
import type { Cut } from './lightest.js';
import type { Target } from './target.js';

const STEP = 1e-3;

function firstLevelWeight({ levels }: Target, { span, logR, top }: Cut): number {
  if (levels > span.depth) return top / (twoTo(levels - span.depth) - 1);
  return (span.weight(logR - STEP) - span.weight(logR + STEP)) / (2 * STEP);
}

/**
 * The ℓ lightest edges of a root weigh ℓ(ℓ + 1)/2n, and not ℓ²/2n. Fitting ℓ to the graph at hand wins back a third of
 * the difference at depth 2, and half in a deep tree. There the MST's own excess of about ζ(3)/n is the larger.
 */
export function finiteSizeExcess(target: Target, cut: Cut): number {
  const { logN, levels, roots, spec } = target;
  const perVertex = logN < 700 ? exp(-logN) : 0;
  const kept = 1 / (2 - twoTo(1 - levels));
  const atRoot = kept * Math.sqrt((Math.max(0, firstLevelWeight(target, cut)) * perVertex) / (2 * roots));
  return Math.max(atRoot, spec.share === 1 ? ZETA_3 * perVertex : 0);
}
