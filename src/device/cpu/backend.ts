import { DeviceError, messageOf } from '../../model/errors.js';
import type { DeviceInfo } from '../../model/result.js';
import type { Backend, KernelJobs, KernelName, Words } from '../backend.js';
import { boruvkaHook } from './boruvka-hook.js';
import { boruvkaPick } from './boruvka-pick.js';
import { denseReduce } from './dense-reduce.js';
import { denseScan } from './dense-scan.js';
import { filterEdges } from './filter-edges.js';
import { lazyArrivals } from './lazy-arrivals.js';
import { lazyOffers } from './lazy-offers.js';
import { markSettled } from './mark-settled.js';
import { maxSum } from './max-sum.js';
import { philoxLoop } from './philox-loop.js';
import type { Twin } from './twin.js';

const TWINS: { [Name in KernelName]: Twin<Name> } = {
  philoxLoop,
  denseScan,
  denseReduce,
  filterEdges,
  lazyArrivals,
  lazyOffers,
  markSettled,
  boruvkaPick,
  boruvkaHook,
  maxSum,
};

export const CPU_DEVICE: DeviceInfo = { backend: 'cpu', adapter: 'JavaScript', software: true };

const MILLISECONDS_BETWEEN_YIELDS = 25;

/** A message, not a timer: browsers slow the timers of background tabs to one a second. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export class CpuBackend implements Backend {
  readonly info: DeviceInfo = CPU_DEVICE;
  /** Browsers cap an ArrayBuffer just below 2 GiB. */
  readonly maxBufferWords: number = 500_000_000;
  private yieldedAt = performance.now();

  allocate(words: number): Uint32Array {
    try {
      return new Uint32Array(words);
    } catch (error) {
      throw new DeviceError(`could not allocate ${4 * words} bytes: ${messageOf(error)}`);
    }
  }

  release(): void {
    // Garbage collection frees the array.
  }

  write(buffer: Uint32Array, data: Uint32Array): void {
    buffer.set(data);
  }

  async read(buffer: Uint32Array, words: number, offset: number = 0): Promise<Uint32Array> {
    await this.finish();
    return buffer.subarray(offset, offset + words);
  }

  compile(): Promise<void> {
    return Promise.resolve();
  }

  dispatch<Name extends KernelName>(kernel: Name, job: KernelJobs<Words>[Name], first: number, end: number): void {
    TWINS[kernel](job as KernelJobs<Uint32Array>[Name], first, end);
  }

  async finish(): Promise<void> {
    if (performance.now() - this.yieldedAt < MILLISECONDS_BETWEEN_YIELDS) return;
    await nextTask();
    this.yieldedAt = performance.now();
  }

  close(): void {
    // Nothing is held.
  }
}
