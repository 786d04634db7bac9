import { DeviceError, DeviceLostError, messageOf } from '../../model/errors.js';

const FILTERS: GPUErrorFilter[] = ['validation', 'internal', 'out-of-memory'];
/** Firefox looks for finished work only every 100 ms, or at a submit (Bugzilla 1870699). */
const NEEDS_NUDGING = /Firefox\//.test((globalThis.navigator as Navigator | undefined)?.userAgent ?? '');

/** WebGPU reports failures late, and failed work reads back as zeros. This turns them into exceptions. */
export class ErrorWatch {
  private firstFailure: Promise<DeviceError | null> = Promise.resolve(null);
  private lostReason: string | null = null;

  constructor(private readonly device: GPUDevice) {
    void device.lost.then((info) => (this.lostReason = info.message || info.reason));
  }

  /** Runs `action` inside error scopes. They close at once, so a caller's own scopes are left alone. */
  guard<Result>(what: string, action: () => Result): Result {
    for (const filter of FILTERS) this.device.pushErrorScope(filter);
    try {
      return action();
    } finally {
      const reports = FILTERS.map(() =>
        this.device.popErrorScope().then(
          (error) => error && new DeviceError(`could not ${what} on the GPU: ${error.message.split('\n')[0]}`),
          (error: unknown) => this.lost(messageOf(error)),
        ),
      );
      this.firstFailure = Promise.all([this.firstFailure, ...reports]).then((all) => all.find(Boolean) ?? null);
    }
  }

  /** Waits for `work`, then throws the first failure of anything guarded since `forget`. */
  async settle(work: Promise<unknown>): Promise<void> {
    const nudging = NEEDS_NUDGING ? setInterval(() => this.device.queue.submit([]), 1) : undefined;
    const [failure, rejection] = await Promise.all([this.firstFailure, work.then(() => null, messageOf)]);
    clearInterval(nudging);
    if (failure) throw failure;
    if (this.lostReason !== null || rejection !== null) throw this.lost(rejection ?? '');
  }

  forget(): void {
    this.firstFailure = Promise.resolve(null);
  }

  private lost(detail: string): DeviceLostError {
    return new DeviceLostError(`the WebGPU device was lost (${this.lostReason ?? detail})`);
  }
}
