import { CpuBackend } from '../device/cpu/backend.js';
import { webThreads } from '../device/cpu/web-threads.js';
import { GpuBackend } from '../device/gpu/backend.js';
import { type Platform, type SimulatorOptions, threadsOf } from './backend-choice.js';
import { LocalEngine } from './local-engine.js';

/** Engines that run in the calling thread. */
export function localPlatform(options: SimulatorOptions): Platform {
  const threads = webThreads(threadsOf(options, globalThis.navigator?.hardwareConcurrency ?? 1));
  const openGpu = async (): Promise<LocalEngine> => new LocalEngine(await GpuBackend.open(options.device));
  return {
    capacity: {},
    gpuStartCost: 0,
    cpuThreads: threads.count,
    takesTurns: true,
    plainlyNoGpu: () => false,
    openHardware: openGpu,
    openGpu,
    openCpu: () => new LocalEngine(new CpuBackend(threads)),
  };
}
