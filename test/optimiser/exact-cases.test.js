import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { feasibleCentres } from '../../src/optimiser/instance/centres.js';
import {
  allPairs,
  randomPoints,
  expectNear,
  expectValid,
  firstNumbers,
  instanceFor,
  LAWS,
  randomGraph,
  seeded,
  weigherOf,
} from '../support/own-graphs.js';
import { distancesFrom } from '../support/reference.js';

const onCpu = { backend: 'cpu' };

/** Tries every vertex, or every pair, as the centre. */
function lightestStar(n, weigh, { terminals, depth, diameter }) {
  const between = (u, v) => (u === v ? 0 : weigh(u, v));
  const centres = firstNumbers(depth ? 1 : n).flatMap((a) =>
    (diameter === 3 ? firstNumbers(a + 1) : [a]).map((b) => [a, b]),
  );
  return Math.min(
    ...centres.map(([a, b]) =>
      firstNumbers(terminals).reduce((sum, v) => sum + Math.min(between(a, v), between(b, v)), between(a, b)),
    ),
  );
}

/** Bellman and Ford's rounds, from vertex 0 to vertex 1. */
function lightestPath(n, edges, hops) {
  let reach = firstNumbers(n).map((v) => (v === 0 ? 0 : Infinity));
  for (let round = 0; round < hops; round++) {
    const next = [...reach];
    for (const { u, v, weight } of edges)
      [next[u], next[v]] = [Math.min(next[u], reach[v] + weight), Math.min(next[v], reach[u] + weight)];
    reach = next;
  }
  return reach[1];
}

async function expectSolvedExactly(edges, terminals, bound, optimum) {
  const solving = solve({ edges, terminals: firstNumbers(terminals), ...bound }, onCpu);
  if (optimum === Infinity) return expect(solving).rejects.toThrow(/is impossible/);
  const result = await solving;
  expectValid(result, weigherOf(edges), { terminals, ...bound });
  expectNear(result.weight, optimum);
  expect(result.optimal).toBe(true);
}

describe.each(Object.keys(LAWS))('with weights of the kind %s', (law) => {
  test('depth 1 and diameters 2 and 3 are solved exactly', async () => {
    for (let seed = 0; seed < 20; seed++) {
      const n = 12 + seed;
      const edges = randomGraph(seeded(seed), n, [n + 2, 0.8 * n, 0.4 * n][seed % 3], LAWS[law]);
      const terminals = [n, 3, 5, n >> 1][seed % 4];
      for (const bound of [{ depth: 1 }, { diameter: 2 }, { diameter: 3 }])
        await expectSolvedExactly(edges, terminals, bound, lightestStar(n, weigherOf(edges), { terminals, ...bound }));
    }
  });

  test('two terminals are joined by the lightest path within any bound', async () => {
    for (let seed = 0; seed < 10; seed++) {
      // Along a line, with long steps dear, each bound has a path of its own.
      const place = (at) => (at === 1 ? 39 : at === 39 ? 1 : at);
      const random = seeded(seed);
      const edges = firstNumbers(40).flatMap((v) =>
        firstNumbers(v).flatMap((u) =>
          v - u > 12 ? [] : [{ u: place(u), v: place(v), weight: (v - u) ** 2 * LAWS[law](random()) }],
        ),
      );
      for (const bound of [{}, { depth: 3 + seed }, { diameter: 3 + seed }])
        await expectSolvedExactly(edges, 2, bound, lightestPath(40, edges, bound.depth ?? bound.diameter ?? 40));
    }
  });
});

test('on points, where most pairs are skipped, the double star is still the lightest', async () => {
  for (let seed = 0; seed < 6; seed++) {
    // A few missing edges interrupt the skipping.
    const edges = allPairs(randomPoints(seeded(seed), 60)).filter((_, at) => seed < 3 || at % 200 !== 7);
    const problem = { terminals: seed % 2 ? 60 : 25, diameter: 3 };
    await expectSolvedExactly(edges, problem.terminals, { diameter: 3 }, lightestStar(60, weigherOf(edges), problem));
  }
});

describe('centres on long thin graphs', () => {
  const ring = (n, steps) => firstNumbers(n).flatMap((u) => steps.map((step) => ({ u, v: (u + step) % n, weight: 1 })));

  test('exactly those are listed that have every terminal near enough', () => {
    for (let seed = 0; seed < 12; seed++) {
      const random = seeded(seed);
      const n = 150 + seed;
      // A few short cuts and twigs make some centres better than the others.
      const extras = firstNumbers(6).map((at) => {
        const u = Math.floor(random() * n);
        return { u, v: at < 3 ? (u + 3) % n : n + at - 3, weight: 1 };
      });
      const edges = [...ring(n, seed % 2 ? [1] : [1, 2]), ...extras];
      const terminals = seed % 3 ? n + 3 : n - 5;
      const { graph, isTerminal } = instanceFor(edges, terminals);
      const numbered = [...graph.low].map((u, edge) => ({ u, v: graph.high[edge] }));
      const hops = firstNumbers(graph.n).map((v) => distancesFrom(v, numbered));
      const reach = ({ u, v }) =>
        Math.max(...firstNumbers(graph.n).map((t) => isTerminal[t] * Math.min(hops[u].get(t), hops[v].get(t))));
      for (const odd of [0, 1]) {
        const reaches = (odd ? numbered : firstNumbers(graph.n).map((v) => ({ u: v, v }))).map(reach);
        for (const depth of [Math.min(...reaches) - 1, Math.min(...reaches)]) {
          const listed = [...feasibleCentres(instanceFor(edges, terminals, { diameter: 2 * depth + odd }), null)];
          expect(listed.map(({ roots, edge }) => (odd ? edge : roots[0])).sort((a, b) => a - b)).toEqual(
            [...reaches.keys()].filter((index) => reaches[index] <= depth),
          );
        }
      }
    }
  });

  test.each([
    [[1], 39_998],
    [[1, 2], 19_997],
  ])('a ring with steps %j is refused diameter %i after a few searches', (steps, diameter) => {
    const instance = instanceFor(ring(40_000, steps), 40_000, { diameter });
    let searches = 0;
    const { arcHead } = instance.graph;
    Object.defineProperty(instance.graph, 'arcHead', { get: () => (expect(++searches).toBeLessThan(200), arcHead) });
    expect([...feasibleCentres(instance, null)]).toEqual([]);
    expect(searches).toBeGreaterThan(0);
  });
});
