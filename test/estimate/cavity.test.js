// The cavity method, against what is known exactly, against solved windows, and across devices.
import { sum } from 'simple-statistics';
import { expect, test, vi } from 'vitest';
import { CpuBackend } from '../../src/device/cpu/backend.js';
import { LocalEngine } from '../../src/engine/local-engine.js';
import { rootedMstWeight } from '../../src/estimate/cavity/control.js';
import { storedWindows } from '../../src/estimate/stored.js';
import { cavityLimit, estimate, run, storedEstimate } from '../../src/index.js';
import { meanAndError } from '../../src/model/result.js';
import { cpu, useEngines } from '../support/engines.js';
import { ZETA_3 } from '../support/statistics.js';

const QUICK = { backend: 'cpu', method: 'cavity', members: 2048, trials: 6, error: '10%' };
const SINK = { progress: () => undefined };
const engines = useEngines();

function taskOf(cell, [root, near, far], rest) {
  const sweeps = { memory: cell.depth ?? 1, settling: 40, sweeps: 30, censusSweeps: 0, driftSweeps: 0 };
  const sizes = { seed: 3, firstPopulation: 0, populations: 6, members: 4096 };
  return { cell: { share: 1, law: 'exp', ...cell }, cutoffs: { root, near, far }, ...sweeps, ...sizes, ...rest };
}

const meanOf = (list, field) => meanAndError(list.map((each) => each[field]));

const SMALL = {
  seed: 2 ** 40 + 5,
  populations: 2,
  members: 1024,
  settling: 7,
  sweeps: 2,
  censusSweeps: 1,
  driftSweeps: 1,
};
const SMALL_TASKS = [
  taskOf({ depth: 2, rootShare: 1e-3, law: 'pareto' }, [250, 90, 1], SMALL),
  taskOf({ depth: 9, rootShare: 1e-3, share: 0.3 }, [30, 14, 12], { ...SMALL, firstPopulation: 5 }),
  taskOf({ depth: null, rootShare: 1e-2, share: 0.5 }, [8, 8, 10], SMALL),
];

test.each(SMALL_TASKS)('WebGPU, WebAssembly and plain JavaScript read the same bits: $cell', async (task) => {
  const expected = await cpu.evolve(task, SINK);
  expect(await engines.gpu.evolve(task, SINK)).toEqual(expected);
  vi.stubGlobal('WebAssembly', undefined);
  const plain = new LocalEngine(new CpuBackend());
  vi.unstubAllGlobals();
  expect(plain.device.adapter).toBe('JavaScript');
  const second = { ...task, firstPopulation: task.firstPopulation + 1, populations: 1 };
  expect(await plain.evolve(second, SINK)).toEqual([expected[1]]);
});

test('with no bound, a window weighs what its MST does, and is stable', async () => {
  const readings = await cpu.evolve(taskOf({ depth: null, rootShare: 0.05 }, [12, 12, 12], { driftSweeps: 12 }), SINK);
  const { mean, stderr } = meanOf(readings, 'weight');
  expect(rootedMstWeight(0)).toBeCloseTo(ZETA_3, 8);
  expect(Math.abs(mean - rootedMstWeight(0.05))).toBeLessThan(4 * stderr);
  expect(stderr).toBeLessThan(0.004);
  const slope = (rootedMstWeight(0.05 / 1.01) - rootedMstWeight(0.05 * 1.01)) / (2 * Math.log(1.01));
  expect(meanOf(readings, 'rootWeight').mean / slope).toBeCloseTo(1, 1);
  expect(meanOf(readings, 'drift').mean).toBeLessThan(1);
});

test.each([
  [3, 1e-2, [40, 20, 20], {}],
  // Without slow members the levels of this one swing, and its root weighs half as much again.
  [13, 1e-4, [50, 16, 12], { populations: 2, members: 8192, settling: 94, sweeps: 60 }],
])('depth %i at root share %d agrees with the solved windows', async (depth, rootShare, cutoffs, rest) => {
  const readings = await cpu.evolve(taskOf({ depth, rootShare }, cutoffs, rest), SINK);
  const windows = storedWindows().filter(
    (each) => each.n === 1e5 && each.depth === depth && each.rootShare === rootShare,
  );
  const ratioOf = (field) => meanOf(readings, field).mean / meanOf(windows, field).mean;
  expect(Math.abs(ratioOf('weight') - 1)).toBeLessThan(0.007);
  expect(Math.abs(ratioOf('rootWeight') - 1)).toBeLessThan(0.12);
});

test('a prediction agrees with the windows, and its levels and degrees add up to a tree', async () => {
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  const { weight, top, cavity, method } = await estimate({ delta: 4 }, { ...QUICK, onProgress });
  expect(method).toBe('cavity');
  expect(Math.abs(weight / storedEstimate({ delta: 4 }).weight - 1)).toBeLessThan(0.007);
  expect(sum(cavity.levels.map(({ share }) => share))).toBeCloseTo(1, 9);
  expect(sum(cavity.levels.map((level) => level.weight)) / (weight - top.weight)).toBeCloseTo(1, 1);
  // Every vertex has a parent, and all but those of level 1 have it in the window.
  expect(sum(cavity.degrees.map((share, degree) => share * degree))).toBeCloseTo(2 - cavity.levels[0].share, 1);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
});

test('populations are added until the error is as small as asked', async () => {
  const { weight, stderr, cavity } = await estimate({ terminals: 'all' }, { ...QUICK, trials: 2, error: '0.25%' });
  expect(stderr / weight).toBeLessThanOrEqual(0.0025);
  expect(Math.abs(weight - ZETA_3)).toBeLessThan(0.01);
  const { parent } = (await run({ n: 1e5 }, { backend: 'cpu', keepTree: true })).tree;
  expect(Math.abs(cavity.degrees[1] - (1 - new Set(parent).size / parent.length))).toBeLessThan(0.015);
});

test('the stored curve falls towards ζ(3), within 0.5% of the windows', () => {
  const curve = cavityLimit();
  expect([curve[0].delta, curve.at(-1).delta]).toEqual([-2, 32]);
  expect(curve.filter(({ weight }, i) => !(weight > ZETA_3 && weight < (curve[i - 1]?.weight ?? Infinity)))).toEqual(
    [],
  );
  for (const { delta, weight } of curve.filter((point) => point.delta <= 20))
    expect(Math.abs(weight / storedEstimate({ delta }).weight - 1), `Δ = ${delta}`).toBeLessThan(0.005);
});
