// The stored windows, against searches made now.
import { describe, expect, test } from 'vitest';
import { run, storedEstimate } from '../../src/index.js';
import { storedWindows } from '../../src/estimate/stored.js';
import { toWindow } from '../../src/estimate/window-table.js';
import { ratio, ZETA_3 } from '../support/statistics.js';

const CPU = { backend: 'cpu' };

describe('the stored windows', () => {
  test.each([
    [3, 1e-3, 0],
    [8, 1e-4, 2],
    [15, 1e-3, 1],
  ])(
    'share their graph and their bracket with a fresh one at depth %i and root share %d',
    async (depth, rootShare, trial) => {
      const { spec, trials } = await run({ n: 1e4, depth, rootShare, firstTrial: trial }, CPU);
      const fresh = toWindow(spec, trials[0]);
      const stored = storedWindows().find((window) =>
        ['n', 'depth', 'rootShare', 'trial'].every((name) => window[name] === fresh[name]),
      );
      expect(stored.controlWeight).toBeCloseTo(fresh.controlWeight, 6);
      expect(stored.lowerBound).toBeLessThan(fresh.weight);
      expect(fresh.lowerBound).toBeLessThan(stored.weight);
      expect(ratio(fresh.weight, stored.weight)).toBeLessThan(0.005);
    },
  );

  // Each trial's luck is taken out by its MST, and what is left is about 0.3% over four.
  test.each([
    [{ n: 3000, depth: 5 }, 0.015],
    [{ n: 1500, diameter: 10 }, 0.02],
  ])('agree with direct trials: %j', async (problem, tolerance) => {
    const options = { ...problem, graph: 'lazy', trials: 4 };
    const best = await run({ ...options, tree: 'best', effort: 60 }, CPU);
    const mst = await run({ ...options, depth: null, diameter: null }, CPU);
    expect(ratio(storedEstimate(problem).weight, best.mean - mst.mean + ZETA_3)).toBeLessThan(tolerance);
  });

  test.each([2, 3])('allow for the best centre at diameter %i, which is solved exactly', async (diameter) => {
    const problem = { n: 1000, diameter };
    const exact = await run({ ...problem, tree: 'best' }, CPU);
    expect(ratio(storedEstimate(problem).weight, exact.mean)).toBeLessThan(0.025);
  });
});
