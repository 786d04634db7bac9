// The one rule for when a bound proves a tree lightest.
import type { Instance } from './instance/instance.js';

/**
 * Far more than the rounding error of a plain sum of a few million terms, as a share of them. Bounds are lowered by it.
 */
export const ROUNDING_MARGIN = 1e-11;

const MOST_DECIMALS = 6;
/** Above this many last places, rounding errors could reach a hundredth of one. */
const MOST_PLACES = 1e13;
/**
 * `exact` takes real weights to be equal within this share of the tree, and this share of a usual step between weights.
 */
const TOLERANCE = { ofTree: 1e-9, ofStep: 1e-3 };
const SAMPLED_STEPS = 1000;

/** The least power of ten that makes all these numbers whole, or 0. */
export function wholeScale(lists: Float64Array[]): number {
  for (let decimals = 0, scale = 1; decimals <= MOST_DECIMALS; decimals++, scale *= 10) {
    const isWhole = (each: number): boolean =>
      each === Infinity || (Math.round(each * scale) / scale === each && Math.abs(each) <= Number.MAX_SAFE_INTEGER);
    if (lists.every((list) => list.every(isWhole))) return scale;
  }
  return 0;
}

/** The median difference between successive weights that differ. */
function usualStep({ graph: { weight } }: Instance): number {
  const steps = weight.map((each, at) => (at > 0 ? each - weight[at - 1] : 0)).filter((step) => step > 0);
  const sample = steps.filter((_, at) => at % Math.ceil(steps.length / SAMPLED_STEPS) === 0).sort();
  return sample[sample.length >> 1] ?? Infinity;
}

export class Rounding {
  private readonly scale: number;
  private readonly mostTolerated: number;

  /** Real weights get a tolerance only if `tolerant`, since trees that tie could otherwise never be told apart. */
  constructor(instance: Instance, tolerant: boolean) {
    const { graph, directed, prize, omittedWeight } = instance;
    this.scale = omittedWeight === Infinity ? wholeScale([directed ?? graph.weight, ...(prize ? [prize] : [])]) : 0;
    this.mostTolerated = tolerant ? TOLERANCE.ofStep * usualStep(instance) : 0;
  }

  /** True if sums of weights up to this are not rounded. */
  isExact(weight: number): boolean {
    return this.scale === 1 && weight <= Number.MAX_SAFE_INTEGER;
  }

  /** The least bound that proves a tree of this weight. Whole numbers that are summed inexactly prove nothing. */
  proving(weight: number): number {
    const { scale } = this;
    if (scale > 0 && weight * scale <= MOST_PLACES) return (Math.round(weight * scale) - 0.99) / scale;
    if (scale === 1) return !this.isExact(weight) ? Infinity : weight - 0.5 > weight - 1 ? weight - 0.5 : weight;
    return weight - Math.min(this.mostTolerated, TOLERANCE.ofTree * weight);
  }

  /** The bound to report beside a tree of this weight. It equals the weight only if it proves it. */
  reported(bound: number, weight: number): number {
    if (bound >= this.proving(weight)) return weight;
    const rounded = this.scale === 1 ? Math.ceil(bound) : bound;
    return rounded < weight ? rounded : Math.min(bound, weight * (1 - Number.EPSILON));
  }
}
