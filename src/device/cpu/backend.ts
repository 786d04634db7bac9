import type { DeviceInfo } from '../../model/result.js';
import type { Backend, Kernel, Readback, Span } from '../backend.js';
import { type Block, Heap } from '../wasm/heap.js';
import { yieldNowAndThen } from '../yield.js';

/** A heap cannot shrink, so one that has grown past this is dropped when its job ends. */
const MOST_IDLE_BYTES = 1 << 26;

/** Runs each kernel's twin at once, in this thread. */
export class CpuBackend implements Backend {
  private heap = new Heap();
  readonly info: DeviceInfo = {
    backend: 'cpu',
    adapter: this.heap.simd ? 'WebAssembly' : 'JavaScript',
    software: true,
  };
  readonly maxBufferWords: number = 500_000_000;
  readonly weighs: boolean = false;
  submissions = 0;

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
    this.heap.view(buffer, Uint32Array).fill(0);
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

  dispatch(kernel: Kernel, job: object, first: number, end: number): void {
    this.heap.call(kernel.name, job, first, end);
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
    if (this.heap.bytes > MOST_IDLE_BYTES) this.heap = new Heap();
  }

  close(): void {
    // Garbage collection frees the heap.
  }
}
