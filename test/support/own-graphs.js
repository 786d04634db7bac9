// Users' graphs as the optimiser takes them, and checks of the trees found on them.
import { expect } from 'vitest';
import { CpuBackend } from '../../src/device/cpu/backend.js';
import { Runner } from '../../src/device/kernel-runner.js';
import { Pacer } from '../../src/device/pacer.js';
import { Prepared } from '../../src/solve/prepare.js';
import { instanceOf } from '../../src/solve/task.js';
import { distancesFrom, shapeOf } from './reference.js';
import { firstNumbers } from './seeded-graphs.js';

export * from './seeded-graphs.js';

export const runner = new Runner(new CpuBackend(), new Pacer(1));
export const noPause = () => Promise.resolve();

export function firstTask(problem) {
  const prepared = new Prepared(problem);
  return prepared.plan(prepared.settings.bounds[0]).tasks[0];
}

export const taskOf = (edges, terminals, bound = {}) =>
  firstTask({ edges, terminals: firstNumbers(terminals), ...bound });

/** The bound need not be one that can be met. */
export const instanceFor = (edges, terminals, bound) => instanceOf({ ...taskOf(edges, terminals), ...bound });

/** Checks a result's tree: it joins terminals 0..m−1 within the bound, by edges of the weights that `weigh` gives. */
export function expectValid({ edges, weight, lowerBound, optimal }, weigh, { terminals, depth, diameter }) {
  const reached = distancesFrom(0, edges);
  expect(reached.size).toBe(edges.length + 1);
  expect(firstNumbers(terminals).filter((v) => !reached.has(v))).toEqual([]);
  expect(shapeOf(edges).depth).toBeLessThanOrEqual(depth ?? Infinity);
  expect(shapeOf(edges).diameter).toBeLessThanOrEqual(diameter ?? Infinity);
  expectNear(
    edges.reduce((sum, { u, v }) => sum + weigh(u, v), 0),
    weight,
  );
  expect(lowerBound).toBeLessThanOrEqual(weight);
  expect(optimal).toBe(lowerBound === weight);
}

export function weigherOf(edges) {
  const weights = new Map(edges.map(({ u, v, weight }) => [`${Math.min(u, v)},${Math.max(u, v)}`, weight]));
  return (u, v) => weights.get(`${Math.min(u, v)},${Math.max(u, v)}`) ?? Infinity;
}

/** The references add in floating point, in another order. */
export const ROUNDING = 1e-11;

export function expectNear(actual, expected) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(ROUNDING * expected);
}
