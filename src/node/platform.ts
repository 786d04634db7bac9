import { availableParallelism } from 'node:os';
import { backendOf, type Platform, threadsOf } from '../engine/backend-choice.js';
import { localPlatform } from '../engine/local-platform.js';
import { InputError } from '../model/errors.js';
import { BrowserEngine, type BrowserOptions } from './browser-engine.js';
import { namedGpu } from './gpus/choose.js';
import { listGpus } from './gpus/list.js';
import { plainFaults } from './gpus/steer.js';
import { browserCandidates } from './launch.js';
import { memoryLimit } from './memory-limit.js';
import type { NodeSimulatorOptions } from './options.js';
import { ThreadEngine } from './thread-engine.js';

export type PlatformOptions = NodeSimulatorOptions & Pick<BrowserOptions, 'onBrowserStart' | 'onAttempt'>;

/** What one CPU thread does while a browser starts, in the units of `trialCost`: about two seconds' work. */
const BROWSER_START_COST = 4e8;

function browserPlatform(options: PlatformOptions): Omit<Platform, 'capacity' | 'cpuThreads' | 'openCpu'> {
  return {
    gpuStartCost: BROWSER_START_COST,
    gpuNamed: options.gpu !== undefined,
    plainlyNoGpu: () => plainFaults().length > 0,
    openGpu: () => BrowserEngine.open(options),
    async openHardware(): Promise<BrowserEngine> {
      const engine = await BrowserEngine.open({ ...options, adapterKinds: ['hardware'] });
      options.onNotice?.(`using WebGPU on ${engine.device.adapter}`);
      return engine;
    },
  };
}

/** Refuses bad options at once, even if no browser turns out to be needed. */
export function nodePlatform(options: PlatformOptions): Platform {
  const { device, browser, gpu } = options;
  const threads = threadsOf(options, availableParallelism());
  const memoryBytes = memoryLimit();
  if (device && gpu !== undefined) throw new InputError('give a device or a gpu, not both');
  // Deno has a WebGPU of its own.
  const inProcess = device ?? (!browser && gpu === undefined && 'gpu' in (globalThis.navigator ?? {}));
  const platform = {
    ...(inProcess ? localPlatform({ device }) : browserPlatform(options)),
    capacity: { memoryBytes },
    cpuThreads: threads,
    takesTurns: false,
    openCpu: () => new ThreadEngine(threads, memoryBytes),
  };
  const backend = backendOf(platform, options);
  // A stale CHROME_PATH is no reason to refuse a run that may need no browser.
  if (!inProcess && backend !== 'cpu' && (browser || backend !== 'auto')) browserCandidates(browser, () => undefined);
  if (gpu !== undefined) namedGpu(gpu, listGpus());
  return platform;
}
