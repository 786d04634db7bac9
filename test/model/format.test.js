// Seeds stand for graphs, so nothing here may ever change. The reference follows docs/formats.md alone.
import { describe, expect, test } from 'vitest';
import { run } from '../../src/index.js';
import { outcome, useEngines } from '../support/engines.js';
import { edgeList, lighterFirst } from '../support/reference.js';
import { dataRows, noSharedData } from '../support/shared-data.js';

const engines = useEngines();
const SEED = 2 ** 40 + 12345;
const TRIAL = 4_000_000_000;

function philox(counter) {
  const mask = 0xffffffffn;
  let [a, b, c, d] = counter.map(BigInt);
  let [k0, k1] = [BigInt(SEED) & mask, BigInt(SEED) >> 32n];
  for (let round = 0; round < 10; round++) {
    const [p, q] = [a * 0xd2511f53n, c * 0xcd9e8d57n];
    [a, b, c, d] = [(q >> 32n) ^ b ^ k0, q & mask, (p >> 32n) ^ d ^ k1, p & mask];
    [k0, k1] = [(k0 + 0x9e3779b9n) & mask, (k1 + 0xbb67ae85n) & mask];
  }
  return [a, b, c, d];
}

const midpoint = (key) => (Number(key) + 0.5) / 2 ** 32;

describe.each(['gpu', 'cpu'])('on the %s', (backend) => {
  test.skipIf(noSharedData)('Philox gives the published vectors (needs ../shared/data)', async () => {
    const vectors = dataRows('philox/kat_vectors').filter(([name, rounds]) => name === 'philox4x32' && rounds === '10');
    expect(vectors).toHaveLength(3);
    for (const words of vectors.map((row) => row.slice(2).map((hex) => parseInt(hex, 16)))) {
      const result = await engines[backend].philox({
        counter: words.slice(0, 4),
        seedLow: words[4],
        seedHigh: words[5],
        threads: 1,
        calls: 1,
      });
      expect(result.words).toEqual(words.slice(6));
    }
  });

  test('the lazy greedy tree is the documented one', async () => {
    const n = 37;
    const problem = { n, depth: 3, levels: [3, 9], graph: 'lazy', seed: SEED, firstTrial: TRIAL };
    const [tree] = (await outcome(engines[backend], problem)).trees;
    let open = Array.from({ length: n - 1 }, (_, i) => i + 1);
    let parents = [0];
    for (const [index, size] of [3, 9, n].entries()) {
      const keyOf = (v) => Number(philox([TRIAL, index + 1, 4, v >> 2])[v % 4]);
      const level = open
        .toSorted((a, b) => keyOf(a) - keyOf(b))
        .slice(0, size)
        .sort((a, b) => a - b);
      for (const v of level) {
        const [high, low] = philox([TRIAL, index + 1, 5, v]);
        expect(tree.parent[v]).toBe(parents[Number((((high << 32n) + low) * BigInt(parents.length)) >> 64n)]);
        expect(tree.weight[v]).toBeCloseTo(-Math.log1p(-midpoint(keyOf(v))) / parents.length, 14);
      }
      open = open.filter((v) => !level.includes(v));
      parents = level;
    }
  });
});

test('the dense graph is the documented one', () => {
  const edges = edgeList({ n: 14, graph: 'dense', weights: 'uniform', seed: SEED, trial: TRIAL });
  expect(edges).toHaveLength(91);
  for (const { u, v, weight } of edges) {
    const topByte = (philox([TRIAL, u >> 2, 0, v >> 2])[u % 4] >> BigInt(8 * (v % 4))) & 0xffn;
    expect(weight).toBe(midpoint((topByte << 24n) + (philox([TRIAL, u, 1, v])[0] >> 8n)));
  }
});

test('the lazy graph is the documented one', () => {
  const n = 21;
  const first = new Map();
  for (let band = 0; band < 2 * n; band++) {
    const [high, low] = philox([TRIAL, band, 2, 0]);
    const uniform = Number((high << 21n) + (low >> 11n)) / 2 ** 53;
    for (let j = 0, mass = Math.exp(-n / 2), below = mass; below <= uniform; j++, mass *= n / 2 / j, below += mass) {
      const [a, b, key, extra] = philox([TRIAL, band, 3, j]);
      const [u, v] = [(a << 16n) + (extra >> 16n), (b << 16n) + (extra & 0xffffn)]
        .map((bits) => Number((bits * BigInt(n)) >> 48n))
        .sort((x, y) => x - y);
      const weight = (band + midpoint(key)) / n;
      if (u !== v && weight < (first.get(u * n + v)?.weight ?? Infinity)) first.set(u * n + v, { u, v, weight });
    }
  }
  expect(edgeList({ n, graph: 'lazy', seed: SEED, trial: TRIAL, below: 2 })).toEqual(
    [...first.values()].sort(lighterFirst),
  );
});

test.each([
  [{ n: 500 }, 1.202462870928249],
  [{ n: 500, weights: 'pareto', depth: 4 }, 2.5746435457673624],
  [{ n: 500, diameter: 7, terminals: 100, levels: 'paper' }, 1.6321924499055425],
  [{ n: 30000, depth: 2 }, 45.900950707103654],
  [{ n: 30001 }, 1.1946441755246509],
  [{ n: 30001, weights: 'uniform' }, 1.1946041922550448],
  [{ n: 100000, diameter: 9, terminals: 50000 }, 2.7381524569941154],
  [{ n: 100000, depth: 12, weights: 'pareto' }, 1.6692626933525654],
])('format 1 keeps the weight of %j', async (problem, weight) => {
  expect((await run({ ...problem, seed: 7 }, { backend: 'cpu' })).mean).toBe(weight);
});
