import { CpuBackend } from '../device/cpu/backend.js';
import { GpuBackend } from '../device/gpu/backend.js';
import type { Platform } from './backend-choice.js';
import { LocalEngine } from './local-engine.js';

/** Engines that run in the calling thread. */
export function localPlatform(device?: GPUDevice): Platform {
  const openGpu = async (): Promise<LocalEngine> => new LocalEngine(await GpuBackend.open(device));
  return {
    capacity: {},
    gpuStartCost: 0,
    cpuThreads: 1,
    plainlyNoGpu: () => false,
    openHardware: openGpu,
    openGpu,
    openCpu: () => new LocalEngine(new CpuBackend()),
  };
}
