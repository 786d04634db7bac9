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
  /** What the open error scopes are watching. */
  private watching: string | null = null;

  constructor(
    private readonly device: GPUDevice,
    private readonly ownsDevice: boolean,
  ) {
    void device.lost.then((info) => (this.lostReason = info.message || info.reason));
  }

  /** Runs `action` inside error scopes. They close at once, so a caller's own scopes are left alone. */
  guard<Result>(what: string, action: () => Result): Result {
    this.openScopes(what);
    try {
      return action();
    } finally {
      this.closeScopes();
    }
  }

  /** Each scope's answer wakes the page, so on our own device submits share theirs until the next `guard`, as of a read. */
  guardSubmit(submit: () => void): void {
    if (!this.ownsDevice) return this.guard(SUBMITTING, submit);
    if (this.watching === null) this.openScopes(SUBMITTING);
    submit();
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

  private openScopes(what: string): void {
    this.closeScopes();
    for (const filter of FILTERS) this.device.pushErrorScope(filter);
    this.watching = what;
  }

  private closeScopes(): void {
    const what = this.watching;
    if (what === null) return;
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
