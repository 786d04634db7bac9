// Predictions against direct trials, on any number of threads, and their intervals over many seeds.
import { expect, test } from 'vitest';
import { cavityLimit, estimate, run, theory } from '../../dist/node.js';
import { expectCoverage } from '../support/statistics.js';

const CAVITY = { backend: 'cpu', method: 'cavity' };

test.each(['uniform', 'pareto'])('at depth 2 it agrees with direct trials under %s weights', async (weights) => {
  const problem = { n: 1000, depth: 2 };
  const meanOf = async (options) => (await run({ ...problem, trials: 8, ...options }, { backend: 'cpu' })).mean;
  const luck = (await meanOf({})) - theory(problem).expected;
  const direct = (await meanOf({ weights, tree: 'best' })) - luck;
  const { weight } = await estimate({ ...problem, weights }, { ...CAVITY, members: 8192, trials: 4, error: '0.3%' });
  // The laws are 0.28 apart.
  expect(Math.abs(weight - direct)).toBeLessThan(0.14);
});

test('with no bound it agrees with the Steiner heuristic on a large graph', async () => {
  const { mean } = await run({ n: 1e5, terminals: '40%', trials: 2 }, { backend: 'cpu' });
  const { weight } = await estimate({ terminals: '40%' }, { ...CAVITY, members: 4096, error: '0.3%' });
  expect(Math.abs(weight / mean - 1)).toBeLessThan(0.015);
});

test('a seed gives one answer on one thread and on several, and it is the stored one within the error', async () => {
  const on = (threads) => estimate({ delta: 8 }, { ...CAVITY, members: 8192, trials: 4, threads });
  const found = await on(1);
  expect(await on(3)).toEqual(found);
  expect(Math.abs(found.weight - cavityLimit().find(({ delta }) => delta === 8).weight)).toBeLessThan(0.002);
});

test('its 95% intervals hold ζ(3)', async () => {
  const intervals = [];
  const options = { ...CAVITY, members: 1024, trials: 3, error: '10%', threads: 1 };
  for (let seed = 1; seed <= 200; seed++)
    intervals.push((await estimate({ terminals: 'all' }, { ...options, seed })).interval);
  expectCoverage(intervals, theory({ n: 2 }).mst.mean);
});
