// What a software adapter hides from a timer and a real GPU would feel, counted at WebGPU's own calls.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { collect } from '../../src/engine/collect.js';
import { BrowserEngine } from '../../src/node/browser-engine.js';

let engine;
afterAll(() => engine?.close());
beforeAll(async () => {
  engine = await BrowserEngine.open();
  await engine.page.evaluate(() => {
    const watch = (type, name, note) => {
      const original = globalThis[type].prototype[name];
      globalThis[type].prototype[name] = function (...values) {
        note(...values);
        return original.apply(this, values);
      };
    };
    let kernel;
    window.calls = [];
    watch('GPUBuffer', 'mapAsync', () => window.calls.push({ call: 'map' }));
    watch('GPUBuffer', 'unmap', () => window.calls.push({ call: 'unmap' }));
    watch('GPUQueue', 'submit', () => window.calls.push({ call: 'submit' }));
    watch('GPUComputePassEncoder', 'setPipeline', ({ label }) => (kernel = label));
    watch('GPUComputePassEncoder', 'dispatchWorkgroups', (groups) =>
      window.calls.push({ kernel, threads: 64 * groups }),
    );
  });
});

/** The calls of a trial that has no shader to compile. */
async function callsOf(problem, tuning) {
  await collect(engine, { ...problem, n: 500 });
  await engine.page.evaluate(() => (window.calls = []));
  const { spec, profile } = await collect(engine, problem, tuning);
  const calls = await engine.page.evaluate(() => window.calls);
  const count = (name) => calls.filter(({ call }) => call === name).length;
  expect([profile.readbacks, profile.submissions]).toEqual([count('map'), count('submit')]);
  return { spec, calls, ...profile };
}

test('a lazy MST takes few readbacks, and many dispatches share a submit', async () => {
  const { readbacks, submissions, dispatches } = await callsOf({ n: 200_000, graph: 'lazy' });
  expect(readbacks).toBeLessThanOrEqual(4);
  expect(submissions).toBeLessThan(dispatches / 2);
});

test.each([{}, { depth: 3 }, { depth: 12 }])(
  'a dense trial at n = 10,000 takes few readbacks, and is wide: %j',
  async (bound) => {
    const { spec, readbacks, calls } = await callsOf({ n: 1e4, ...bound });
    expect(readbacks).toBeLessThanOrEqual(6);
    // A level has a tile of work for every four open vertices and every parent, at most.
    let open = spec.n;
    const smallLevels = (spec.levelSizes ? [1, ...spec.levelSizes] : []).filter(
      (size) => (size * (open -= size)) / 4 < 30_000,
    );
    const widths = calls.filter(({ kernel }) => /^dense(Scan|Reduce)$/.test(kernel)).map(({ threads }) => threads);
    expect(widths.length).toBeGreaterThan(smallLevels.length);
    expect(widths.filter((threads) => threads < 30_000).length).toBeLessThanOrEqual(smallLevels.length);
  },
);

test("the next batch is submitted before a batch's weights have come back", async () => {
  const orderOf = async (tuning) => {
    const { calls } = await callsOf({ n: 300, depth: 3, trials: 4 }, { mostTrialsPerBatch: 1, ...tuning });
    return calls.map(({ call }) => call?.[0] ?? '').join('');
  };
  expect(await orderOf({})).toMatch(/ms/);
  expect(await orderOf({ profiling: true })).not.toMatch(/ms/);
});
