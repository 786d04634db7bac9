// What an algorithm holds instead of a backend: it cuts kernels to the pacer's size, and owns the buffers.
import type { Backend, Kernel, Readback, Span, Words } from './backend.js';
import type { Pacer } from './pacer.js';
import { yieldNowAndThen } from './yield.js';

export interface Profile {
  /** Seconds in each kernel and in `readback`. Filled in only when profiling. */
  seconds: Record<string, number>;
  longestSubmissionSeconds: number;
  dispatches: number;
  submissions: number;
  readbacks: number;
  bytesRead: number;
  peakBufferBytes: number;
  compileSeconds: number;
}

export interface RunnerOptions {
  signal?: AbortSignal;
  /** Waits after every dispatch, to time it. */
  profiling?: boolean;
  /** Called with the cost of each dispatch. */
  onWork?: (cost: number) => void;
  /** Called when the device will probably get no more work from this runner. */
  onLastRead?: () => void;
  /** One to add to, shared with other runners. */
  profile?: Profile;
}

/** Borrows the words that were read. It must not call the runner. */
export type Borrower<Result> = (parts: Uint32Array[]) => Result | Promise<Result>;

/** The largest GPUs hold about this many threads at once. */
const WIDE_DISPATCH = 1 << 18;
/** Wider dispatches would only add to the work of a software adapter, or of the CPU. */
const NARROW_DISPATCH = 1 << 15;
/** A shorter item would spend most of its time on starting. */
const LEAST_ITEM_COST = 20;
/** Any adapter does this much in time, whatever its budget. Only measured speed makes a dispatch larger. */
const SAFE_COST = NARROW_DISPATCH * LEAST_ITEM_COST;
const WORDS_PER_READ = 1 << 21;

export function emptyProfile(): Profile {
  const counts = { dispatches: 0, submissions: 0, readbacks: 0, bytesRead: 0, peakBufferBytes: 0 };
  return { seconds: {}, longestSubmissionSeconds: 0, compileSeconds: 0, ...counts };
}

export class Runner {
  readonly profile: Profile;
  /** True if work is queued and runs beside the host; false on the CPU, where it runs at once. */
  readonly onGpu: boolean;
  /** How many threads keep the device busy. */
  readonly width: number;
  private readonly buffers = new Set<Words>();
  private heldBytes = 0;

  constructor(
    private readonly backend: Backend,
    private readonly pacer: Pacer,
    private readonly options: RunnerOptions = {},
  ) {
    this.profile = options.profile ?? emptyProfile();
    this.onGpu = backend.info.backend === 'gpu';
    this.width = backend.mayBeLarge ? WIDE_DISPATCH : NARROW_DISPATCH;
  }

  get maxBufferWords(): number {
    return this.backend.maxBufferWords;
  }

  get weighs(): boolean {
    return this.backend.weighs;
  }

  /** Seconds on a clock that stands still while shaders compile. */
  now(): number {
    return performance.now() / 1000 - this.profile.compileSeconds;
  }

  allocate(words: number): Words {
    const buffer = this.backend.allocate(words);
    this.buffers.add(buffer);
    this.heldBytes += 4 * words;
    this.profile.peakBufferBytes = Math.max(this.profile.peakBufferBytes, this.heldBytes);
    return buffer;
  }

  upload(data: Uint32Array): Words {
    const buffer = this.allocate(data.length);
    this.write(buffer, data);
    return buffer;
  }

  write(buffer: Words, data: Uint32Array, offset: number = 0): void {
    this.backend.write(buffer, data, offset);
  }

  clear(buffer: Words): void {
    this.backend.clear(buffer);
  }

  copyWord(from: Words, fromIndex: number, to: Words, toIndex: number): void {
    this.backend.copyWord(from, fromIndex, to, toIndex);
  }

  release(...buffers: Words[]): void {
    for (const buffer of buffers) {
      if (!this.buffers.delete(buffer)) continue;
      this.heldBytes -= 4 * buffer.length;
      this.backend.release(buffer);
    }
  }

  releaseAll(): void {
    this.release(...this.buffers);
  }

  /** The most that an item of this kernel may cost if its dispatches are to stay wide. */
  wideItemCost({ name }: Kernel): number {
    return Math.max(LEAST_ITEM_COST, this.pacer.budget(name) / this.width);
  }

