// Seeded files for `solve`.
import { firstNumbers } from '../test/support/seeded-graphs.js';
import { written } from './measure.js';

function lehmer(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

const SHAPES = {
  'a square': (random) => [random(), random()],
  'a thin strip': (random) => [20 * random(), random()],
  clusters: (random, i) => [i % 3, (i % 7) / 3].map((middle) => middle + (random() + random()) / (2 + (i % 21))),
};
export const SHAPE_NAMES = Object.keys(SHAPES);

export function pointFile(shape, n) {
  const random = lehmer(n);
  const rows = firstNumbers(n).map((i) => [i + 1, ...SHAPES[shape](random, i)].join());
  return written(`${n} in ${shape}.csv`, ['id,x,y', ...rows]);
}

/** Each vertex is joined to the next two. */
export function ladderFile(n) {
  const random = lehmer(n);
  const edges = firstNumbers(n - 1).flatMap((u) =>
    [1, 2].flatMap((step) => (u + step < n ? `${u},${u + step},${random()}` : [])),
  );
  return written(`ladder${n}.csv`, ['u,v,weight', ...edges]);
}
