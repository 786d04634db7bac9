import type { KernelName } from './backend.js';

/** A third of the 200 ms that a submission may take, which leaves room for a wrong estimate. */
const TARGET_SECONDS = 0.06;
/** In cost units, which are about one Philox call. It is safe on an adapter that makes a million a second. */
const FIRST_BUDGET = 80_000;
const MOST_GROWTH = 4;

/** Sizes submissions by measured time, so that none trips the system's GPU watchdog. */
export class Pacer {
  private readonly budgets = new Map<KernelName, number>();
  private readonly inFlight = new Map<KernelName, number>();
  private load = 0;
  private startedAt = 0;

  /** `depth` is how many full submissions may be queued before the host waits. */
  constructor(
    private readonly depth: number,
    private readonly now: () => number = () => performance.now() / 1000,
  ) {}

  /** The cost that one submission of this kernel may have. */
  budget(kernel: KernelName): number {
    return this.budgets.get(kernel) ?? FIRST_BUDGET;
  }

  /** True if the queue should be drained before more is added. */
  get full(): boolean {
    return this.load >= this.depth - 0.1;
  }

  submitting(kernel: KernelName, cost: number): void {
    if (this.inFlight.size === 0) this.startedAt = this.now();
    this.inFlight.set(kernel, (this.inFlight.get(kernel) ?? 0) + cost);
    this.load += cost / this.budget(kernel);
  }

  /** Learns from a drained queue. Each kernel is charged the whole wait, which errs on the safe side. */
  drained(): void {
    const seconds = Math.max(1e-6, this.now() - this.startedAt);
    const overran = seconds > 1.25 * TARGET_SECONDS * Math.max(1, this.load);
    for (const [kernel, cost] of this.inFlight) {
      const budget = this.budget(kernel);
      const affordable = (cost * TARGET_SECONDS) / seconds;
      const grown = Math.max(budget, Math.min(affordable, MOST_GROWTH * Math.min(cost, budget)));
      this.budgets.set(kernel, cost >= budget / 4 && overran ? Math.min(budget, affordable) : grown);
    }
    this.inFlight.clear();
    this.load = 0;
  }
}
