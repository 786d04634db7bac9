const NEGLIGIBLE = 1 / 4294967296 / 4294967296;

/** Poisson variates by inverting the distribution function, tabulated outward from the mode. */
export class PoissonSampler {
  private readonly smallest: number;
  private readonly cumulative: number[];

  constructor(mean: number) {
    const mode = Math.floor(mean);
    const masses = [1];
    for (let k = mode, mass = 1; k > 0 && mass > NEGLIGIBLE; k--) {
      mass *= k / mean;
      masses.push(mass);
    }
    this.smallest = mode - (masses.length - 1);
    masses.reverse();
    for (let k = mode + 1, mass = 1; mass > NEGLIGIBLE; k++) {
      mass *= mean / k;
      masses.push(mass);
    }
    let total = 0;
    this.cumulative = masses.map((mass) => (total += mass));
  }

  /** P[count ≤ k] for each k from 0, until it is 1. */
  distribution(): number[] {
    const total = this.cumulative[this.cumulative.length - 1];
    return [...new Array<number>(this.smallest).fill(0), ...this.cumulative.map((mass) => mass / total)];
  }

  /** The smallest count whose distribution function exceeds `uniform`, which lies in [0, 1). */
  invert(uniform: number): number {
    const { cumulative } = this;
    let low = 0;
    let high = cumulative.length - 1;
    const target = uniform * cumulative[high];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (cumulative[middle] > target) high = middle;
      else low = middle + 1;
    }
    return this.smallest + low;
  }
}
