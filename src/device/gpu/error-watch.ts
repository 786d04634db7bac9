import { DeviceError, DeviceLostError, messageOf } from '../../model/errors.js';

const FILTERS: GPUErrorFilter[] = ['validation', 'internal', 'out-of-memory'];

/** WebGPU reports failures late, and failed work reads back as zeros. This turns them into exceptions. */
export class ErrorWatch {
  private pending: Promise<DeviceError | null>[] = [];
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
      for (let open = FILTERS.length; open > 0; open--) {
        this.pending.push(
          this.device.popErrorScope().then(
            (error) => error && new DeviceError(`could not ${what} on the GPU: ${error.message.split('\n')[0]}`),
            (error: unknown) => this.lost(messageOf(error)),
          ),
        );
      }
    }
  }

  /** Waits for `work`, then throws the first failure of anything guarded so far. */
  async settle(work: Promise<unknown>): Promise<void> {
    const reports = Promise.all(this.pending);
    this.pending = [];
    const rejection = await work.then(() => null, messageOf);
    const failure = (await reports).find(Boolean);
    if (failure) throw failure;
    if (this.lostReason !== null || rejection !== null) throw this.lost(rejection ?? '');
  }

  private lost(detail: string): DeviceLostError {
    return new DeviceLostError(`the WebGPU device was lost (${this.lostReason ?? detail})`);
  }
}
