// The options on point sets, which must mean the same as on the list of all pairs, however few pairs are listed.
import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { costOfValid } from '../support/networks.js';
import { allPairs, firstNumbers, firstTask, randomPoints, seeded } from '../support/own-graphs.js';

const onCpu = { backend: 'cpu' };
const prizesFor = (n, most) => firstNumbers(n).map((v) => [v, (most * (v % 7)) / 6]);

test.each([
  { roots: [3, 7], depth: 2 },
  { maxLink: 0.3, forest: true },
  { maxLink: 0.35, depth: 2, skipUnreachable: true, roots: [0, 1] },
  { maxLink: 0.6, diameter: 5 },
  { maximise: true, depth: 2, maxLink: 0.9 },
  { prizes: prizesFor(16, 0.3), depth: 2 },
])('a small set gives what its pairs give: %j', async (options) => {
  const points = randomPoints(seeded(5), 16);
  const edges = allPairs(points, (a, b) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2));
  const [ours, listed] = await Promise.all(
    [{ points }, { edges }].map((graph) => solve({ ...graph, ...options, effort: 2 }, { ...onCpu, exact: true })),
  );
  expect(costOfValid(ours, { edges, ...options })).toBeCloseTo(costOfValid(listed, { edges, ...options }), 9);
  expect(ours.optimal).toBe(true);
});

test.each([
  [{ roots: [0, 1, 2, 3], maxLink: 0.6 }, 1],
  [{ roots: [0, 1, 2, 3], maxLink: 0.6, depth: 4 }, 1.8],
  [{ roots: [0, 1, 2], depth: 6, terminals: firstNumbers(400) }, 2],
  [{ prizes: prizesFor(1700, 0.03) }, 1.15],
])('a large set lists few pairs, and its bound holds for all: %j', async (options, mostRatio) => {
  const points = randomPoints(seeded(6), 1700);
  expect(firstTask({ points, ...options }).edges.low.length).toBeLessThan(15 * points.length);
  const result = await solve({ points, ...options, effort: 5 }, onCpu);
  const level = new Map(result.roots.map((root) => [root, 0]));
  for (const { u, v, weight } of result.edges) {
    level.set(v, level.get(u) + 1);
    expect(weight).toBeCloseTo(Math.hypot(points[u].x - points[v].x, points[u].y - points[v].y), 12);
    expect(weight <= (options.maxLink ?? Infinity) && level.get(v) <= (options.depth ?? Infinity)).toBe(true);
  }
  expect((options.terminals ?? (options.prizes ? [] : firstNumbers(1700))).every((v) => level.has(v))).toBe(true);
  expect(result.objective ?? result.weight).toBeLessThanOrEqual(mostRatio * result.lowerBound);
  const nearPairs = allPairs(points).filter(({ weight }) => weight < 0.12);
  const listed = await solve({ edges: nearPairs, ...options, depth: null, effort: 1 }, onCpu);
  expect(result.lowerBound).toBeLessThanOrEqual((listed.objective ?? listed.weight) * (1 + 1e-12));
});

test('a tight depth on a large set is refused with the least depth, which is then met', async () => {
  const problem = { points: randomPoints(seeded(7), 4000), roots: [0, 1], maxLink: 0.2, effort: 1 };
  const { message } = await solve({ ...problem, depth: 2 }, onCpu).catch((error) => error);
  const depth = Number(/Depth (\d+) would reach/.exec(message)[1]);
  await expect(solve({ ...problem, depth: depth - 1 }, onCpu)).rejects.toThrow(/is impossible/);
  const { edges, ...result } = await solve({ ...problem, depth }, onCpu);
  expect([edges.length, result.depth, edges.every(({ weight }) => weight <= 0.2)]).toEqual([3998, depth, true]);
});
