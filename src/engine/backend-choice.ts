// Which engine a request gets.
import { oneOf, wholeNumber } from '../model/checks.js';
import { InputError, NoWebGpuError } from '../model/errors.js';
import type { Spec } from '../model/spec.js';
import { trialCost } from '../plan/cost.js';
import type { Capacity } from '../plan/footprint.js';
import { SEARCH_SHARES, type Shares, sharesOf, splitThreads } from '../plan/sharing.js';
import type { GraphTask } from '../solve/task.js';
import type { Engine } from './engine.js';

export const BACKEND_CHOICES = ['auto', 'hardware', 'gpu', 'cpu'] as const;
export type BackendChoice = (typeof BACKEND_CHOICES)[number];

export interface SimulatorOptions {
  /**
   * `auto`, the default, takes a hardware GPU if the work is worth it, and else the CPU. `hardware` is a real GPU or an
   * error. `gpu` is any WebGPU adapter, a software one too, or an error.
   */
  backend?: BackendChoice;
  /** A device to run on. hoptree never destroys it. */
  device?: GPUDevice;
  /**
   * The most threads for the CPU. Default: one for each core, but only one on a page that is not
   * cross-origin isolated.
   */
  threads?: number;
  /** Told what `auto` chose, and of a software adapter or a retry. */
  onNotice?: (message: string) => void;
}

/** How a platform provides engines. Without an adapter to give, it throws a NoWebGpuError. */
export interface Platform {
  capacity: Capacity;
  /** What one CPU thread does while a GPU is being opened, in the units of `trialCost`. */
  gpuStartCost: number;
  cpuThreads: number;
  /** Set if the threads can only share one trial at a time, and not take one each. */
  takesTurns?: boolean;
  /** Set if the caller has named a GPU, so that nothing else will do. */
  gpuNamed?: boolean;
  /** Whether it is clear, without starting anything, that there is no GPU to use. */
  plainlyNoGpu(): boolean;
  /** Spends no time on software adapters, but may still return one. */
  openHardware(): Promise<Engine>;
  openGpu(): Promise<Engine>;
  openCpu(): Engine;
}

const MOST_THREADS = 1024;

export function threadsOf({ threads }: SimulatorOptions, cores: number): number {
  return wholeNumber('threads', threads ?? Math.min(cores, MOST_THREADS), 1, MOST_THREADS);
}

export function backendOf(platform: Platform, { backend, device }: SimulatorOptions): BackendChoice {
  const choice = oneOf('backend', backend ?? 'auto', BACKEND_CHOICES);
  if (choice === 'cpu' && (device || platform.gpuNamed)) throw new InputError('backend cpu cannot use a GPU');
  if (platform.gpuNamed) return 'hardware';
  return choice === 'auto' && device ? 'gpu' : choice;
}

/**
 * How much sooner than the CPU's threads an infinitely fast GPU would finish some pieces of work, as a share of one
 * piece on one thread. It is negative if the threads win, as the GPU's host does its part of each piece in turn.
 */
function savedShare(threads: number, takesTurns: boolean, pieces: number, shares: Shares): number {
  return splitThreads(threads, pieces, takesTurns ? 1 : Infinity, shares).time - pieces * shares.host;
}

/** The most that a GPU could save on these runs, in the units of `trialCost`. */
export function savingOnRuns({ cpuThreads, takesTurns }: Platform, runs: Spec[], keepTree: boolean = false): number {
  let saving = 0;
  for (const spec of runs) {
    // Only the first trial's tree is kept, and a caller's function cannot be sent to another thread.
    const shares = sharesOf(spec, keepTree && spec.trials === 1);
    const inTurn = takesTurns || spec.weights === 'custom';
    saving += trialCost(spec, keepTree) * savedShare(cpuThreads, inTurn, spec.trials, shares);
  }
  return saving;
}

export function savingOnSearch(platform: Platform, task: GraphTask): number {
  return costOfSearch(task) * savedShare(platform.cpuThreads, true, 1, SEARCH_SHARES);
}

/** The rough cost of a search in the caller's own graph: each sweep visits each edge at each level. */
export function costOfSearch({ edges, depth, diameter, effort }: GraphTask): number {
  const levels = Math.min(24, edges.n, depth ?? Math.ceil((diameter ?? 0) / 2));
  return 2 * effort * levels * edges.low.length;
}

/** Whether `auto` leaves a GPU that may be there unopened, because the CPU would have finished first. */
export function tooSmallForGpu(platform: Platform, options: SimulatorOptions, saving: number): boolean {
  return backendOf(platform, options) === 'auto' && saving < platform.gpuStartCost && !platform.plainlyNoGpu();
}

async function openHardware(platform: Platform): Promise<Engine> {
  const engine = await platform.openHardware();
  if (!engine.device.software) return engine;
  await engine.close();
  throw new NoWebGpuError(`the adapter (${engine.device.adapter}) is a software one`);
}

async function openAnyAdapter(platform: Platform, { onNotice }: SimulatorOptions): Promise<Engine> {
  const engine = await platform.openGpu();
  if (engine.device.software)
    onNotice?.(`no hardware GPU was found; WebGPU runs on a software adapter (${engine.device.adapter})`);
  return engine;
}

function reasonOf(error: unknown): string {
  if (error instanceof NoWebGpuError) return error.message;
  throw error;
}

/** The engine for work on which a GPU could save this much. */
export async function openEngineFor(platform: Platform, options: SimulatorOptions, saving: number): Promise<Engine> {
  const choice = backendOf(platform, options);
  if (choice === 'cpu') return platform.openCpu();
  if (choice === 'gpu') return openAnyAdapter(platform, options);
  if (choice === 'hardware')
    return openHardware(platform).catch((error: unknown) => {
      throw new NoWebGpuError(`there is no hardware GPU to run on: ${reasonOf(error)}`);
    });

  const cpuBecause = (reason: string): Engine => {
    options.onNotice?.(`using the CPU, because ${reason}; backend: 'gpu' asks for WebGPU`);
    return platform.openCpu();
  };
  if (platform.plainlyNoGpu()) return cpuBecause('there is no GPU to use');
  if (tooSmallForGpu(platform, options, saving)) return cpuBecause('a GPU would not finish this sooner');
  return openHardware(platform).catch((error: unknown) =>
    cpuBecause(`there is no WebGPU on hardware: ${reasonOf(error)}`),
  );
}

/** For examining a device, not for getting work done: `auto` takes any WebGPU adapter before the CPU. */
export async function openEngine(platform: Platform, options: SimulatorOptions): Promise<Engine> {
  if (backendOf(platform, options) !== 'auto') return openEngineFor(platform, options, Infinity);
  return openAnyAdapter(platform, options).catch((error: unknown) => {
    options.onNotice?.(`using the CPU, because there is no WebGPU: ${reasonOf(error)}`);
    return platform.openCpu();
  });
}
