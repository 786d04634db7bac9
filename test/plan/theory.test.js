import { describe, expect, test } from 'vitest';
import { theoryRows } from '../../src/charts/theory-rows.js';
import { theory } from '../../src/index.js';
import { greedyMoments } from '../../src/plan/theory/greedy-moments.js';
import { dataRows, noSharedData } from '../support/shared-data.js';

test.each([
  [1e4, 2, [465], 31.510426, 32.31652],
  [1e4, 4, [75, 911, 4499], 3.377589, 4.168143],
  [1e6, 2, [10000], 149.172455, 150],
  [1e6, 4, [870, 36239, 330922], 4.841579, 5.665992],
])("the paper's sizes at n = %d, depth %d have the known mean and asymptote", (n, depth, sizes, mean, asymptotic) => {
  const known = theory({ n, depth, levels: 'paper' });
  expect(known.spec.levelSizes).toEqual(sizes);
  expect(known.expected).toBeCloseTo(mean, 6);
  expect(known.asymptotic).toBeCloseTo(asymptotic, 6);
});

test("the paper's sizes stop when the vertices run out", () => {
  for (const [n, depth] of [
    [1e6, 7],
    [50, 60],
    [50, 5000],
  ]) {
    expect(theory({ n, depth, levels: 'paper' }).spec.levelSizes.reduce((sum, size) => sum + size)).toBe(n - 1);
  }
});

test('Theorem 1.6 is withheld where it does not hold', () => {
  expect(theory({ n: 1e6, depth: 5 })).toMatchObject({ asymptotic: null, regime: 'above' });
  expect(theory({ n: 1e6, depth: 3, terminals: 10 }).asymptotic).toBeNull();
  expect(theory({ n: 1e6, depth: 1, weights: 'uniform' }).asymptotic).toBeNull();
  expect(theory({ n: 1e6, depth: 2, weights: (p) => 2 * p })).toMatchObject({ asymptotic: null, expected: null });
  expect(theory({ n: 1e6, depth: 2 }).threshold).toBeCloseTo(Math.log2(Math.log(1e6)), 12);
});

const textOf = (problem) => {
  const known = theory(problem);
  return theoryRows(known.spec, known).flat().join(' ');
};

describe('with few terminals', () => {
  test("the threshold is open, and §7's interval is given", () => {
    const problem = { n: 2e4, terminals: 10, depth: 3 };
    const sparsity = Math.log((Math.E * 2e4) / 10);
    expect(theory(problem)).toMatchObject({
      threshold: null,
      regime: null,
      asymptotic: null,
      thresholdInterval: {
        low: expect.closeTo(Math.log2(Math.log(10) / sparsity), 10),
        high: expect.closeTo(Math.log2(Math.log(2e4)) + 2000 / sparsity, 10),
      },
    });
    expect(textOf(problem)).toMatch(/threshold open .* 0\.00 and 235\.84 \(§7\).*not known/);
    expect(textOf(problem)).not.toMatch(/above/);
    expect(theory({ ...problem, depth: 236 })).toMatchObject({ threshold: null, regime: 'above' });
    expect(theory({ n: 20, terminals: 3, depth: 3 })).toMatchObject({ threshold: null, regime: null });
  });

  test("Theorem 1.6 is given exactly where its inequality holds, and `above` only in Theorem 1.5's range", () => {
    expect(theory({ n: 1e6, terminals: 3, diameter: 2, tree: 'best' }).asymptotic).toBeNull();
    for (const n of [30, 1e3, 1e6, 1e12])
      for (const terminals of [2, 3, 10, Math.ceil(Math.sqrt(n)), Math.ceil(n / 20), n / 10, n / 2, n - 1])
        for (const depth of [1, 2, 3, 4, 5, 8, 30]) {
          const known = theory({ n, terminals, depth, tree: 'best' });
          const sparsity = 1 + Math.log(n / terminals);
          expect(known.asymptotic !== null).toBe(2 ** depth * sparsity < Math.log(n));
          expect(known.regime === 'above').toBe(depth >= Math.log2(Math.log(n)) + n / terminals / sparsity);
        }
  });

  test('a fixed share keeps its threshold', () => {
    expect(theory({ n: 1e6, terminals: 1e5, depth: 2 })).toMatchObject({
      regime: 'below',
      threshold: expect.closeTo(2.0646, 3),
      asymptotic: expect.closeTo(1.5 * 0.1 ** (2 / 3) * 100, 10),
    });
    expect(theory({ n: 1e6, terminals: 1e5, depth: 3 })).toMatchObject({ regime: 'at', asymptotic: null });
  });
});

