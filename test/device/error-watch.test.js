import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ErrorWatch } from '../../src/device/gpu/error-watch.js';

/** As in WebGPU, an error goes to the innermost open scope, and is lost if there is none. */
function fakeDevice() {
  const scopes = [];
  return {
    scopes,
    lost: new Promise(() => {}),
    pushErrorScope: () => scopes.push(null),
    popErrorScope: async () => scopes.pop(),
    fail: () => scopes.length > 0 && (scopes[scopes.length - 1] = { message: 'planted' }),
  };
}

const ACTIONS = {
  allocate: (watch, action) => watch.guardAllocation(64, action),
  write: (watch, action) => watch.guardWrite(action),
  submit: (watch, action) => watch.guardSubmit(action),
  compile: (watch, action) => watch.guard('compile', action),
};

test.each([true, false])('a read fails just when anything before it did; own device: %s', (ownsDevice) => {
  const steps = fc.array(fc.constantFrom(...Object.keys(ACTIONS)), { maxLength: 6 });
  const check = async (names, failing) => {
    const device = fakeDevice();
    const watch = new ErrorWatch(device, ownsDevice);
    names.forEach((name, index) => {
      ACTIONS[name](watch, () => index === failing && device.fail());
      if (!ownsDevice) expect(device.scopes).toEqual([]);
    });
    const read = watch.settle(watch.guardRead(async () => {}));
    if (failing < names.length) await expect(read).rejects.toThrow(/could not .* on the GPU: planted/);
    else await read;
    expect(device.scopes).toEqual([]);
  };
  return fc.assert(fc.asyncProperty(steps, fc.nat(6), check), { seed: 4, numRuns: 300 });
});
