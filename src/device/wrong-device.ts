import { DeviceError } from '../model/errors.js';

/** For a result that sound kernels cannot give. */
export function wrongDevice(symptom: string): DeviceError {
  return new DeviceError(`${symptom}: this device computes wrongly (try \`hoptree doctor\`)`);
}
