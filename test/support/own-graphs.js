// Seeded graphs of the kinds that users bring, and checks of the trees found on them.
import { expect } from 'vitest';
import { prepareGraph } from '../../src/optimiser/graph-problem.js';
import { instanceOf } from '../../src/optimiser/search-graph.js';
import { distancesFrom, shapeOf } from './reference.js';

export const noPause = () => Promise.resolve();
export const firstNumbers = (count) => [...Array(count).keys()];

/** Uniform on [0, 1). */
export function seeded(seed) {
  let state = 1 + 7919 * seed;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  for (let skipped = 0; skipped < 5; skipped++) next();
  return next;
}

/** Each makes a weight of a uniform draw. */
export const LAWS = {
  real: (p) => p,
  '1 + p': (p) => 1 + p,
  ties: (p) => 1 + Math.floor(3 * p),
  zeros: (p) => Math.floor(3 * p),
  whole: (p) => 1 + Math.floor(30 * p),
  cents: (p) => (100 + Math.floor(20 * p)) / 100,
};

/** A connected graph with about this mean degree. */
export function randomGraph(random, n, degree, law) {
  const edges = [];
  for (let v = 1; v < n; v++) {
    const spine = Math.floor(random() * v);
    for (let u = 0; u < v; u++)
      if (u === spine || random() * n < degree - 2) edges.push({ u, v, weight: law(random()) });
  }
  return edges;
}

export function randomPoints(random, n) {
  return firstNumbers(n).map((name) => ({ name, x: random(), y: random() }));
}

export function allPairs(points, weigh = (a, b) => Math.hypot(a.x - b.x, a.y - b.y)) {
  return points.flatMap((a, v) => points.slice(0, v).map((b, u) => ({ u, v, weight: weigh(a, b) })));
}

export function taskOf(edges, terminals, bound = {}) {
  return prepareGraph({ edges, terminals: firstNumbers(terminals), ...bound }).task;
}

export const instanceFor = (...problem) => instanceOf(taskOf(...problem));

/** Checks a result's tree: it joins terminals 0..m−1 within the bound, by edges of the weights that `weigh` gives. */
export function expectValid({ edges, weight, lowerBound, optimal }, weigh, { terminals, depth, diameter }) {
  const reached = distancesFrom(0, edges);
  expect(reached.size).toBe(edges.length + 1);
  expect(firstNumbers(terminals).filter((v) => !reached.has(v))).toEqual([]);
  expect(shapeOf(edges).depth).toBeLessThanOrEqual(depth ?? Infinity);
  expect(shapeOf(edges).diameter).toBeLessThanOrEqual(diameter ?? Infinity);
  expectNear(
    edges.reduce((sum, { u, v }) => sum + weigh(u, v), 0),
    weight,
  );
  expect(lowerBound).toBeLessThanOrEqual(weight);
  expect(optimal).toBe(lowerBound === weight);
}

export function weigherOf(edges) {
  const weights = new Map(edges.map(({ u, v, weight }) => [`${Math.min(u, v)},${Math.max(u, v)}`, weight]));
  return (u, v) => weights.get(`${Math.min(u, v)},${Math.max(u, v)}`) ?? Infinity;
}

/** The references add in floating point, in another order. */
export const ROUNDING = 1e-11;

export function expectNear(actual, expected) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(ROUNDING * expected);
}
