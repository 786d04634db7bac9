import { describe, expect, test } from 'vitest';
import { createSimulator, graphEdges, InputError, run } from '../../src/node/index.js';
import { untimed } from '../support/engines.js';

describe.each(['gpu', 'cpu'])('on the %s', (backend) => {
  test('a quantile function, closure and all, gives what the built-in law gives', async () => {
    const simulator = await createSimulator({ backend });
    const one = 1;
    try {
      for (const problem of [
        { n: 200, trials: 5 },
        { n: 200, depth: 3, trials: 5 },
      ]) {
        const custom = await simulator.run({ ...problem, weights: (p) => p / (one - p) });
        expect(custom.spec.weights).toBe('custom');
        expect(untimed(custom.trials)).toEqual(
          untimed((await simulator.run({ ...problem, weights: 'pareto' })).trials),
        );
      }
      const brokenNearZero = (p) => (p < 1e-3 ? NaN : p);
      await expect(simulator.run({ n: 200, weights: brokenNearZero })).rejects.toThrow(/quantile function gave NaN/);
      expect((await simulator.run({ n: 5 })).trials).toHaveLength(1);
    } finally {
      await simulator.close();
    }
    await expect(simulator.run({ n: 5 })).rejects.toThrow(/closed/);
  });

  test('progress rises to 1, within a trial too', async () => {
    const fractions = [];
    await run({ n: 3e5 }, { backend, onProgress: ({ fraction }) => fractions.push(fraction) });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.filter((fraction) => fraction > 0 && fraction < 1).length).toBeGreaterThan(0);
    expect(fractions.at(-1)).toBe(1);
  });

  test('an abort rejects with its reason, and the simulator runs on', async () => {
    const simulator = await createSimulator({ backend, threads: 2 });
    try {
      const controller = new AbortController();
      const reason = new Error('enough');
      const endless = simulator.run(
        { n: 1e6, graph: 'dense', trials: 4 },
        { signal: controller.signal, onProgress: () => controller.abort(reason) },
      );
      await expect(endless).rejects.toBe(reason);
      const [first, second] = await Promise.all([simulator.run({ n: 50 }), simulator.run({ n: 50 })]);
      expect(first.mean).toBe(second.mean);
    } finally {
      await simulator.close();
    }
  });
});

test('threads change no result, and keep the order', async () => {
  const problem = { n: 50_000, trials: 40, firstTrial: 3 };
  const seen = [];
  const spread = await run(problem, {
    backend: 'cpu',
    threads: 3,
    keepTree: true,
    onTrial: (trial) => seen.push(trial.trial),
  });
  const alone = await run(problem, { backend: 'cpu', threads: 1, keepTree: true });
  expect(untimed(spread.trials)).toEqual(untimed(alone.trials));
  expect(spread.tree).toEqual(alone.tree);
  expect(seen).toEqual(alone.trials.map((trial) => trial.trial));
});

test("a result's spec runs again to the same numbers", async () => {
  const first = await run({ n: 300, diameter: 31, terminals: 100, trials: 3 }, { backend: 'cpu' });
  const again = await run(JSON.parse(JSON.stringify(first.spec)), { backend: 'cpu' });
  expect(again.spec).toEqual(first.spec);
  expect(again.mean).toBe(first.mean);
});

test.each([
  [{ n: '100' }, /n must be a whole number, got "100"/],
  [{ n: 100, dept: 3 }, /unknown option "dept"/],
  [{ n: 100, weights: (p) => -Math.log(p) }, /must not decrease/],
  [{ n: 100, weights: 'custom' }, /pass the function/],
  [undefined, /expected an object/],
])('bad input is an InputError: %j', async (problem, message) => {
  const error = await run(problem).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('graphEdges refuses bad options before its first chunk', () => {
  expect(() => graphEdges({ n: 10, below: -1 })).toThrow(/below must be a positive number/);
});

test('the public names are these, and stay', async () => {
  const names = [
    'DeviceError',
    'InputError',
    'cavityLimit',
    'createSimulator',
    'estimate',
    'formatTree',
    'graphEdges',
    'readGraph',
    'run',
    'solve',
    'storedEstimate',
    'theory',
  ];
  expect(Object.keys(await import('../../dist/index.js')).sort()).toEqual(names);
  expect(Object.keys(await import('../../dist/node.js')).sort()).toEqual(names);
});
