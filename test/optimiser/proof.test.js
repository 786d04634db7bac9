// The exact solver against independent ones. It starts from a tree that is only just too heavy, and after little
// preparation, so that ruling out a little too much loses the optimum.
import loadHighs from 'highs';
import { beforeAll, describe, expect, test } from 'vitest';
import { UNWATCHED } from '../../src/model/search-watcher.js';
import { spanningForest } from '../../src/model/sparse-graph.js';
import { Proof } from '../../src/node/exact/proof.js';
import { prover } from '../../src/node/exact/prover.js';
import { Incumbent } from '../../src/optimiser/incumbent.js';
import { solutionOf } from '../../src/optimiser/instance/instance.js';
import { instanceOf } from '../../src/optimiser/search-graph.js';
import { SteinerSearch } from '../../src/optimiser/searches/steiner.js';
import { cpu } from '../support/engines.js';
import { dreyfusWagner, lightestByLevels, steinerOptimum } from '../support/exact-steiner.js';
import {
  allPairs,
  expectNear,
  firstNumbers,
  LAWS,
  noPause,
  randomGraph,
  randomPoints,
  ROUNDING,
  seeded,
  taskOf,
} from '../support/own-graphs.js';

let highs;
beforeAll(async () => (highs = await loadHighs()));

/** The task's best tree when one edge of its best is made dear, by the numbers of the task's edges. */
async function nextBestTree(task) {
  const { low, high, weight } = task.edges;
  const edgesOf = ({ tree: { parent } }) =>
    low.map((_, edge) => edge).filter((edge) => parent[low[edge]] === high[edge] || parent[high[edge]] === low[edge]);
  const search = async (edges) => edgesOf((await cpu.search({ ...task, edges, effort: 10 })).found);
  const dear = (await search(task.edges)).at(-1);
  const order = [...firstNumbers(low.length).toSpliced(dear, 1), dear];
  const moved = (values) => values.map((_, at) => values[order[at]]);
  const edges = { ...task.edges, low: moved(low), high: moved(high), weight: moved(weight).fill(1000, -1) };
  return { ...solutionOf(task.edges, await search(edges)), lowerBound: 0 };
}

async function expectProved(task, optimum, preparation) {
  const start = await nextBestTree(task);
  const messages = [];
  await new Proof(highs, task, start, (message) => messages.push(message), preparation).run();
  const bounds = messages.flatMap(({ lowerBound }) => lowerBound ?? []);
  const { weight } = messages.findLast((message) => message.edges);
  expectNear(weight, optimum);
  expect(Math.max(0, ...bounds)).toBe(weight);
  return start.weight > weight;
}

describe.each(['real', '1 + p', 'whole', 'cents'])('with weights of the kind %s', (law) => {
  test('under a bound the optimum is found and proved', async () => {
    const bounds = [{ depth: 2 }, { depth: 3 }, { diameter: 4 }, { depth: 2 }, { depth: 3 }, { diameter: 5 }];
    let mended = 0;
    for (let seed = 0; seed < 12; seed++) {
      const [n, terminals, bound] = [9, seed % 4 ? 9 : 6, bounds[seed % 6]];
      const edges = randomGraph(seeded(seed), n, seed % 2 ? 6 : n + 2, LAWS[law]);
      const optimum = lightestByLevels(n, edges, { terminals, ...bound });
      mended += await expectProved(taskOf(edges, terminals, bound), optimum, { effort: 1, screeningEffort: 1 });
    }
    expect(mended).toBeGreaterThan(6);
  });

  test('with no bound the optimum is found and proved', async () => {
    for (let seed = 0; seed < 6; seed++) {
      const edges = randomGraph(seeded(seed), 25, 6, LAWS[law]);
      await expectProved(taskOf(edges, 7), dreyfusWagner(25, 7, edges), { narrowings: seed % 2 });
    }
  });

  test('the dual rules out no edge of a lighter Steiner tree', async () => {
    let narrowed = 0;
    for (let seed = 0; seed < 40; seed++) {
      // Terminals that only other vertices join, as in a covering problem, leave the dual a gap.
      const edges = randomGraph(seeded(seed), 22, 8, LAWS[law]).map((edge) => ({
        ...edge,
        weight: edge.weight + (edge.v < 8 ? 100 : 3) * Math.round(LAWS[law](0.9)),
      }));
      const optimum = dreyfusWagner(22, 8, edges);
      const best = new Incumbent(instanceOf(taskOf(edges, 8)), noPause);
      const search = await new SteinerSearch(best).start();
      // As if a tree were known that is one last place too heavy.
      best.offer = () => {};
      best.tree = { weight: optimum + { whole: 1, cents: 0.01 }[law] || optimum * (1 + 1e-6) };
      search.tree = { ...search.tree, edges: spanningForest(search.problem.graph) };
      await search.narrow(0);
      expect(best.lowerBound).toBeLessThanOrEqual(optimum * (1 + ROUNDING));
      expectNear(search.problem.fixedWeight + steinerOptimum(search.problem), optimum);
      narrowed += search.problem.graph.low.length < edges.length / 2;
    }
    expect(narrowed).toBeGreaterThan(20);
  });
});

test('an interrupted proof returns the tree and the bound that HiGHS had reached', async () => {
  const task = taskOf(allPairs(randomPoints(seeded(1), 40)), 40, { depth: 3 });
  const star = task.edges.low.map((_, edge) => edge).filter((edge) => task.edges.low[edge] === 0);
  const start = { ...solutionOf(task.edges, star), lowerBound: 0 };
  const [interruption, notices, trees] = [new AbortController(), [], []];
  const tree = (weight) => weight < start.weight && trees.push(weight) && interruption.abort();
  const context = { signal: interruption.signal, watcher: { ...UNWATCHED, tree } };
  const result = await prover({ exact: true, onNotice: (text) => notices.push(text) })(task, start, context);
  expect(result.weight).toBe(Math.min(...trees));
  expect(solutionOf(task.edges, result.edges).weight).toBe(result.weight);
  expect(result.lowerBound).toBeGreaterThan(0);
  expect(notices).toEqual([expect.stringMatching(/^not proved: interrupted/)]);
});
