// Runs the kernels of several small problems side by side, so that one dispatch serves them all. Each problem has a
// lane: its k-th buffer is a slice of the k-th shared one, and its steps wait until every lane has a step to take.
import { inLanes, type Kernel, type Span, type Words } from './backend.js';
import type { Borrower, Runner } from './kernel-runner.js';

/** What work may use if it is to run in a lane. It must allocate all its buffers before its first kernel. */
export type LaneRunner = Pick<
  Runner,
  'onGpu' | 'allocate' | 'upload' | 'write' | 'clear' | 'release' | 'read' | 'borrow' | 'pause'
> & {
  run<Job extends object>(kernel: Kernel<Job>, job: NoInfer<Job>, items: number, itemCost: number): Promise<void>;
};

/** A slice is a whole number of elements, whether they have 1, 2, 3, 4 or 16 words. */
const SLICE_STEP = 48;

class Slice implements Words {
  constructor(
    readonly index: number,
    readonly length: number,
  ) {}
}

interface Run {
  /** Runs with the same key can share a dispatch. */
  key: string;
  kernel: Kernel;
  job: object;
  items: number;
  itemCost: number;
}

type Waiting = ({ run: Run } | { spans: Span[] }) & {
  slot: number;
  resolve(parts: Uint32Array[]): void;
  reject(error: unknown): void;
};

class Lane implements LaneRunner {
  readonly onGpu = true;
  readonly slices: Slice[] = [];
  /** They wait for the shared buffers, and for the other lanes' writes. */
  readonly writes: { slice: Slice; data: Uint32Array; offset: number }[] = [];

  constructor(
    private readonly runner: Runner,
    private readonly wait: (step: { run: Run } | { spans: Span[] }) => Promise<Uint32Array[]>,
  ) {}

  allocate(words: number): Words {
    return (this.slices[this.slices.length] = new Slice(this.slices.length, words));
  }

  upload(data: Uint32Array): Words {
    const buffer = this.allocate(data.length);
    this.write(buffer, data);
    return buffer;
  }

  write(buffer: Words, data: Uint32Array, offset: number = 0): void {
    this.writes.push({ slice: buffer as Slice, data: data.slice(), offset });
  }

  clear(buffer: Words): void {
    this.write(buffer, new Uint32Array(buffer.length));
  }

  release(): void {
    // The shared buffers last until every lane has ended.
  }

  async run(kernel: Kernel, job: object, items: number, itemCost: number): Promise<void> {
    let key = kernel.name;
    for (const value of Object.values(job)) if (value instanceof Slice) key += ` ${value.index}`;
    await this.wait({ run: { key, kernel, job, items, itemCost } });
  }

  async read(buffer: Words, words: number, offset: number = 0): Promise<Uint32Array> {
    return (await this.wait({ spans: [{ buffer, words, offset }] }))[0];
  }

  async borrow<Result>(spans: Span[], use: Borrower<Result>): Promise<Result> {
    return use(await this.wait({ spans }));
  }

  pause(): Promise<void> {
    return this.runner.pause();
  }
}

class Road {
  readonly lanes: Lane[];
  private shared: Words[] = [];
  private waiting: Waiting[] = [];
  private busy: number;
  private lastKey = '';

  constructor(
    private readonly runner: Runner,
    count: number,
  ) {
    this.busy = count;
    this.lanes = Array.from({ length: count }, (_, slot) => {
      return new Lane(
        runner,
        (step) =>
          new Promise((resolve, reject) => {
            this.waiting.push({ ...step, slot, resolve, reject });
            this.leave();
          }),
      );
    });
  }

  /** Says that a lane is waiting, or has ended. */
  leave(): void {
    if (--this.busy > 0) return;
    if (this.waiting.length === 0) return this.runner.release(...this.shared);
    // Lanes that are behind go on with the same kernel until they have caught up, and reads wait for all.
    const keys = this.waiting.map((step) => ('run' in step ? step.run.key : ''));
    const key = (this.lastKey =
      this.lastKey && keys.includes(this.lastKey) ? this.lastKey : (keys.find(Boolean) ?? ''));
    const steps = this.waiting.filter((_, at) => keys[at] === key);
    this.waiting = this.waiting.filter((_, at) => keys[at] !== key);
    this.busy = steps.length;
    this.take(steps).catch((error: unknown) => steps.forEach((step) => step.reject(error)));
  }

  private async take(steps: Waiting[]): Promise<void> {
    this.flushWrites();
    const runs = steps.flatMap((step) => ('run' in step ? { ...step.run, slot: step.slot } : []));
    if (runs.length > 0) {
      const buffers = Object.entries(runs[0].job).flatMap(([name, value]) =>
        value instanceof Slice ? [[name, this.shared[value.index]] as const] : [],
      );
      const items = Math.max(...runs.map((run) => run.items));
      const cost = runs.reduce((sum, run) => sum + run.items * run.itemCost, 0);
      const job = { ...Object.fromEntries(buffers), lanes: runs, slots: this.lanes.length };
      await this.runner.run(inLanes(runs[0].kernel), job, items, cost / items);
      return steps.forEach((step) => step.resolve([]));
    }
    const spans = steps.map((step) => ('spans' in step ? step.spans : []).map((span) => this.placed(span, step.slot)));
    const parts = await this.runner.borrow(spans.flat(), (lent) => lent.map((part) => part.slice()));
    steps.forEach((step, at) => step.resolve(parts.splice(0, spans[at].length)));
  }

  private placed({ buffer, offset = 0, words = buffer.length - offset }: Span, slot: number): Required<Span> {
    const shared = this.shared[(buffer as Slice).index];
    return { buffer: shared, offset: offset + (slot * shared.length) / this.lanes.length, words };
  }

  private flushWrites(): void {
    const { runner, lanes, shared } = this;
    while (lanes.some(({ slices }) => slices.length > shared.length)) {
      const longest = Math.max(1, ...lanes.map(({ slices }) => slices[shared.length]?.length ?? 0));
      shared.push(runner.allocate(lanes.length * SLICE_STEP * Math.ceil(longest / SLICE_STEP)));
    }
    lanes.forEach(({ writes }, slot) => {
      for (const { slice, data, offset } of writes.splice(0)) {
        const place = this.placed({ buffer: slice, offset }, slot);
        runner.write(place.buffer, data, place.offset);
      }
    });
  }
}

/** Starts each use in a lane of its own, on a GPU. */
export function sideBySide<Result>(
  runner: Runner,
  uses: ((runner: LaneRunner) => Promise<Result>)[],
): Promise<Result>[] {
  const road = new Road(runner, uses.length);
  return uses.map((use, slot) => use(road.lanes[slot]).finally(() => road.leave()));
}
