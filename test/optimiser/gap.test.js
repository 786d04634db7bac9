import { expect, test } from 'vitest';
import { run, solve } from '../../src/index.js';
import { EDGES } from '../../src/optimiser/tuning/random-edges.js';
import { exactOptimum } from '../support/exact-depth.js';
import { allPairs, expectNear, randomPoints, ROUNDING, seeded } from '../support/own-graphs.js';
import { graphOf } from '../support/reference.js';

const onCpu = { backend: 'cpu' };
const gapOf = ({ weight, lowerBound }) => 1 - lowerBound / weight;

async function withNotices(call, problem, options) {
  const notices = [];
  return { ...(await call(problem, { ...onCpu, ...options, onNotice: (text) => notices.push(text) })), notices };
}

test.each([{ depth: 2 }, { depth: 3 }, { diameter: 4 }, { diameter: 5 }, { diameter: 7 }])(
  'a trial that is asked for no gap at all reaches the exact optimum, though it holds only some edges: %j',
  async (bound) => {
    const { wholeN } = EDGES;
    EDGES.wholeN = 8;
    const problem = { n: 40, terminals: 7, ...bound };
    const { trials } = await run({ ...problem, tree: 'best', effort: 5, gap: 0, trials: 4 }, onCpu).finally(
      () => (EDGES.wholeN = wholeN),
    );
    for (const { trial, weight, lowerBound } of trials) {
      const optimum = exactOptimum(problem, graphOf({ n: 40 }, trial));
      expectNear(weight, optimum);
      expect(lowerBound).toBeLessThanOrEqual(optimum * (1 + ROUNDING));
      expect(gapOf({ weight, lowerBound })).toBeLessThan(1e-9);
    }
  },
);

test.each([6, 7])(
  'at diameter %i a gap is reached that the usual work leaves open, and is stored in the spec',
  async (diameter) => {
    const problem = { n: 200, diameter, tree: 'best', effort: 20 };
    const [usual] = (await run(problem, onCpu)).trials;
    const { spec, trials, notices } = await withNotices(run, { ...problem, gap: '4%' });
    expect(gapOf(usual)).toBeGreaterThan(0.08);
    expect(gapOf(trials[0])).toBeLessThanOrEqual(0.04);
    expect(trials[0].weight).toBeLessThanOrEqual(usual.weight);
    expect([spec.gap, notices]).toEqual([0.04, []]);
    expect((await run(spec, onCpu)).trials[0].lowerBound).toBe(trials[0].lowerBound);
  },
);

test('a gap that cannot be reached ends with the best bracket and a notice', async () => {
  const { trials, notices } = await withNotices(run, { n: 1500, depth: 3, tree: 'best', effort: 20, gap: 1e-4 });
  expect(gapOf(trials[0])).toBeGreaterThan(1e-4);
  expect(notices).toEqual([expect.stringMatching(/^a gap of 0.01% was not reached in 1 trial/)]);
  const solved = await withNotices(solve, { points: randomPoints(seeded(1), 1500), depth: 3, effort: 1, gap: '1%' });
  expect(solved.notices).toEqual([expect.stringMatching(/^a gap of 1% was not reached/)]);
});

test('solve works on to a gap, and with exact to a proof, in the stage called proof', async () => {
  const problem = { edges: allPairs(randomPoints(seeded(2), 60)), diameter: 7, effort: 1 };
  const stages = new Set();
  const usual = await solve(problem, onCpu);
  const closer = await solve({ ...problem, gap: 0.01 }, { ...onCpu, onProgress: ({ stage }) => stages.add(stage) });
  const proved = await solve(problem, { ...onCpu, exact: true });
  expect(gapOf(usual)).toBeGreaterThan(0.01);
  expect(gapOf(closer)).toBeLessThanOrEqual(0.01);
  expect([closer.spec.gap, proved.optimal, ...stages]).toEqual([0.01, true, 'search', 'proof']);
  expect(closer.lowerBound).toBeLessThanOrEqual(proved.weight);
});

test('an interrupted proof returns the tree and the bound that it had reached', async () => {
  const interruption = new AbortController();
  let last;
  const onProgress = (progress) => progress.stage === 'proof' && ((last = progress), interruption.abort());
  const problem = { points: randomPoints(seeded(1), 300), diameter: 10, effort: 1 };
  const result = await withNotices(solve, problem, { exact: true, signal: interruption.signal, onProgress });
  expect(result).toMatchObject({ interrupted: true, weight: last.weight, lowerBound: last.lowerBound });
  expect(result.notices).toEqual([expect.stringMatching(/^not proved: interrupted/)]);
});

test.each([3, '3', '-1%', '100%', 'close', NaN])('a gap of %j is refused', async (gap) => {
  await expect(run({ n: 50, depth: 3, tree: 'best', gap }, onCpu)).rejects.toThrow(/^gap must be a percentage/);
});

test("a best tree's levels add up to it, and count from its centre", async () => {
  for (const bound of [{ depth: 3 }, { diameter: 6 }, { diameter: 7, terminals: 40 }]) {
    const { trials, tree } = await run({ n: 150, ...bound, tree: 'best', effort: 10 }, { ...onCpu, keepTree: true });
    const [{ levels, weight, depth }] = trials;
    const sum = (field) => levels.reduce((total, level) => total + level[field], 0);
    expectNear(sum('weight'), weight);
    expect([sum('size'), levels[0].size, levels.length, depth]).toEqual([
      1 + tree.parent.filter((above) => above >= 0).length,
      bound.diameter === 7 ? 2 : 1,
      4,
      3,
    ]);
  }
});
