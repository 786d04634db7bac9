/** A third of the 200 ms that a submission may take, which leaves room for a wrong estimate. */
const TARGET_SECONDS = 0.06;
/** In cost units, which are about one Philox call. It is safe on an adapter that makes a million a second. */
const FIRST_BUDGET = 80_000;
/** A budget is never more than this many times the work that was seen to be done. */
const MOST_GROWTH = 8;

interface Work {
  cost: number;
  /** The part that the device cannot have skipped. */
  sureCost: number;
}

/**
 * Sizes submissions by measured time, so that none trips the system's GPU watchdog. Each kernel has a
 * budget, and work of that cost is a load of 1: a whole submission.
 */
export class Pacer {
  private readonly budgets = new Map<string, number>();
  private readonly inFlight = new Map<string, Work>();
  private load = 0;
  private unsubmittedLoad = 0;
  private startedAt = 0;
  /** Counts calls of `add`, so that one who waited can tell whether more work came meanwhile. */
  added = 0;

  /** `depth` is how many full submissions may be queued before the host waits. */
  constructor(
    private readonly depth: number,
    private readonly now: () => number = () => performance.now() / 1000,
  ) {}

  budget(kernel: string): number {
    return this.budgets.get(kernel) ?? FIRST_BUDGET;
  }

  /** True if the queue should be drained before more is added. */
  get full(): boolean {
    return this.load >= this.depth - 0.1;
  }

  /** True if what is recorded must be submitted before this work joins it. */
  overfills(kernel: string, cost: number): boolean {
    return this.unsubmittedLoad > 0 && this.unsubmittedLoad + cost / this.budget(kernel) > 1.1;
  }

  add(kernel: string, cost: number, maySkip: boolean = false): void {
    if (this.inFlight.size === 0) this.startedAt = this.now();
    const work = this.inFlight.get(kernel) ?? { cost: 0, sureCost: 0 };
    this.inFlight.set(kernel, { cost: work.cost + cost, sureCost: work.sureCost + (maySkip ? 0 : cost) });
    this.load += cost / this.budget(kernel);
    this.unsubmittedLoad += cost / this.budget(kernel);
    this.added++;
  }

  submitted(): void {
    this.unsubmittedLoad = 0;
  }

  /** Learns from a drained queue, in which the kernels' times cannot be told apart. */
  drained(): void {
    const took = Math.max(1e-6, this.now() - this.startedAt) / TARGET_SECONDS;
    const overran = took > 1.25 * Math.max(1, this.load);
    let sureLoad = 0;
    for (const [kernel, { sureCost }] of this.inFlight) sureLoad += sureCost / this.budget(kernel);
    for (const [kernel, { cost, sureCost }] of this.inFlight) {
      const budget = this.budget(kernel);
      if (overran) {
        // Any of them may be to blame, unless its work was too little to tell.
        if (cost >= budget / 8) this.budgets.set(kernel, (budget * this.load) / took);
      } else if (sureCost > 0) {
        // Charged the whole wait, a kernel can afford `sureCost / took`. Time to spare is shared out by load.
        const shared = budget * (sureLoad / took) ** (sureCost / budget / sureLoad);
        this.budgets.set(kernel, Math.max(budget, Math.min(Math.max(shared, sureCost / took), MOST_GROWTH * sureCost)));
      }
    }
    this.forget();
  }

  /** Drops the work in flight, and learns nothing from it. */
  forget(): void {
    this.inFlight.clear();
    this.load = this.unsubmittedLoad = 0;
  }
}
