// What the page and the command line share: how numbers are printed, and how options are read.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readGraph, solve } from '../../src/index.js';
import { formatBound, formatBracket, formatGap } from '../../src/io/describe.js';
import { fromShellWord, shellWord } from '../../src/io/hints.js';

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 2000 });
const size = fc.tuple(fc.double({ min: 1, max: 10, noNaN: true }), fc.integer({ min: -9, max: 22 }));
const real = fc.tuple(size, fc.constantFrom(1, -1)).map(([[digits, power], sign]) => sign * digits * 10 ** power);

test('a printed bound is still a bound, and is less than a last place away', () => {
  holds(real, (bound) => {
    const [lower, upper] = [{ lowerBound: bound }, { upperBound: bound }].map((side) =>
      Number(formatBracket({ weight: 1, ...side }).bound),
    );
    expect([lower <= bound, bound <= upper, upper - lower <= 2e-11 * Math.abs(bound)]).toEqual([true, true, true]);
    expect(Number(formatBound(bound))).toBeLessThanOrEqual(bound);
    expect(bound - Number(formatBound(bound))).toBeLessThan(1.001e-6);
  });
  expect([1.2345678, 1.5, 0, 0.00012349].map((bound) => formatBound(bound))).toEqual([
    '1.234567',
    '1.500000',
    '0.000000',
    '1.234e-4',
  ]);
});

test.each([
  [22445687, '22445687'],
  [2 ** 53 - 1, '9007199254740991'],
  [0.1 + 0.7, '0.8'],
  [123456789012.25, '123456789012.25'],
  [-0.1 - 0.2, '-0.3'],
])('the optimal weight %d is printed whole, and so is its bound', (weight, text) => {
  for (const precision of [7, 12])
    expect(formatBracket({ weight, lowerBound: weight, optimal: true }, precision)).toEqual({
      weight: text,
      objective: text,
      bound: text,
      gap: '0%',
    });
});

test('a gap is rounded up, and only a closed one is 0', () => {
  expect([1e-15, 0.01231, 1 - 97 / 100, 0].map(formatGap)).toEqual(['0.01%', '1.24%', '3.00%', '0%']);
});

test('a word that is quoted for a shell reads back', () => {
  const text = fc.string({ unit: fc.constantFrom(...`ab ,'"$\\`), minLength: 1 });
  holds(text, (word) => fromShellWord(shellWord(word)) === word);
});

test("readGraph gives roots and prizes the graph's own names", async () => {
  const towns = 'from;to;km\nParis, TX;Reno;4\nReno;Elko;2\n';
  const rootsOf = async (file, roots) => (await readGraph(file, { roots })).graph.roots;
  expect(await rootsOf(towns, ' Paris, TX ')).toEqual(['Paris, TX']);
  expect(await rootsOf(towns, '"Paris, TX", Elko ')).toEqual(['Paris, TX', 'Elko']);
  expect(await rootsOf('u,v,w\n1.0,2.0,5\n2.0,3.0,1\n', '1.0,3')).toEqual(['1', '3']);
  await expect(rootsOf(towns, ['Reno'])).rejects.toThrow(/^roots must be text/);
  await expect(readGraph(towns, { prizes: 'Rome,1\n' })).rejects.toThrow(/^the prizes: line 1.*"Rome" is not a vertex/);

  // Vertex 4 has a prize and no edge.
  const { graph } = await readGraph('p edge 4 2\ne 1 2 3\ne 2 3 9\n', { prizes: new Blob(['1,7\n2,7\n3,5\n4,2\n']) });
  const { objective, leftOut } = await solve(graph, { backend: 'cpu' });
  expect([objective, leftOut]).toEqual([3 + 5 + 2, ['3', '4']]);
});
