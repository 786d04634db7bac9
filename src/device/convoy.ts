// Gathers the kernel work of tasks that run at the same time. A task that needs the device waits until all the others
// do too, or have ended. Work of one kind then goes side by side.
import { MOST_LANES } from './backend.js';
import { CpuBackend } from './cpu/backend.js';
import { Runner } from './kernel-runner.js';
import { type LaneRunner, sideBySide } from './lanes.js';
import { Pacer } from './pacer.js';

export interface Load {
  /** Only loads of one kind run the same kernels in the same order. */
  kind: string;
  /** About how many items a dispatch has, and how many such dispatches a step has. */
  items: number;
  rounds: number;
}

interface Passenger extends Load {
  use(runner: LaneRunner): Promise<unknown>;
  resolve(result: Promise<unknown>): void;
}

/** With fewer items in a dispatch, or in a step, a dispatch would cost more than its work. The twins then do it. */
const SMALLEST_ON_GPU = { items: 3000, work: 20_000 };
/** Loads share dispatches up to this much work in a step. That fills a large GPU, and fits any device's buffers. */
export const MOST_SHARED_WORK = 3_000_000;

let twins: CpuBackend | undefined;

export class Convoy {
  private waiting: Passenger[] = [];
  private busy = 1;

  constructor(private readonly runner: Runner) {}

  /** Does the work for each item, on a GPU for up to `width` at once. */
  async all<Item, Result>(items: Item[], width: number, work: (item: Item) => Promise<Result>): Promise<Result[]> {
    const results: Result[] = [];
    for (let done = 0; done < items.length; done = results.length) {
      const some = items.slice(done, done + (this.runner.onGpu ? Math.max(1, Math.min(MOST_LANES, width)) : 1));
      let left = some.length;
      this.busy += left - 1;
      // The last to end hands its place back to the caller.
      const tasks = some.map((item) => work(item).finally(() => --left > 0 && this.leave()));
      await Promise.allSettled(tasks);
      results.push(...(await Promise.all(tasks)));
    }
    return results;
  }

  /** Gives `use` a runner that suits the load. The answer is the same on all of them. */
  ride<Result>(load: Load, use: (runner: LaneRunner) => Promise<Result>): Promise<Result> {
    if (!this.runner.onGpu) return use(this.runner);
    return new Promise((resolve) => {
      this.waiting.push({ ...load, use, resolve: resolve as Passenger['resolve'] });
      this.leave();
    });
  }

  private leave(): void {
    if (--this.busy > 0) return;
    const [{ kind }] = this.waiting;
    let [items, work, count] = [0, 0, 0];
    const group = this.waiting.filter((each) => {
      const isFull = count === MOST_LANES || (count > 0 && work + each.items * each.rounds > MOST_SHARED_WORK);
      if (each.kind !== kind || isFull) return false;
      [items, work, count] = [items + each.items, work + each.items * each.rounds, count + 1];
      return true;
    });
    this.waiting = this.waiting.filter((each) => !group.includes(each));
    this.busy = count;
    const uses = group.map((each) => (runner: LaneRunner) => each.use(runner));
    const isSmall = items < SMALLEST_ON_GPU.items || work < SMALLEST_ON_GPU.work;
    const results = isSmall ? onTwins(uses) : count > 1 ? sideBySide(this.runner, uses) : [uses[0](this.runner)];
    group.forEach((each, at) => each.resolve(results[at]));
  }
}

/** One after another, since they share a heap. */
function onTwins(uses: ((runner: LaneRunner) => Promise<unknown>)[]): Promise<unknown>[] {
  const runner = new Runner((twins ??= new CpuBackend()), new Pacer(1));
  let last: Promise<unknown> = Promise.resolve();
  return uses.map((use) => (last = last.then(() => use(runner).finally(() => runner.releaseAll()))));
}
