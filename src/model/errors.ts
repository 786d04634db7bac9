/** The request is invalid or past a stated limit. Nothing was run. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** The device or browser could not do the work. No result comes from a failed trial. */
export class DeviceError extends Error {
  override readonly name: string = 'DeviceError';
}

/** There is no adapter of the kind asked for: the one failure that lets `auto` use the CPU. */
export class NoWebGpuError extends DeviceError {}

/** The device or its browser went away, so a fresh one may succeed. */
export class DeviceLostError extends DeviceError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
