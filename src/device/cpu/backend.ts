import type { DeviceInfo } from '../../model/result.js';
import type { Backend, Kernel, Readback, Span } from '../backend.js';
import type { Block, Heap } from '../wasm/heap.js';
import { yieldNowAndThen } from '../yield.js';
import { Crew, type Threads } from './crew.js';
import { leaveHeap, takeHeap } from './spare-heaps.js';

/** A heap cannot shrink, so one that has grown past this is let go when its job ends. */
const MOST_IDLE_BYTES = 1 << 26;

/** Runs each kernel's twin at once: in this thread, or with a crew of others if the work is worth it. */
export class CpuBackend implements Backend {
  readonly info: DeviceInfo;
  readonly maxBufferWords: number = 500_000_000;
  submissions = 0;
  /** Taken when it is first needed. */
  private held: Heap | null = null;
  private crew: Crew | null = null;

  constructor(private readonly threads?: Threads) {
    this.info = { backend: 'cpu', adapter: this.heap.simd ? 'WebAssembly' : 'JavaScript', software: true };
    this.close();
  }

  /** A later heap may be refused WebAssembly that an earlier one had. */
  get weighs(): boolean {
    return this.heap.simd;
  }

  private get heap(): Heap {
    if (this.held) return this.held;
    const { threads } = this;
    const heap = (this.held = takeHeap(threads?.count ?? 1));
    this.crew = threads && heap.shared ? new Crew(heap, heap.shared, threads) : null;
    return heap;
  }

  allocate(words: number): Block {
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
    if (this.held && (this.held.bytes > MOST_IDLE_BYTES || this.crew?.failure)) this.close();
  }

  /** A job that is still running keeps the heap until it ends. */
  close(): void {
    const { held, crew } = this;
    const isSound = !crew?.failure;
    crew?.dismiss();
    if (!held?.isEmpty) return;
    if (isSound) leaveHeap(held);
    this.held = this.crew = null;
  }
}
