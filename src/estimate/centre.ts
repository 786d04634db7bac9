// Under a diameter bound the centre is the luckiest of n, so its edges are lighter than a fixed root's.
// That is as if level 0 had more vertices, and a large-deviation count says how many more.
import { bisect } from '../math/bisect.js';
import { exp, ln, log1p } from '../math/portable-math.js';
import type { Target } from './target.js';

const EULER_GAMMA = 0.5772156649015329;

/** The largest of e^`logCount` samples lies, on average, where a Gaussian's exponent is this. */
function surprise(logCount: number): number {
  return Math.max(0, logCount - ln(4 * Math.PI * logCount) / 2 + EULER_GAMMA);
}

/** The weight of a star or double star round the best centre, over that round a fixed one. */
export function starRatio({ logN, roots, spec }: Target): number {
  // Two roots are a pair of their own, so there are n²/2 to choose from.
  const budget = surprise(roots * logN - ln(roots)) * Math.exp(-logN - ln(spec.share));
  return bisect((ratio) => 1 - ratio + ln(ratio) + budget, 1e-9, 1);
}

/**
 * ln of the factor by which the best centre's level 1 is lighter than a fixed root's, if it weighs e^`logWeight`.
 * The ℓ lightest edges of a vertex weigh Σ (j/ℓ) X_j in some unit. Tilting that by θ has the cost ℓ · `rate`.
 */
export function logCentreAdvantage({ logN, roots }: Target, logWeight: number, logAdvantage: number): number {
  const logEdgesPerRoot = (ln(2 / roots) + logWeight + logN + logAdvantage) / 2;
  const ratio = (tilt: number): number => (2 * (tilt - log1p(tilt))) / (tilt * tilt);
  const rate = (tilt: number): number => ((2 + tilt) * log1p(tilt)) / tilt - 2;
  // Two roots must be joined by an edge that costs less than the next best centre would, so they are the best of fewer.
  const logStep = logWeight - (logEdgesPerRoot + ln(1.5 * logN)) / 2;
  const logCount = roots === 1 ? logN : Math.max(1, logN + Math.min(0, logStep - Math.LN2) / 2);
  const budget = surprise(logCount) * Math.exp(-Math.max(0, logEdgesPerRoot));
  if (budget < 1e-8) return 0;
  return -ln(ratio(exp(bisect((logTilt) => rate(exp(logTilt)) - budget, -10, 10))));
}
