// Known answers for a device. A driver that miscompiles a kernel fails here, not in someone's paper.
import { CpuBackend } from '../device/cpu/backend.js';
import type { CavityTask } from '../estimate/cavity/task.js';
import { messageOf } from '../model/errors.js';
import { meanAndError } from '../model/result.js';
import type { Problem } from '../model/spec.js';
import { theoryOf } from '../plan/theory/theory.js';
import { collect, type Collected, type CollectOptions } from './collect.js';
import { type Engine } from './engine.js';
import { LocalEngine } from './local-engine.js';

export interface Check {
  name: string;
  /** What was wrong, or null if the check passed. */
  failure: string | null;
}

/** From Random123's kat_vectors (D. E. Shaw Research). */
const PHILOX_VECTORS = [
  { counter: [0, 0, 0, 0], key: [0, 0], output: [0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8] },
  {
    counter: [0xffffffff, 0xffffffff, 0xffffffff, 0xffffffff],
    key: [0xffffffff, 0xffffffff],
    output: [0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd],
  },
  {
    counter: [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344],
    key: [0xa4093822, 0x299f31d0],
    output: [0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1],
  },
];

const TWIN_CASES: [name: string, problem: Problem, options?: CollectOptions][] = [
  ['dense MST', { n: 2999, graph: 'dense' }],
  ['dense MST with many ties', { n: 130, graph: 'dense', trials: 5 }, { keyBits: 4 }],
  ['dense greedy tree', { n: 2999, diameter: 7, terminals: 2000, graph: 'dense' }],
  ['lazy MST', { n: 100_003, graph: 'lazy' }],
  ['lazy greedy tree', { n: 100_003, diameter: 9, terminals: 70_000, graph: 'lazy' }],
  ['spliced tree', { n: 1999, depth: 12, tree: 'spliced', split: 0.3 }],
  ['lazy spliced tree', { n: 20_003, diameter: 25, tree: 'spliced', graph: 'lazy' }],
  ['optimised tree', { n: 999, depth: 5, terminals: 700, tree: 'best', effort: 30 }],
  ['optimised tree with a free centre', { n: 999, diameter: 10, terminals: 700, tree: 'best', effort: 2 }],
];

/** With no tree asked for, hardware weighs the edges itself. */
const WEIGHING_CASES: Problem[] = [
  { n: 999, graph: 'lazy', weights: 'pareto' },
  { n: 299, depth: 3, graph: 'dense' },
  { n: 9999, diameter: 7, graph: 'lazy', weights: 'uniform' },
];

const CAVITY_CASE: CavityTask = {
  cell: { depth: 9, rootShare: 1e-3, share: 0.3, law: 'exp' },
  cutoffs: { root: 30, near: 14, far: 12 },
  seed: 1,
  firstPopulation: 0,
  populations: 2,
  members: 1024,
  memory: 4,
  settling: 3,
  sweeps: 2,
  censusSweeps: 1,
  driftSweeps: 0,
};

const MEAN_CASES: [name: string, problem: Problem][] = [
  ['dense MST', { n: 9, graph: 'dense', trials: 4000 }],
  ['lazy MST', { n: 9, graph: 'lazy', trials: 4000 }],
  ['dense greedy tree', { n: 50, depth: 3, graph: 'dense', trials: 2000 }],
  ['lazy greedy tree', { n: 50, depth: 3, graph: 'lazy', trials: 2000 }],
];

const MOST_STANDARD_ERRORS = 4;

async function philoxFailure(engine: Engine): Promise<string | null> {
  for (const { counter, key, output } of PHILOX_VECTORS) {
    const { words } = await engine.philox({ seedLow: key[0], seedHigh: key[1], counter, threads: 1, calls: 1 });
    if (String(words) !== String(output)) return `got ${String(words)}, expected ${String(output)}`;
  }
  return null;
}

function twinFailure(actual: Collected, expected: Collected): string | null {
  for (const [index, trial] of expected.trials.entries()) {
    for (const field of ['weight', 'depth', 'diameter', 'lowerBound'] as const) {
      const value = actual.trials[index][field];
      if (value !== trial[field]) return `${field} ${value}, expected ${trial[field]}`;
    }
    const vertex =
      expected.trees.at(index)?.parent.findIndex((parent, v) => parent !== actual.trees[index].parent[v]) ?? -1;
    if (vertex >= 0) return `vertex ${vertex} has another parent`;
  }
  return null;
}

function meanFailure({ spec, trials }: Collected): string | null {
  const { mean, stderr } = meanAndError(trials.map((trial) => trial.weight));
  const expected = theoryOf(spec).expected ?? NaN;
  return Math.abs(mean - expected) <= MOST_STANDARD_ERRORS * (stderr ?? 0)
    ? null
    : `mean ${mean} ± ${stderr}, expected ${expected}`;
}

export async function selfCheck(engine: Engine, signal?: AbortSignal): Promise<Check[]> {
  const checks: Check[] = [];
  const check = async (name: string, findFailure: () => Promise<string | null>): Promise<void> => {
    checks.push({ name, failure: await findFailure().catch(messageOf) });
    signal?.throwIfAborted();
  };
  await check('Philox gives the published vectors', () => philoxFailure(engine));
  const twin = new LocalEngine(new CpuBackend());
  for (const [name, problem, tuning] of engine.device.backend === 'gpu' ? TWIN_CASES : []) {
    const options = { ...tuning, signal, treesKept: problem.trials ?? 1 };
    await check(`${name} equals its CPU twin`, async () =>
      twinFailure(await collect(engine, problem, options), await collect(twin, problem, options)),
    );
  }
  if (engine.device.backend === 'gpu') {
    await check('sums of weights equal those of the CPU', async () => {
      let failure: string | null = null;
      for (const problem of WEIGHING_CASES)
        failure ??= twinFailure(await collect(engine, problem, { signal }), await collect(twin, problem, { signal }));
      return failure;
    });
    await check('a cavity population equals its CPU twin', async () => {
      const readingOf = async (each: Engine): Promise<string> =>
        JSON.stringify(await each.evolve(CAVITY_CASE, { signal, progress: () => undefined }));
      return (await readingOf(engine)) === (await readingOf(twin)) ? null : 'its readings differ';
    });
  }
  for (const [name, problem] of MEAN_CASES) {
    await check(`${name} has the exact mean`, async () => meanFailure(await collect(engine, problem, { signal })));
  }
  return checks;
}
