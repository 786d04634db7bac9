import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { exactSum } from '../../src/math/exact-sum.js';
import { smallestSumMean, smallestSumVariance } from '../../src/plan/theory/level-weight.js';
import { PairSet } from '../../src/math/pair-set.js';
import { uniformBelow } from '../../src/math/philox.js';
import { PoissonSampler } from '../../src/math/poisson.js';
import { expm1, ln, log1p } from '../../src/math/portable-math.js';
import { bigSum } from '../support/reference.js';

const seeded = { seed: 1, numRuns: 3000 };
const relativeError = (actual, expected) => (actual === expected ? 0 : Math.abs(actual / expected - 1));
const between = (min, max) => fc.double({ min, max, noNaN: true });

test.each([
  ['ln', ln, Math.log, between(1e-300, 1e300)],
  ['ln near 1', ln, Math.log, between(0.5, 2)],
  ['log1p', log1p, Math.log1p, between(-0.999999, 10)],
  ['expm1', expm1, Math.expm1, between(-50, 300)],
])('portable %s is within a few units in the last place', (_, portable, builtIn, inputs) => {
  fc.assert(
    fc.property(inputs, (x) => relativeError(portable(x), builtIn(x)) < 1e-15),
    seeded,
  );
});

test('an exact sum is correctly rounded, in any order', () => {
  const term = fc
    .tuple(fc.integer({ min: -(2 ** 53) + 1, max: 2 ** 53 - 1 }), fc.integer({ min: -150, max: 10 }))
    .map(([m, e]) => m * 2 ** e);
  fc.assert(
    fc.property(
      fc.array(term, { maxLength: 40 }),
      (terms) => exactSum(terms) === bigSum(terms) && exactSum(terms.toReversed()) === bigSum(terms),
    ),
    seeded,
  );
  expect(exactSum([1, 2 ** -53, 2 ** -140])).toBe(1 + 2 ** -52);
  expect(exactSum([1, 2 ** -53])).toBe(1);
});

test('uniformBelow is the exact 64-bit product', () => {
  const word = fc.integer({ min: 0, max: 2 ** 32 - 1 });
  const exact = (high, low, bound) => Number((((BigInt(high) << 32n) + BigInt(low)) * BigInt(bound)) >> 64n);
  fc.assert(
    fc.property(
      word,
      word,
      fc.integer({ min: 1, max: 2 ** 31 - 1 }),
      (high, low, bound) => uniformBelow(high, low, bound) === exact(high, low, bound),
    ),
    seeded,
  );
});

test('the moments of W(b, p) equal their defining sums', () => {
  const rest = fc.oneof(fc.nat(100), fc.nat(1e5), fc.nat(2e9));
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 3000 }), rest, (b, q) => {
      const terms = Array.from({ length: b }, (_, j) => (b - j) / (b + q - j));
      expect(relativeError(smallestSumMean(b, b + q), exactSum(terms))).toBeLessThan(1e-13);
      expect(relativeError(smallestSumVariance(b, b + q), exactSum(terms.map((term) => term * term)))).toBeLessThan(
        1e-12,
      );
    }),
    { ...seeded, numRuns: 600 },
  );
});

describe('the Poisson sampler', () => {
  test.each([1, 1.5, 8])('steps exactly where the distribution function does, at mean %d', (mean) => {
    const sampler = new PoissonSampler(mean);
    for (let k = 0, mass = Math.exp(-mean), below = mass; k < 12; k++, mass *= mean / k, below += mass) {
      expect([sampler.invert(below - 1e-12), sampler.invert(below + 1e-12)]).toEqual([k, k + 1]);
    }
  });

  test('has the normal quantiles at the largest mean', () => {
    const sampler = new PoissonSampler(7.5e7);
    expect(sampler.invert(0.5)).toBe(7.5e7);
    expect((sampler.invert(0.975) - 7.5e7) / Math.sqrt(7.5e7)).toBeCloseTo(1.96, 3);
  });
});

test('a pair set keeps its pairs when it outgrows its estimate', () => {
  const pairs = Array.from({ length: 5000 }, (_, i) => [i % 70, 70 + Math.floor(i / 70)]);
  const set = new PairSet(1);
  expect(pairs.every(([u, v]) => set.add(u, v))).toBe(true);
  expect(pairs.some(([u, v]) => set.add(u, v))).toBe(false);
});
