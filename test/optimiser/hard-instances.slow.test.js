import { describe, expect, test } from 'vitest';
import { run, solve } from '../../src/index.js';
import revision2 from '../fixtures/revision-2-brackets.json';
import { hoptreeJson } from '../support/cli.js';
import { expectValid, randomPoints, ROUNDING, seeded } from '../support/own-graphs.js';
import { bracketOf, PINNED } from '../support/pinned-problems.js';
import { dataPath, dataRows, noSharedData } from '../support/shared-data.js';

const solved = (file, ...flags) => hoptreeJson(['solve', dataPath(file), ...flags, '--backend', 'cpu']);

describe.skipIf(noSharedData)('against the best known trees (needs ../shared/data)', () => {
  const geometric = dataRows('geometric/best.txt').filter(([file]) => !/250-2|500/.test(file));

  test.each(geometric)('%s at %s %s', async (file, kind, bound, root, known) => {
    const result = await solved(`geometric/${file}`, `--${kind}`, bound, ...(kind === 'depth' ? ['--root', root] : []));
    const { vertices } = result.spec;
    // The known weights are rounded to four decimals.
    expect(result.lowerBound).toBeLessThan(Number(known) + 1e-4);
    expect(result.weight).toBeLessThan(Number(known) * (vertices < 250 ? 1 : 1.005) + 1e-4);
    if (vertices < 250) expect(result.optimal).toBe(true);
    if (vertices === 250) expect(result.lowerBound).toBeGreaterThan(0.96 * result.weight);
  });

  test.each(dataRows('steiner-hard/optima.txt'))('%s is within half a percent', async (file, known) => {
    const { weight, lowerBound } = await solved(`steiner-hard/${file}`);
    expect(lowerBound).toBeLessThanOrEqual(Number(known));
    expect(weight).toBeLessThan(1.005 * known);
  });

  test('a looser bound on a road network never costs more', async () => {
    const flags = [
      'networks/roads.csv',
      '--terminals-file',
      dataPath('networks/customers.txt'),
      '--root',
      '5000000820',
    ];
    const weights = [];
    for (const depth of ['60', '80', '81']) weights.push((await solved(...flags, '--depth', depth)).weight);
    expect(weights).toEqual(weights.toSorted((a, b) => b - a));
    expect(weights.at(-1)).toBeCloseTo(20_043.1, 6);
    expect((await solved(...flags)).weight).toBe(weights.at(-1));
  });

  test('a bound that the unbounded tree meets costs nothing', async () => {
    const terminals = '163,289,83,230,47,351,222,219,399,21,161,162,120,367,275,152,205,86,133,94,143,397,3,71';
    const result = await solved('networks/grid20.csv', '--root', '210', '--depth', '28', '--terminals', terminals);
    expect(result).toMatchObject({ weight: 7286, optimal: true });
  });

  test.each([
    ['offset.csv', 6_000_000_000_021],
    ['bigm.csv', 1_000_000_000_021],
  ])('huge whole weights are compared exactly: %s', async (file, weight) => {
    expect(await solved(`networks/${file}`, '--root', '0', '--depth', '3', '--exact')).toMatchObject({
      weight,
      optimal: true,
    });
  });
});

test.each(Object.keys(PINNED))('no worse than revision 2: %s', async (name) => {
  const { weight, lowerBound } = await bracketOf({ solve, run }, name);
  const old = revision2[name];
  expect(lowerBound).toBeLessThanOrEqual(old.weight * (1 + ROUNDING));
  expect(weight).toBeGreaterThanOrEqual(old.lowerBound * (1 - ROUNDING));
  expect(weight).toBeLessThanOrEqual(1.002 * old.weight);
  expect(lowerBound).toBeGreaterThanOrEqual(0.998 * old.lowerBound);
});

test('100,000 points get a light tree under a tight bound', async () => {
  const points = randomPoints(seeded(1), 100_000);
  const result = await solve({ points, diameter: 21, effort: 5 }, { backend: 'cpu' });
  const between = (u, v) => Math.hypot(points[u].x - points[v].x, points[u].y - points[v].y);
  expectValid(result, between, { terminals: points.length, diameter: 21 });
  expect(result.weight).toBeLessThan(1.45 * result.lowerBound);
});
