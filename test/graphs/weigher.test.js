import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawAt, drawsOf, workbench } from '../../src/graphs/draws.js';
import { Weigher } from '../../src/graphs/weigher.js';
import { ExactSum } from '../../src/math/exact-sum.js';
import { LAW_NAMES, weightFunction } from '../../src/model/laws.js';
import { bigSum } from '../support/reference.js';

const key = fc.oneof(fc.nat(2 ** 32 - 1), fc.nat(1000), fc.integer({ min: 2 ** 32 - 1000, max: 2 ** 32 - 1 }));
const sources = fc.uint32Array({ maxLength: 2500, size: 'max' }).chain((spread) =>
  fc.array(key, { maxLength: 9 }).chain((extreme) => {
    const keys = Uint32Array.from([...extreme, ...spread]);
    const bands = fc.oneof(fc.nat(5000), fc.uint8Array({ minLength: keys.length, maxLength: keys.length }));
    return fc.oneof(
      fc.constant({ of: 'dense edges', keys }),
      fc.record({ of: fc.constant('arrivals'), keys: fc.constant(keys), bands, n: fc.integer({ min: 100, max: 1e8 }) }),
      fc.record({ of: fc.constant('offers'), keys: fc.constant(keys), rate: fc.integer({ min: 1, max: 2e9 }) }),
    );
  }),
);

async function weigh(law, scale, source, length) {
  const [sum, weights] = [new ExactSum(), new Float64Array(length)];
  const weigher = new Weigher({ spec: { weights: law } }, scale);
  await weigher.add(source, sum, weights);
  await weigher.finish();
  return { sum: sum.value, weights };
}

test.each(LAW_NAMES)('vectorised draws, %s weights and their sum have the bits of the plain ones', (law) => {
  expect(workbench().vectorised).not.toBeNull();
  const check = async (source) => {
    const scale = source.of === 'dense edges' ? 'uniform' : 'exponential';
    const draws = Float64Array.from(source.keys, (_, index) => drawAt(source, index));
    const weights = draws.map(weightFunction(law, scale));
    expect(drawsOf(source)).toEqual(draws);
    expect(await weigh(law, scale, source, draws.length)).toEqual({ sum: bigSum([...weights]), weights });
  };
  return fc.assert(fc.asyncProperty(sources, check), { seed: 4, numRuns: 25 });
});

test('a sum too wide for two doubles is still exact', async () => {
  // Only the last value breaks the tie in rounding 1 + 2^−53.
  const draws = Float64Array.of(1, 0, 2 ** -53, 0, 2 ** -150, 0);
  expect((await weigh('exp', 'exponential', draws, draws.length)).sum).toBe(1 + 2 ** -52);
});
