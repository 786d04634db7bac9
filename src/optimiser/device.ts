import { type Convoy, MOST_SHARED_WORK } from '../device/convoy.js';
import type { LaneRunner } from '../device/lanes.js';
import { type Instance, layeredEdges } from './instance/instance.js';

/** Where one run of kernels takes place. */
export interface Device {
  runner: LaneRunner;
  maxBufferWords: number;
  /** Awaited after each step, with the share that is done. It throws if the job was aborted. */
  onStep: (done: number) => Promise<void>;
}

/** A search's way to the device. */
export interface Access extends Omit<Device, 'runner'> {
  convoy: Convoy;
  pause: () => Promise<void>;
}

/** Lends a device for one kind of kernel work on an instance. */
export function withDevice<Result>(
  { convoy, maxBufferWords, onStep }: Access,
  kind: string,
  { graph, depth }: Instance,
  use: (device: Device) => Promise<Result>,
): Promise<Result> {
  return convoy.ride({ kind, items: graph.low.length, rounds: depth }, (runner) =>
    use({ runner, maxBufferWords, onStep }),
  );
}

/** How many problems of this size can share their dispatches. */
export function widthFor(instance: Instance): number {
  return Math.floor(MOST_SHARED_WORK / layeredEdges(instance));
}
