// Small problems share their dispatches on a GPU, and must come out as they do alone on the CPU.
import { expect, test } from 'vitest';
import { collect } from '../../src/engine/collect.js';
import { outcome, useEngines } from '../support/engines.js';

const engines = useEngines();

test.each([
  { n: 400, depth: 4, trials: 5 },
  { n: 300, depth: 5, terminals: 90, graph: 'lazy', trials: 7 },
  { n: 250, diameter: 6, trials: 2 },
  { n: 120, diameter: 7, gap: '15%' },
])('trials and centres side by side equal those of the CPU: %j', async (problem) => {
  const spec = { ...problem, tree: 'best', effort: 10 };
  expect(await outcome(engines.gpu, spec)).toEqual(await outcome(engines.cpu, spec));
});

test('sixteen trials take far fewer dispatches together than one after another', async () => {
  const spec = { n: 700, depth: 6, tree: 'best', effort: 20 };
  const dispatchesOf = async (trials) => (await collect(engines.gpu, { ...spec, trials })).profile.dispatches;
  const alone = await dispatchesOf(1);
  expect(alone).toBeGreaterThan(500);
  expect(await dispatchesOf(16)).toBeLessThan(2.5 * alone);
});
