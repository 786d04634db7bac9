// The cavity method's curve, which ships with the package. bench/open-problems.js writes it.
import stored from './stored-limit.json';

export interface LimitPoint {
  /** The depth less log2(ln n). */
  delta: number;
  weight: number;
  stderr: number;
}

/** The predicted weight of the lightest spanning tree as n → ∞, at rising Δ from −2 to 32. It is not proved. */
export function cavityLimit(): LimitPoint[] {
  return stored.map(([delta, weight, stderr]) => ({ delta, weight, stderr }));
}
