// Sets just too large for all their pairs to be held, and still small enough to check against all of them.
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { allPairs, expectNear, expectValid, firstNumbers, randomPoints, seeded } from '../support/own-graphs.js';
import { dreyfusWagner } from '../support/exact-steiner.js';

const N = 1250;
const onCpu = { backend: 'cpu' };
const straight = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, (a.z ?? 0) - (b.z ?? 0));
const square = randomPoints(seeded(1), N);
const random = seeded(2);

function greatCircle(a, b) {
  const half = (degrees) => Math.sin((degrees * Math.PI) / 360) ** 2;
  const across = Math.cos((a.latitude * Math.PI) / 180) * Math.cos((b.latitude * Math.PI) / 180);
  return 2 * 6371 * Math.asin(Math.sqrt(half(a.latitude - b.latitude) + across * half(a.longitude - b.longitude)));
}

const SETS = {
  square: { points: square, weigh: straight },
  'clusters in space': {
    points: square.map(({ name, x, y }) => ({ name, x: x + 40 * (name % 3), y: y * (name % 5), z: random() })),
    weigh: straight,
  },
  'few places': {
    points: square.map(({ name, x, y }) => ({ name, x: Math.floor(4 * x), y: Math.floor(4 * y) })),
    weigh: straight,
  },
  line: { points: square.map(({ name, x }) => ({ name, x: x ** 3, y: 0 })), weigh: straight },
  globe: {
    points: square.map(({ name, x, y }) => ({ name, latitude: 160 * x - 80, longitude: 360 * y - 180 })),
    weigh: greatCircle,
  },
  rounded: {
    points: square.map(({ name, x, y }) => ({ name, x: 30 * x, y: 30 * y })),
    metric: 'rounded',
    weigh: (a, b) => Math.round(straight(a, b)),
  },
};

describe.each(Object.entries(SETS))('%s', (_, { points, metric, weigh }) => {
  const between = (u, v) => weigh(points[u], points[v]);
  const solved = async (terminals, bound) => {
    const result = await solve({ points, metric, terminals: firstNumbers(terminals), effort: 1, ...bound }, onCpu);
    expectValid(result, between, { terminals, ...bound });
    return result;
  };

  test('every bound gets a tree', async () => {
    const spanning = await solved(N, {});
    for (const bound of [{ depth: 2 }, { diameter: 9 }])
      expect((await solved(N, bound)).lowerBound).toBe(spanning.weight);
    await solved(30, { diameter: 4 });
  });

  test('stars are the lightest of all', async () => {
    for (const terminals of [300, 7]) {
      const stars = points.map((_, root) => firstNumbers(terminals).reduce((sum, v) => sum + between(root, v), 0));
      const [fixed, free] = [await solved(terminals, { depth: 1 }), await solved(terminals, { diameter: 2 })];
      expectNear(fixed.weight, stars[0]);
      expectNear(free.weight, Math.min(...stars));
      expect([fixed.optimal, free.optimal]).toEqual([true, true]);
    }
  });

  test("a Steiner tree's bound is below the trees of all pairs", async () => {
    const { lowerBound } = await solved(3, {});
    // Where the triangle inequality holds, the lightest of these is the optimum.
    const stars = points.map((_, hub) => between(hub, 0) + between(hub, 1) + between(hub, 2));
    expect(lowerBound).toBeLessThanOrEqual(Math.min(...stars));
  });
});

test('the bound holds where Steiner points save the most: at the corners of a triangle or tetrahedron', async () => {
  const far = square.map(({ name, x, y }) => ({ name, x: x + 9, y, z: 0 }));
  const triangle = [
    [0, 0, 0],
    [2, 0, 0],
    [1, Math.sqrt(3), 0],
    [1, 1 / Math.sqrt(3), 0],
  ];
  const tetrahedron = [
    [1, 1, 1],
    [1, -1, -1],
    [-1, 1, -1],
    [-1, -1, 1],
    [0.18, 0, 0],
    [-0.18, 0, 0],
  ];
  for (const [terminals, corners] of [
    [3, triangle],
    [4, tetrahedron],
  ]) {
    const near = corners.map(([x, y, z], name) => ({ name, x, y, z }));
    const optimum = dreyfusWagner(near.length, terminals, allPairs(near, straight));
    const points = [...near, ...far.slice(near.length)];
    const result = await solve({ points, terminals: firstNumbers(terminals), effort: 1 }, onCpu);
    expectNear(result.weight, optimum);
    expect(result.lowerBound).toBeLessThanOrEqual(optimum);
    expect(result.lowerBound).toBeGreaterThan(0.6 * optimum);
  }
});

test('the bound holds where the lightest tree takes pairs that are not held', async () => {
  // Three tight clusters round a fourth. Near pairs lead nowhere, and the spanning tree's do not join terminals.
  const middles = [
    [0, 0],
    [2, 0],
    [1, Math.sqrt(3)],
    [1, 0.58],
  ];
  const points = square.map(({ name, x, y }) => ({
    name,
    x: middles[name % 4][0] + x / 3,
    y: middles[name % 4][1] + y / 3,
  }));
  const optimum = Math.min(...points.map((hub) => [0, 1, 2].reduce((sum, v) => sum + straight(hub, points[v]), 0)));
  const { weight, lowerBound } = await solve({ points, terminals: [0, 1, 2], effort: 1 }, onCpu);
  expect(lowerBound).toBeLessThanOrEqual(optimum);
  expect(weight).toBeLessThan(1.02 * optimum);
});

test('two terminals are joined directly', async () => {
  expect(await solve({ points: square, terminals: [0, 1] }, onCpu)).toMatchObject({
    optimal: true,
    edges: { length: 1 },
  });
});

test('a double star among too many points to try is close to the best', async () => {
  const points = randomPoints(seeded(3), 3200);
  const result = await solve({ points, terminals: firstNumbers(12), diameter: 3 }, onCpu);
  expectValid(result, (u, v) => straight(points[u], points[v]), { terminals: 12, diameter: 3 });
  const few = await solve({ points: points.slice(0, 400), terminals: firstNumbers(12), diameter: 3 }, onCpu);
  expect([few.optimal, result.optimal]).toEqual([true, false]);
  expect(result.lowerBound).toBeLessThan(few.weight);
  expect(result.weight).toBeLessThan(1.01 * few.weight);
});