describe('n as text', () => {
  test('is the same as the number, where there is one', () => {
    expect(theory({ n: '1_000e1', terminals: '12.345%', depth: 3 })).toEqual(
      theory({ n: 1e4, terminals: 1235, depth: 3 }),
    );
  });

  test.each([
    {},
    { depth: 1 },
    { depth: 3 },
    { diameter: 7 },
    { depth: 9 },
    { depth: 2, terminals: '10%' },
    { terminals: 5 },
  ])('goes on smoothly past 2^53 with %j', (options) => {
    const [last, next] = ['9007199254740991', '9007199254740993'].map((n) => theory({ n, ...options }));
    expect([last.spec.n, next.spec.n]).toEqual([2 ** 53 - 1, '9007199254740993']);
    expect(next.regime).toBe(last.regime);
    for (const name of ['log10Asymptotic', 'threshold', 'delta'])
      expect(next[name]).toEqual(last[name] === null ? null : expect.closeTo(last[name], 10));
  });

  test('may be 1e1000000', () => {
    const n = '1e1000000';
    const threshold = Math.log2(1e6 * Math.LN10);
    expect(theory({ n, depth: 2 })).toMatchObject({
      spec: { n, terminals: n },
      threshold: expect.closeTo(threshold, 12),
      asymptotic: null,
      log10Asymptotic: expect.closeTo(Math.log10(1.5) + 1e6 / 3, 8),
    });
    expect(textOf({ n, depth: 2 })).toMatch(/asymptotic 3\.232e333333 /);
    expect(textOf({ n, depth: 1 })).toMatch(/asymptotic 1\.000e1000000 /);
    // Theorem 1.1's double exponential.
    expect(theory({ n, depth: 19 }).asymptotic / Math.exp(2 ** (threshold - 19))).toBeCloseTo(Math.sqrt(8), 3);
    expect(theory({ n, depth: 30 })).toMatchObject({ regime: 'above', log10Asymptotic: null });
    expect(theory({ n, terminals: '10%', depth: 21 })).toMatchObject({ spec: { terminals: '1e999999' }, regime: 'at' });
    expect(textOf({ n, terminals: 11 })).toMatch(/2\.303e-999993/);
    expect(theory({ n, terminals: 10, depth: 30 })).toMatchObject({ regime: null, thresholdInterval: { high: null } });
  });

  test.each([
    [{ n: 'many' }, /n must be a number such as/],
    [{ n: '2.5' }, /n must be a whole number/],
    [{ n: '-5' }, /n must be at least 2/],
    [{ n: '1e10000000000' }, /power of ten must be at most/],
    [{ n: '1e400', terminals: '1.1e400' }, /cannot exceed n/],
    [{ n: '1e400', terminals: '101%' }, /cannot exceed n/],
    [{ n: '1e400', terminals: '0%' }, /terminals must be at least 2/],
    [{ n: '1e400', depth: 3, levels: [5, 50] }, /level sizes, slice, split and a root share need an n of at most/],
    [{ n: '1e400', diameter: 1 }, /diameter must be at least 2/],
    [{ n: '1e400', dept: 3 }, /unknown option "dept"/],
  ])('refuses %j', (problem, message) => expect(() => theory(problem)).toThrow(message));
});

