import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { KdTree } from '../../src/math/kd-tree.js';
import { distance, METRICS } from '../../src/model/point-set.js';
import { spanningForest } from '../../src/model/sparse-graph.js';
import { firstTask } from '../support/own-graphs.js';

function primWeight(n, weigh) {
  const reach = new Float64Array(n).fill(Infinity);
  const outside = new Set(reach.keys());
  let total = 0;
  for (let v = 0; outside.delete(v) && outside.size > 0; total += reach[v]) {
    const last = v;
    for (const other of outside) {
      reach[other] = Math.min(reach[other], weigh(last, other));
      if (v === last || reach[other] < reach[v]) v = other;
    }
  }
  return total;
}

/** Far-apart clusters on a coarse grid: near neighbours do not connect them, and ties and twins abound. */
function clusters(n, seed) {
  const draws = fc.sample(fc.noBias(fc.nat(40)), { seed, numRuns: 3 * n });
  return Array.from({ length: n }, (_, i) => ({
    x: draws[3 * i] + 1000 * (draws[3 * i + 2] % 5),
    y: draws[3 * i + 1] + 300 * (draws[3 * i + 2] % 3),
  }));
}

describe('the k-d tree agrees with all pairs', () => {
  const triples = fc.array(fc.tuple(fc.nat(9), fc.nat(9), fc.nat(2)), { minLength: 1, maxLength: 120, size: 'max' });

  test('on neighbours and on the spanning tree', () => {
    const property = fc.property(triples, (list) => {
      const points = { metric: 'euclidean', coordinates: Float64Array.from(list.flat()) };
      const weigh = (u, v) => distance(points, u, v);
      const tree = new KdTree(points.coordinates);
      const all = list.map((_, v) => weigh(0, v)).sort((a, b) => a - b);
      expect(tree.nearest(...list[0], 7).map((v) => weigh(0, v))).toEqual(all.slice(0, 7));
      const pairs = tree.spanningTree();
      const total = pairs.reduce((sum, v, at) => (at % 2 ? sum + weigh(pairs[at - 1], v) : sum), 0);
      expect(total).toBeCloseTo(primWeight(list.length, weigh), 9);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

test.each(METRICS)('candidates among many points hold the MST, and bound what they omit: %s', (metric) => {
  const n = 1250;
  const flat = clusters(n, 3);
  const given = metric === 'great-circle' ? flat.map(({ x, y }) => ({ latitude: y / 8, longitude: x / 20 })) : flat;
  const { points, edges, omitted } = firstTask({ points: given, metric });
  expect(edges.low.length).toBeLessThan(12 * n);
  const mst = spanningForest(edges).reduce((sum, edge) => sum + edges.weight[edge], 0);
  expect(mst).toBeCloseTo(
    primWeight(n, (u, v) => distance(points, u, v)),
    6,
  );
  const listed = new Set(Array.from(edges.low, (low, edge) => low * n + edges.high[edge]));
  let [tooLight, tight] = [0, 0];
  for (let u = 0; u < n; u++) {
    for (let v = u + 1; v < n; v++) {
      if (listed.has(u * n + v)) continue;
      tooLight += distance(points, u, v) < Math.max(omitted[u], omitted[v]);
      tight += distance(points, u, v) === Math.max(omitted[u], omitted[v]);
    }
  }
  expect(tooLight).toBe(0);
  expect(tight).toBeGreaterThan(0);
});

test('great circles agree with the haversine formula', () => {
  const place = fc.record({
    latitude: fc.double({ min: -90, max: 90, noNaN: true }),
    longitude: fc.double({ min: -180, max: 180, noNaN: true }),
  });
  const property = fc.property(place, place, (a, b) => {
    const [sin, cos] = [Math.sin, Math.cos].map((f) => (degrees) => f((degrees * Math.PI) / 180));
    const haversine =
      sin((a.latitude - b.latitude) / 2) ** 2 +
      cos(a.latitude) * cos(b.latitude) * sin((a.longitude - b.longitude) / 2) ** 2;
    const expected = 2 * 6371 * Math.asin(Math.min(1, Math.sqrt(haversine)));
    // Both formulas lose digits between opposite points.
    expect(firstTask({ points: [a, b] }).edges.weight[0]).toBeCloseTo(expected, expected > 20_000 ? 3 : 7);
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});
