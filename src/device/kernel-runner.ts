import type { Backend, KernelJobs, KernelName, Words } from './backend.js';
import type { Pacer } from './pacer.js';

export interface Profile {
  /** Seconds in each kernel and in `readback`. Filled in only when profiling. */
  seconds: Partial<Record<KernelName | 'readback', number>>;
  longestSubmissionSeconds: number;
  submissions: number;
  peakBufferBytes: number;
}

export interface RunnerOptions {
  signal?: AbortSignal;
  /** Waits after every submission, to time it. */
  profiling?: boolean;
  /** Called with the cost of each submission. */
  onWork?: (cost: number) => void;
}

/** Runs kernels for one job: it paces them, stops when aborted, and owns their buffers. */
export class Runner {
  readonly profile: Profile = { seconds: {}, longestSubmissionSeconds: 0, submissions: 0, peakBufferBytes: 0 };
  private readonly buffers = new Set<Words>();
  private readonly compiled = new Set<KernelName>();
  private heldBytes = 0;
  private compileSeconds = 0;

  constructor(
    private readonly backend: Backend,
    private readonly pacer: Pacer,
    private readonly options: RunnerOptions = {},
  ) {}

  /** Seconds on a clock that stands still while shaders compile. */
  now(): number {
    return performance.now() / 1000 - this.compileSeconds;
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

  write(buffer: Words, data: Uint32Array): void {
    this.backend.write(buffer, data);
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

  async read(buffer: Words, words: number, offset: number = 0): Promise<Uint32Array> {
    const startedAt = this.now();
    const data = await this.backend.read(buffer, words, offset);
    this.charge('readback', startedAt);
    this.drained();
    return data;
  }

  /** Runs a kernel on `items` items, each costing about `itemCost` Philox calls. */
  async run<Name extends KernelName>(
    kernel: Name,
    job: KernelJobs<Words>[Name],
    items: number,
    itemCost: number,
  ): Promise<void> {
    if (!this.compiled.has(kernel)) await this.compile(kernel);
    for (let first = 0; first < items;) {
      const end = Math.min(items, first + Math.max(1, Math.floor(this.pacer.budget(kernel) / itemCost)));
      const cost = (end - first) * itemCost;
      const startedAt = this.now();
      this.pacer.submitting(kernel, cost);
      this.backend.dispatch(kernel, job, first, end);
      this.profile.submissions++;
      if (this.pacer.full || this.options.profiling) await this.drain();
      const seconds = this.charge(kernel, startedAt);
      this.profile.longestSubmissionSeconds = Math.max(this.profile.longestSubmissionSeconds, seconds);
      this.options.onWork?.(cost);
      first = end;
    }
  }

  /** Waits for the device. Long host work calls it too, to notice an abort. */
  async drain(): Promise<void> {
    await this.backend.finish();
    this.drained();
  }

  private drained(): void {
    this.pacer.drained();
    this.options.signal?.throwIfAborted();
  }

  private async compile(kernel: KernelName): Promise<void> {
    await this.drain();
    const startedAt = this.now();
    await this.backend.compile(kernel);
    this.compileSeconds += this.now() - startedAt;
    this.compiled.add(kernel);
  }

  private charge(name: KernelName | 'readback', startedAt: number): number {
    if (!this.options.profiling) return 0;
    const seconds = this.now() - startedAt;
    this.profile.seconds[name] = (this.profile.seconds[name] ?? 0) + seconds;
    return seconds;
  }
}
