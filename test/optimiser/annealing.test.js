import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { UNWATCHED } from '../../src/model/search-watcher.js';
import { Race } from '../../src/optimiser/searches/anneal/race.js';
import { Search } from '../../src/optimiser/search.js';
import { hopsFrom } from '../../src/optimiser/instance/arcs.js';
import { RACE } from '../../src/optimiser/tuning/work.js';
import { lightestByLevels } from '../support/every-tree.js';
import {
  allPairs,
  expectNear,
  expectValid,
  firstNumbers,
  instanceFor,
  LAWS,
  randomGraph,
  randomPoints,
  ROUNDING,
  runner,
  seeded,
  weigherOf,
} from '../support/own-graphs.js';

const onCpu = { backend: 'cpu' };
const BOUNDS = [{ depth: 2 }, { diameter: 4 }, { depth: 3 }, { diameter: 5 }];

/** Anneals alone, from the shallowest tree round vertex 0 or its lightest edge. */
async function annealed(instance, effort, watcher = UNWATCHED) {
  const search = new Search(instance, { runner, effort, watcher });
  const roots = instance.centre === 'edge' ? [0, instance.graph.arcHead[0]] : [0];
  await Object.assign(new Race(search), { starts: [hopsFrom(instance.graph, roots)] }).finish();
  return search.best.weight;
}

test('annealing alone finds the optimum of small point sets, at any centre', async () => {
  for (let seed = 0; seed < 16; seed++) {
    const [edges, terminals, bound] = [allPairs(randomPoints(seeded(seed), 10)), seed < 8 ? 10 : 6, BOUNDS[seed % 4]];
    expectNear(
      await annealed(instanceFor(edges, terminals, bound), 100),
      lightestByLevels(10, edges, { terminals, ...bound }),
    );
  }
});

test.each(Object.keys(LAWS))("solve's bound is never above the optimum, with weights of the kind %s", async (law) => {
  for (let seed = 0; seed < 12; seed++) {
    const edges = randomGraph(seeded(seed), 9, 6 + seed, LAWS[law]);
    const [terminals, bound] = [seed % 3 ? 9 : 5, BOUNDS[seed % 4]];
    const optimum = lightestByLevels(9, edges, { terminals, ...bound });
    const result = await solve({ edges, terminals: firstNumbers(terminals), ...bound, effort: 20 }, onCpu);
    expectValid(result, weigherOf(edges), { terminals, ...bound });
    expect(result.lowerBound).toBeLessThanOrEqual(optimum * (1 + ROUNDING));
    expectNear(result.weight, optimum);
  }
});

test('on points, the bound holds for all centres when the search has found a poor one', async () => {
  const [edges, usual] = [allPairs(randomPoints(seeded(2), 32)), { ...RACE }];
  for (const bound of [{ diameter: 4 }, { diameter: 5 }]) {
    const good = await solve({ edges, ...bound }, onCpu);
    Object.assign(RACE, { workPerVertex: 1, leastWork: 1, heats: 1 });
    const poor = await solve({ edges, ...bound, effort: 30 }, onCpu).finally(() => Object.assign(RACE, usual));
    expect(poor.lowerBound).toBeLessThanOrEqual(good.weight);
  }
});

describe('on 150 points', () => {
  const points = randomPoints(seeded(1), 150);
  const edges = allPairs(points);

  test.each([{ depth: 3 }, { diameter: 11 }, { diameter: 30 }, { diameter: 6, terminals: 40 }])(
    'every tree on the way is within the bound, and the last is the same on every run: %j',
    async ({ terminals = 150, ...bound }) => {
      const instance = instanceFor(edges, terminals, bound);
      const weights = [];
      const tree = (weight, build) => {
        const found = build();
        const kept = [...found.parent].flatMap((u, v) => (u < 0 ? [] : { u, v }));
        expectValid({ edges: kept, weight, lowerBound: 0, optimal: false }, weigherOf(edges), { terminals, ...bound });
        weights.push(weight);
      };
      expect(await annealed(instance, 3, { ...UNWATCHED, tree })).toBe(await annealed(instance, 3));
      expect(weights.at(-1)).toBeLessThan(weights[0]);
    },
  );

  test('a deadline that is past hurries the cooling, which still ends cold', async () => {
    const instance = instanceFor(edges, 150, { diameter: 11 });
    const hurried = await annealed(instance, 100_000, { ...UNWATCHED, deadline: Date.now() });
    expect(hurried).toBeLessThan(1.15 * (await annealed(instance, 10)));
  });
});

test('a search that is cut off at once still gives a decent tree on a matrix of distances', async () => {
  const problem = { edges: allPairs(randomPoints(seeded(3), 400)), diameter: 6, effort: 10 };
  const first = await solve(problem, { ...onCpu, stop: AbortSignal.abort() });
  expectValid(first, weigherOf(problem.edges), { terminals: 400, diameter: 6 });
  expect(first.weight).toBeLessThan(1.2 * (await solve(problem, onCpu)).weight);
});

test.each([15, 70])(
  '30 places with %i points each cost no more than the places do with one level less',
  async (copies) => {
    const places = randomPoints(seeded(4), 30);
    const points = firstNumbers(30 * copies).map((name) => ({ ...places[name % 30], name }));
    const crowded = await solve({ points, depth: 4, effort: 10 }, onCpu);
    const between = (u, v) => Math.hypot(points[u].x - points[v].x, points[u].y - points[v].y);
    expectValid(crowded, between, { terminals: points.length, depth: 4 });
    expect(crowded.weight).toBeLessThan(1.02 * (await solve({ points: places, depth: 3 }, onCpu)).weight);
  },
);

test('a ladder gets a tree under a bound of thousands of levels', async () => {
  const random = seeded(1);
  const edges = firstNumbers(8000).flatMap((u) => [1, 2].map((step) => ({ u, v: u + step, weight: random() })));
  const result = await solve({ edges, root: 0, depth: 4200, effort: 2 }, onCpu);
  expectValid(result, weigherOf(edges), { terminals: 8002, depth: 4200 });
  expect(result.weight).toBeLessThan(1.25 * result.lowerBound);
});
