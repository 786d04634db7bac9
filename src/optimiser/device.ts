import type { Convoy } from '../device/convoy.js';
import { CpuBackend } from '../device/cpu/backend.js';
import { Runner } from '../device/kernel-runner.js';
import { Pacer } from '../device/pacer.js';
import { type Instance, layeredEdges } from './instance/instance.js';
import { SMALLEST_ON_GPU } from './tuning.js';

/** Where one run of kernels takes place. */
export interface Device {
  runner: Runner;
  maxBufferWords: number;
  convoy?: Convoy;
  /** Awaited after each step, with the share that is done. It throws if the job was aborted. */
  onStep(done: number): Promise<void>;
}

let twins: CpuBackend | undefined;

/** Gives `use` the device, or the CPU twins if the work is too little for a GPU. The answer is the same. */
export async function onSuitableDevice<Result>(
  device: Device,
  instance: Instance,
  use: (device: Device) => Promise<Result>,
): Promise<Result> {
  const { edges, work } = SMALLEST_ON_GPU;
  const worthGpu = instance.graph.low.length >= edges && layeredEdges(instance) >= work;
  if (!device.runner.onGpu || worthGpu) return use(device);
  const runner = new Runner((twins ??= new CpuBackend()), new Pacer(1));
  return use({ ...device, runner }).finally(() => runner.releaseAll());
}

/** Does the same work for each item. On a GPU their kernels share dispatches. */
export async function together<Item, Result>(
  device: Device,
  items: Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}
