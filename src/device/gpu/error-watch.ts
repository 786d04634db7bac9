import { DeviceError, DeviceLostError, messageOf } from '../../model/errors.js';
import { noteYield } from '../yield.js';

const FILTERS: GPUErrorFilter[] = ['validation', 'internal', 'out-of-memory'];
const SUBMITTING = 'run kernels';
/** Firefox looks for finished work only every 100 ms, or at a submit (Bugzilla 1870699). */
const NEEDS_NUDGING = /Firefox\//.test((globalThis.navigator as Navigator | undefined)?.userAgent ?? '');

/** WebGPU reports failures late, and failed work reads back as zeros. This turns them into exceptions. */
export class ErrorWatch {
  private firstFailure: Promise<DeviceError | null> = Promise.resolve(null);
  private lostReason: string | null = null;
  /** What the open error scopes are watching: an action, or the allocation of this many bytes. */
  private watching: string | number | null = null;

  constructor(
    private readonly device: GPUDevice,
    private readonly ownsDevice: boolean,
  ) {
    void device.lost.then((info) => (this.lostReason = info.message || info.reason));
  }

  /** Runs `action` inside error scopes. They close at once, so a caller's own scopes are left alone. */
  guard<Result>(what: string | number, action: () => Result): Result {
    this.openScopes(what);
    try {
      return action();
    } finally {
      this.closeScopes();
    }
  }

  /** Each scope's answer wakes the page, so on our own device a run of submits shares its scopes. */
  guardSubmit(submit: () => void): void {
    if (!this.ownsDevice) return this.guard(SUBMITTING, submit);
    if (this.watching !== SUBMITTING) this.openScopes(SUBMITTING);
    submit();
  }

  /** So does a run of allocations. */
  guardAllocation(bytes: number, allocate: () => GPUBuffer): GPUBuffer {
    if (!this.ownsDevice) return this.guard(bytes, allocate);
    if (typeof this.watching === 'number') this.watching += bytes;
    else this.openScopes(bytes);
    return allocate();
  }

  /** A write joins any open scopes. */
  guardWrite(write: () => void): void {
    if (this.watching === null) this.guard('write a buffer', write);
    else write();
  }

  /** So does a read, which then closes them, so that `settle` hears of all that came before it. */
  guardRead(read: () => Promise<unknown>): Promise<unknown> {
    if (this.watching === null) return this.guard('read a buffer', read);
    try {
      return read();
    } finally {
      this.closeScopes();
    }
  }

  /** Waits for `work`, then throws the first failure in any scope that has closed since `forget`. */
  async settle(work: Promise<unknown>): Promise<void> {
    const nudging = NEEDS_NUDGING ? setInterval(() => this.device.queue.submit([]), 1) : undefined;
    const [failure, rejection] = await Promise.all([this.firstFailure, work.then(() => null, messageOf)]);
    clearInterval(nudging);
    noteYield();
    if (failure) throw failure;
    if (this.lostReason !== null || rejection !== null) throw this.lost(rejection ?? '');
  }

  forget(): void {
    this.closeScopes();
    this.firstFailure = Promise.resolve(null);
  }

  private openScopes(what: string | number): void {
    this.closeScopes();
    for (const filter of FILTERS) this.device.pushErrorScope(filter);
    this.watching = what;
  }

  private closeScopes(): void {
    if (this.watching === null) return;
    const what = typeof this.watching === 'number' ? `allocate ${this.watching} bytes` : this.watching;
    this.watching = null;
    const reports = FILTERS.map(() =>
      this.device.popErrorScope().then(
        (error) => error && new DeviceError(`could not ${what} on the GPU: ${error.message.split('\n')[0]}`),
        (error: unknown) => this.lost(messageOf(error)),
      ),
    );
    this.firstFailure = Promise.all([this.firstFailure, ...reports]).then((all) => all.find(Boolean) ?? null);
  }

  private lost(detail: string): DeviceLostError {
    return new DeviceLostError(`the WebGPU device was lost (${this.lostReason ?? detail})`);
  }
}
