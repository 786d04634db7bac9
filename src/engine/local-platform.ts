import { CpuBackend } from '../device/cpu/backend.js';
import { GpuBackend } from '../device/gpu/backend.js';
import { LocalEngine } from './local-engine.js';
import type { Platform } from './simulator.js';

/** Engines that run in the calling thread. */
export function localPlatform(device?: GPUDevice): Platform {
  return {
    capacity: {},
    openGpu: async () => new LocalEngine(await GpuBackend.open(device)),
    openCpu: () => new LocalEngine(new CpuBackend()),
  };
}
