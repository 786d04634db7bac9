/** What `sum = a + b` lost to rounding (Knuth's two-sum). */
function roundingError(a: number, b: number, sum: number): number {
  const bRounded = sum - a;
  return a - (sum - bRounded) + (b - bRounded);
}

/** Adds `value` to non-overlapping `parts`, smallest first, with no loss. */
function absorb(parts: number[], value: number): void {
  let carried = value;
  let kept = 0;
  for (const part of parts) {
    const sum = carried + part;
    const error = roundingError(carried, part, sum);
    if (error !== 0) parts[kept++] = error;
    carried = sum;
  }
  parts.length = kept;
  parts.push(carried);
}

/**
 * A sum that is rounded once, at the end. Kernels emit edges in no fixed order, and this makes the
 * order irrelevant. It gives the same value as Python's `math.fsum`.
 */
export class ExactSum {
  private high = 0;
  private low = 0;
  /** What even `high + low` could not hold. Rarely touched. */
  private readonly rest: number[] = [];

  add(value: number): void {
    const high = this.high + value;
    const highError = roundingError(this.high, value, high);
    const low = this.low + highError;
    const lowError = roundingError(this.low, highError, low);
    this.high = high;
    this.low = low;
    if (lowError !== 0) absorb(this.rest, lowError);
  }

  addSum(other: ExactSum): void {
    for (const part of [...other.rest, other.low, other.high]) this.add(part);
  }

  subtractSum(other: ExactSum): void {
    for (const part of [...other.rest, other.low, other.high]) this.add(-part);
  }

  get value(): number {
    const parts = [...this.rest];
    absorb(parts, this.low);
    absorb(parts, this.high);
    let total = 0;
    for (let i = parts.length - 1; i >= 0; i--) {
      const sum = total + parts[i];
      const error = roundingError(total, parts[i], sum);
      total = sum;
      if (error === 0) continue;
      // An error of exactly half a unit was rounded to even; smaller parts on its side break the tie.
      const pushedFurther = i > 0 && Math.sign(parts[i - 1]) === Math.sign(error);
      return pushedFurther && total + 2 * error - total === 2 * error ? total + 2 * error : total;
    }
    return total;
  }
}

export function exactSum(values: ArrayLike<number>): number {
  const sum = new ExactSum();
  for (let i = 0; i < values.length; i++) sum.add(values[i]);
  return sum.value;
}