test('an odd diameter divides the weight by 2^(1/(2^k − 1))', () => {
  const [even, odd] = [6, 7].map((diameter) => theory({ n: 1e15, diameter }));
  expect(even.asymptotic / odd.asymptotic).toBeCloseTo(2 ** (1 / 7), 12);
  expect(even.expected / odd.expected).toBeCloseTo(2 ** (1 / 7), 2);
});

test('three vertices under a root edge have the moments worked out by hand', () => {
  // The root edge is T ~ Exp(2). The third vertex pays min(T + X, Y).
  const { mean, variance } = greedyMoments({ n: 3, terminals: 3, rootEdge: true }, []);
  expect(mean).toBeCloseTo(7 / 6, 14);
  expect(variance).toBeCloseTo(25 / 36, 14);
});

test('the MST has its limits', () => {
  expect(theory({ n: 1e6 }).asymptotic).toBeCloseTo(1.2020569, 7);
  expect(theory({ n: 1e6 }).mst.variance * 1e6).toBeCloseTo(1.6857, 4);
});

test.skipIf(noSharedData)('exact MST means equal the known ones (needs ../shared/data)', () => {
  for (const [n, uniform, exp] of dataRows('mst-expectation.txt').map((row) => row.map(Number))) {
    expect(theory({ n, weights: 'uniform' }).expected).toBeCloseTo(uniform, 9);
    expect(theory({ n }).expected).toBeCloseTo(exp, 9);
  }
});

describe('optimal level sizes', () => {
  /** The least mean over every sequence of sizes, by recursion on (levels left, placed, last size). */
  function leastMean(n, terminals, depth) {
    const memo = new Map();
    const best = (left, placed, parents) => {
      const key = `${left},${placed},${parents}`;
      if (memo.has(key)) return memo.get(key);
      const p = n - placed;
      let least = (p * (terminals - 1)) / (n - 1) / parents;
      for (let size = 1, last = 0, sum = 0; left > 1 && size <= p; size++) {
        sum += last += 1 / (p - size + 1);
        least = Math.min(least, sum / parents + best(left - 1, placed + size, size));
      }
      return memo.set(key, least).get(key);
    };
    return best(depth, 1, 1);
  }

  test('equal an exhaustive search', () => {
    for (const n of [2, 3, 4, 5, 7, 10, 16, 25, 41, 64, 90]) {
      for (const terminals of new Set([2, Math.max(2, Math.ceil(n / 3)), n])) {
        for (const depth of [1, 2, 3, 4, 6, 9, 14]) {
          expect(theory({ n, terminals, depth }).expected, `${n} ${terminals} ${depth}`).toBeCloseTo(
            leastMean(n, terminals, depth),
            11,
          );
        }
      }
    }
  });

  test('equal an exhaustive search under a root edge', () => {
    const n = 30;
    const sizes = Array.from({ length: n }, (_, i) => i + 1);
    const plans = sizes.flatMap((a) => sizes.filter((b) => a + b <= n - 2).map((b) => [a, b]));
    const least = Math.min(...plans.map((levels) => theory({ n, diameter: 7, levels }).expected));
    expect(theory({ n, diameter: 7 }).expected).toBeCloseTo(least, 12);
  });

  test('reach the known means at n = 10,000', () => {
    for (const [depth, mean] of [
      [3, 6.363],
      [4, 3.272],
      [6, 1.998],
      [8, 1.738],
      [12, 1.659],
    ]) {
      expect(Math.abs(theory({ n: 1e4, depth }).expected - mean)).toBeLessThan(6e-4);
    }
  });

  test.each([1000, 1e6, 2e9])('never get worse with depth, and beat the paper, at n = %d', (n) => {
    let before = Infinity;
    for (const depth of [1, 2, 3, 4, 5, 6, 8, 12, 30]) {
      const { expected } = theory({ n, depth });
      expect(expected).toBeLessThanOrEqual(
        Math.min(before, theory({ n, depth, levels: 'paper' }).expected * (1 + 1e-13)),
      );
      before = expected;
    }
  });
});
