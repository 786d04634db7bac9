import type { SimulatorOptions } from '../engine/backend-choice.js';

export interface NodeSimulatorOptions extends SimulatorOptions {
  /** The GPU to run on, by its index or a part of its name, as `hoptree doctor` lists them. It implies `hardware`. */
  gpu?: number | string;
  /** The path of a Chrome, Chromium or Edge to use, or `bundled` for hoptree's own. */
  browser?: string;
}
