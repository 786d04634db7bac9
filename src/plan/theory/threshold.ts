// Where a bound stands, and which of the paper's theorems speaks of it. Only logarithms enter, so n may be of any size.
import { ln } from '../../math/portable-math.js';
import { depthBound, type Spec } from '../../model/spec.js';

/** The size of a problem with n vertices and m terminals. */
export interface LogSize {
  logN: number;
  logTerminals: number;
  /** ln(n/m), which the difference of the two would lose for a large n. */
  sparsity: number;
  spanning: boolean;
}

/**
 * `below`: within the reach of Theorem 1.6.
 * `above`: within that of Theorem 1.5. `at`: between, round a proved threshold.
 */
export type Regime = 'below' | 'at' | 'above';

export interface Standing {
  /** log2(ln n), less log2 ln(en/m) for m terminals. Null for few terminals, where its place is an open problem. */
  threshold: number | null;
  /**
   * The depths between which §7 places a threshold, if there is one. `high` is null if it is too large for a number.
   */
  thresholdInterval: { low: number; high: number | null };
  /** Null without a bound, and where the bound's side of the threshold is an open problem. */
  regime: Regime | null;
  /** The depth less log2(ln n). A diameter of 2k or 2k + 1 counts as depth k. */
  delta: number | null;
}

export type Limit = 'theorem 1.6' | 'mst' | 'few terminals';

/** The threshold is proved for m = Θ(n), which is read as m ≥ n/10. The Steiner limit is for m = o(n): m ≤ n/100. */
const MANY_TERMINALS = ln(10) * (1 + 1e-14);
const FEW_TERMINALS = ln(100) * (1 - 1e-14);

export function logSizeOf({ n, terminals }: Pick<Spec, 'n' | 'terminals'>): LogSize {
  return { logN: ln(n), logTerminals: ln(terminals), sparsity: ln(n / terminals), spanning: terminals === n };
}

export function standingOf({ logN, logTerminals, sparsity, spanning }: LogSize, depth: number | null): Standing {
  const centre = ln(logN) / Math.LN2;
  const reach = (ln(logN) - ln(1 + sparsity)) / Math.LN2;
  const low = (ln(logTerminals) - ln(1 + sparsity)) / Math.LN2;
  const high = centre + Math.exp(sparsity) / (1 + sparsity);
  // A handful of terminals is few, whatever share of a small graph it is.
  const proved = spanning || (sparsity <= MANY_TERMINALS && low > 0);
  const regimeAt = (k: number): Regime | null => (k < reach ? 'below' : k >= high ? 'above' : proved ? 'at' : null);
  return {
    threshold: proved ? reach : null,
    thresholdInterval: { low, high: high < Infinity ? high : null },
    regime: depth === null ? null : regimeAt(depth),
    delta: depth === null ? null : depth - centre,
  };
}

/** A window's depth is only the lower part of a tree's, so it lies on neither side. */
export function standingOfSpec(spec: Pick<Spec, 'n' | 'terminals' | 'depth' | 'diameter' | 'rootShare'>): Standing {
  return standingOf(logSizeOf(spec), spec.rootShare ? null : depthBound(spec));
}

/** The limit whose conditions a problem meets, if any. */
export function limitFor(size: LogSize, depth: number | null, weights: Spec['weights']): Limit | null {
  // The limits need density 1 at 0, which a caller's quantile function may not have.
  if (weights === 'custom') return null;
  if (depth === null) return size.spanning ? 'mst' : size.sparsity >= FEW_TERMINALS ? 'few terminals' : null;
  if (depth < (weights === 'exp' ? 1 : 2)) return null;
  const { regime } = standingOf(size, depth);
  return regime === 'below' || (regime === 'at' && size.spanning) ? 'theorem 1.6' : null;
}
