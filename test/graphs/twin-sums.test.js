// Weights summed by the CPU's twins, against the host's doubles.
import { expect, test } from 'vitest';
import { Heap } from '../../src/device/wasm/heap.js';
import { collect } from '../../src/engine/collect.js';
import { LAW_NAMES } from '../../src/model/laws.js';
import { SUM_CASES, wrongSums } from '../support/awkward-sums.js';
import { cpu, outcome, untimed } from '../support/engines.js';

function onTwin(job, keys, bands, words) {
  const heap = new Heap();
  const tallies = heap.allocate(words);
  const fields = { ...job, ...heap.copiesOf({ keys, bands }), tallies };
  // Parts that end inside a trial add to one tally, as threads do.
  for (let first = 0; first < keys.length; first += 7777)
    heap.call('weighTree', fields, first, Math.min(keys.length, first + 7777));
  return heap.view(tallies, Uint32Array);
}

test.each(LAW_NAMES)('sums of %s weights lose no bit, on a million keys with the extremes', async (law) => {
  for (const each of SUM_CASES) expect(await wrongSums(onTwin, { law, ...each })).toBe(0);
});

test("one key's last bit would be noticed", async () => {
  const nudged = (job, keys, ...rest) => onTwin(job, keys.with(5, keys[5] ^ 1), ...rest);
  expect(await wrongSums(nudged, { law: 'exp', isLazy: false, n: 1000, count: 40_000 })).toBe(1);
});

const BOUNDS = [{}, { depth: 3 }, { diameter: 5 }, { diameter: 6, terminals: 40 }];

test.each(BOUNDS)('trials summed by the twins equal those that the host weighs: %j', async (bound) => {
  for (const graph of ['dense', 'lazy']) {
    for (const [index, weights] of LAW_NAMES.entries()) {
      const problem = { ...bound, graph, weights, n: [2, 301, 3001][index] + (bound.terminals ?? 0), trials: 5 };
      for (const tuning of [{}, { keyBits: 9, cutoffSigmas: 0.5, mostTrialsPerBatch: 3 }]) {
        const { trials } = await collect(cpu, problem, tuning);
        expect(untimed(trials)).toEqual((await outcome(cpu, problem, tuning)).trials);
      }
    }
  }
});
