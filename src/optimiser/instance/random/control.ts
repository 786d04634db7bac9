// A window's control variate: a weight on the same graph whose mean is known, and which shares the tree's luck.
import { exactSum } from '../../../math/exact-sum.js';
import type { Tree } from '../../../model/tree.js';
import { ZETA_3 } from '../../../plan/theory/mst-moments.js';

/** The MST's weight, or with fewer terminals the sum of their lightest edges, which the MST has. */
export function controlWeight({ parent, weight }: Tree, terminals: number): number {
  if (terminals === parent.length) return exactSum(weight);
  const lightest = new Float64Array(parent.length).fill(Infinity);
  for (let v = 1; v < parent.length; v++)
    for (const end of [v, parent[v]]) lightest[end] = Math.min(lightest[end], weight[v]);
  return exactSum(lightest.subarray(0, terminals));
}

/** The MST's mean is above its limit by about 1.2/n. So is the tree's, and taking the limit removes both. */
export function controlMean(n: number, terminals: number): number {
  return terminals === n ? ZETA_3 : terminals / (n - 1);
}
