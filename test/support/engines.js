import { afterAll, beforeAll, vi } from 'vitest';
import { openDenoEngine } from '../../scripts/deno/engine.js';
import { CpuBackend } from '../../src/device/cpu/backend.js';
import { BrowserEngine } from '../../src/node/browser-engine.js';
import { collect } from '../../src/engine/collect.js';
import { LocalEngine } from '../../src/engine/local-engine.js';

export const cpu = new LocalEngine(new CpuBackend());

/** Opens a browser for the file's tests. With no adapter they fail; they never skip. */
export function useEngines() {
  const engines = { cpu };
  beforeAll(async () => {
    engines.gpu = await (process.env.HOPTREE_TEST_ENGINE === 'deno' ? openDenoEngine() : BrowserEngine.open());
  });
  afterAll(() => engines.gpu?.close());
  return engines;
}

/** A browser whose software adapter runs the shaders that hardware gets. */
export function openWithHardwareShaders() {
  vi.stubEnv('HOPTREE_HARDWARE_SHADERS', '1');
  return BrowserEngine.open().finally(() => vi.unstubAllEnvs());
}

/** Every trial with its tree, and without the times. */
export async function outcome(engine, problem, tuning = {}) {
  const { spec, trials, trees } = await collect(engine, problem, { treesKept: problem.trials ?? 1, ...tuning });
  return { spec, trials: untimed(trials), trees };
}

export function untimed(trials) {
  return trials.map((trial) => ({ ...trial, seconds: 0 }));
}

export async function weightsOf(engine, problem, tuning) {
  return (await collect(engine, problem, tuning)).trials.map((trial) => trial.weight);
}