  /**
   * Runs a kernel on `items` items, each costing about `itemCost` Philox calls. It waits only if the queue is full.
   * `maySkip` says that the device may find nothing to do, so that a quick finish tells nothing of its speed.
   */
  async run<Job extends object>(
    kernel: Kernel<Job>,
    job: NoInfer<Job>,
    items: number,
    itemCost: number,
    maySkip: boolean = false,
  ): Promise<void> {
    const { backend, pacer, profile, options } = this;
    if (items > 0 && !backend.isCompiled(kernel)) await this.compile(kernel);
    for (let first = 0; first < items;) {
      const budget = pacer.budget(kernel.name);
      const fewest = this.onGpu ? Math.max(1, Math.min(this.width, Math.max(SAFE_COST, budget) / itemCost)) : 1;
      const left = items - first;
      const parts = Math.min(Math.ceil((left * itemCost) / budget), Math.floor(left / fewest));
      const end = parts > 1 ? first + Math.ceil(left / parts) : items;
      const cost = (end - first) * itemCost;
      if (pacer.overfills(kernel.name, cost)) this.submit();
      const startedAt = this.now();
      pacer.add(kernel.name, cost, maySkip);
      const underway = backend.dispatch(kernel, job, first, end, cost);
      if (underway) await underway;
      profile.dispatches++;
      if (pacer.full || options.profiling) await this.drain();
      profile.longestSubmissionSeconds = Math.max(
        profile.longestSubmissionSeconds,
        this.charge(kernel.name, startedAt),
      );
      options.onWork?.(cost);
      first = end;
    }
  }

  /** Reads the spans in one round trip, and lends them to `use`. `last` lets the next batch start meanwhile. */
  async borrow<Result>(spans: Span[], use: Borrower<Result>, last: boolean = false): Promise<Result> {
    return this.lend(this.startRead(spans, last), use);
  }

  /** A copy of part of a buffer. */
  async read(buffer: Words, words: number, offset: number = 0): Promise<Uint32Array> {
    const data = new Uint32Array(words);
    await this.stream(
      Math.ceil(words / WORDS_PER_READ),
      (step) => [
        {
          buffer,
          offset: offset + step * WORDS_PER_READ,
          words: Math.min(WORDS_PER_READ, words - step * WORDS_PER_READ),
        },
      ],
      ([part], step) => data.set(part, step * WORDS_PER_READ),
    );
    return data;
  }

  /** For each step, `produce` runs kernels and names their output, and `use` borrows it. A GPU works a step ahead. */
  async stream(
    steps: number,
    produce: (step: number) => Span[] | Promise<Span[]>,
    use: (parts: Uint32Array[], step: number) => void | Promise<void>,
    last: boolean = false,
  ): Promise<void> {
    const ahead = this.onGpu && !this.options.profiling ? 1 : 0;
    const reads: Promise<Readback>[] = [];
    try {
      for (let step = 0; step < steps + ahead; step++) {
        if (step < steps) reads.push(this.startRead(await produce(step), last && step === steps - 1));
        const read = step >= ahead ? reads.shift() : undefined;
        if (read) await this.lend(read, (parts) => use(parts, step - ahead));
      }
    } finally {
      await Promise.allSettled(reads.map(async (read) => (await read).giveBack()));
    }
  }

  /** Waits for the device. */
  async drain(): Promise<void> {
    await this.waitFor(this.backend.finish());
    this.options.signal?.throwIfAborted();
  }

  /** Long host work calls this to notice an abort. It never waits for the device. */
  async pause(): Promise<void> {
    await yieldNowAndThen();
    this.options.signal?.throwIfAborted();
  }

  private submit(): void {
    this.backend.submit();
    this.pacer.submitted();
  }

  /** `work` has just submitted everything, and ends when the device has done it. */
  private async waitFor<Result>(work: Promise<Result>): Promise<Result> {
    const { added } = this.pacer;
    this.pacer.submitted();
    const result = await work;
    if (this.pacer.added === added) this.pacer.drained();
    return result;
  }

  private startRead(spans: Span[], last: boolean): Promise<Readback> {
    const startedAt = this.now();
    const whole = spans.map(({ buffer, offset = 0, words = buffer.length - offset }) => ({ buffer, offset, words }));
    const read = this.waitFor(this.backend.read(whole));
    this.profile.readbacks++;
    for (const { words } of whole) this.profile.bytesRead += 4 * words;
    // A failure is thrown where the read is awaited, which may be a step later.
    read.then(() => this.charge('readback', startedAt)).catch(() => undefined);
    if (last) this.options.onLastRead?.();
    return read;
  }

  private async lend<Result>(read: Promise<Readback>, use: Borrower<Result>): Promise<Result> {
    const readback = await read;
    try {
      this.options.signal?.throwIfAborted();
      return await use(readback.parts);
    } finally {
      readback.giveBack();
    }
  }

  private async compile(kernel: Kernel): Promise<void> {
    await this.drain();
    const startedAt = this.now();
    await this.backend.compile(kernel);
    this.profile.compileSeconds += this.now() - startedAt;
  }

  private charge(name: string, startedAt: number): number {
    if (!this.options.profiling) return 0;
    const seconds = this.now() - startedAt;
    this.profile.seconds[name] = (this.profile.seconds[name] ?? 0) + seconds;
    return seconds;
  }
}
