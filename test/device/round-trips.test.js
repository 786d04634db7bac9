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
    watch('GPUComputePassEncoder', 'dispatchWorkgroups', (groups) => window.calls.push({ kernel, threads: 64 * groups }));
  });
});

/** The calls of a trial that has no shader to compile. */
async function callsOf(problem) {
  await collect(engine, { ...problem, n: 500 });
  await engine.page.evaluate(() => (window.calls = []));
  const { profile } = await collect(engine, problem);
  const calls = await engine.page.evaluate(() => window.calls);
  const count = (name) => calls.filter(({ call }) => call === name).length;
  expect([profile.readbacks, profile.submissions]).toEqual([count('map'), count('submit')]);
  return { calls, ...profile };
}

test('a lazy MST takes few readbacks, and many dispatches share a submit', async () => {
  const { readbacks, submissions, dispatches } = await callsOf({ n: 200_000, graph: 'lazy' });
  expect(readbacks).toBeLessThanOrEqual(4);
  expect(submissions).toBeLessThan(dispatches / 2);
});

test.each([
  [{}, 'denseScan', 0],
  [{ depth: 3 }, 'denseReduce', 1],
  [{ diameter: 25 }, 'denseReduce', 3],
])('a dense trial at n = 10,000 takes few readbacks and is wide: %j', async (bound, name, narrowLevels) => {
  const { readbacks, calls } = await callsOf({ n: 1e4, ...bound });
  expect(readbacks).toBeLessThanOrEqual(6);
  // The first levels have too few vertices to make that much work.
  const widths = calls.filter(({ kernel }) => kernel === name).map(({ threads }) => threads);
  expect(widths.length).toBeGreaterThan(narrowLevels);
  expect(widths.filter((threads) => threads < 30_000).length).toBeLessThanOrEqual(narrowLevels + Number('diameter' in bound) * 2);
});

test("the next batch is submitted before a batch's weights have come back", async () => {
  const { calls } = await callsOf({ n: 3000, depth: 3, trials: 6 });
  const order = calls.map(({ call }) => call?.[0] ?? '').join('');
  expect(order).toMatch(/ms+m?u/);
});
