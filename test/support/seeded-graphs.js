// Seeded graphs of the kinds that users bring.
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
