import type { DeviceInfo } from '../../model/result.js';
import type { Backend, Kernel, Readback, Span } from '../backend.js';
import { type Block, Heap } from '../wasm/heap.js';
import { yieldNowAndThen } from '../yield.js';
import { Crew, type Threads } from './crew.js';

/** A heap cannot shrink, so one that has grown past this is dropped unless the next job comes soon. */
const MOST_IDLE = { bytes: 1 << 26, milliseconds: 500 };

/** Runs each kernel's twin at once: in this thread, or with a crew of others if the work is worth it. */
export class CpuBackend implements Backend {
  readonly info: DeviceInfo;
  readonly maxBufferWords: number = 500_000_000;
  readonly weighs: boolean;
  submissions = 0;
  private heap: Heap;
  private crew: Crew | null;
  private idleTimer?: ReturnType<typeof setTimeout>;

  constructor(private readonly threads?: Threads) {
    [this.heap, this.crew] = this.freshHeap();
    this.info = { backend: 'cpu', adapter: this.heap.simd ? 'WebAssembly' : 'JavaScript', software: true };
    this.weighs = this.heap.simd;
  }

  allocate(words: number): Block {
    clearTimeout(this.idleTimer);
    return this.heap.allocate(words);
  }

  release(buffer: Block): void {
    this.heap.release(buffer);
  }

  write(buffer: Block, data: Uint32Array, offset: number): void {
    this.heap.view(buffer, Uint32Array).set(data, offset);
  }

  clear(buffer: Block): void {
    this.heap.functions.clearBytes(buffer.address, 4 * buffer.length);
  }

  copyWord(from: Block, fromIndex: number, to: Block, toIndex: number): void {
    this.heap.view(to, Uint32Array)[toIndex] = this.heap.view(from, Uint32Array)[fromIndex];
  }

  isCompiled(): boolean {
    return true;
  }

  compile(): Promise<void> {
    return Promise.resolve();
  }

  dispatch({ name }: Kernel, job: object, first: number, end: number, cost: number): void | Promise<void> {
    return this.crew?.spread(name, job, first, end, cost) ?? void this.heap.call(name, job, first, end);
  }

  submit(): void {
    this.submissions++;
  }

  async read(spans: Required<Span>[]): Promise<Readback> {
    await this.finish();
    const parts = spans.map(({ buffer, offset, words }) =>
      this.heap.view(buffer as Block, Uint32Array).subarray(offset, offset + words),
    );
    return { parts, giveBack: () => undefined };
  }

  finish(): Promise<void> {
    this.submit();
    return yieldNowAndThen();
  }

  reset(): void {
    this.crew?.rest();
    clearTimeout(this.idleTimer);
    if (this.crew?.failure) this.renew();
    else if (this.heap.bytes > MOST_IDLE.bytes) this.idleTimer = setTimeout(() => this.renew(), MOST_IDLE.milliseconds);
  }

  /** Garbage collection frees the heap. */
  close(): void {
    clearTimeout(this.idleTimer);
    this.crew?.dismiss();
  }

  private renew(): void {
    this.close();
    [this.heap, this.crew] = this.freshHeap();
  }

  private freshHeap(): [Heap, Crew | null] {
    const { threads } = this;
    const heap = new Heap(threads?.count);
    return [heap, threads && heap.shared ? new Crew(heap, heap.shared, threads) : null];
  }
}
