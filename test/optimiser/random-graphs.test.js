// `best` on graphs too large to be held whole, against the exported graph and an exact solver.
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { run, storedEstimate } from '../../src/index.js';
import { EDGES, SHARED_EDGES } from '../../src/optimiser/tuning/random-edges.js';
import { CENTRES } from '../../src/optimiser/tuning/work.js';
import { exactDepth, exactOptimum } from '../support/exact-depth.js';
import { bigSum, edgesOfTree, graphOf, shapeOf } from '../support/reference.js';

const best = async (problem) => {
  const { spec, trials, tree } = await run({ tree: 'best', ...problem }, { backend: 'cpu', keepTree: true });
  return { ...trials[0], spec, edges: edgesOfTree(tree) };
};
const exported = (problem, below) => graphOf(problem, problem.firstTrial, below);
const onePlus = (p) => 1 + p;
const close = (weight) => expect.closeTo(weight, 7);

function expectOnGraph(edges, graph) {
  const weights = new Map(graph.map(({ u, v, weight }) => [`${u},${v}`, weight]));
  expect(edges.filter(({ u, v, weight }) => weights.get(`${u},${v}`) !== weight)).toEqual([]);
}

const [usual, usualCentres, usualShared] = [{ ...EDGES }, { ...CENTRES }, { ...SHARED_EDGES }];
afterEach(() => {
  Object.assign(EDGES, usual);
  Object.assign(CENTRES, usualCentres);
  Object.assign(SHARED_EDGES, usualShared);
});

test('the optimum of the exported graph lies between the bound and the tree', async () => {
  const problems = fc.record({
    n: fc.integer({ min: 65, max: 110 }),
    terminals: fc.integer({ min: 2, max: 5 }),
    bound: fc.constantFrom(
      ...[1, 2, 3, 5].map((depth) => ({ depth })),
      ...[4, 5, 6, 7].map((diameter) => ({ diameter })),
    ),
    graph: fc.constantFrom('dense', 'lazy'),
    weights: fc.constantFrom('exp', 'pareto', onePlus, Math.sqrt),
    seed: fc.nat(),
    // Short reaches leave out edges that the lightest tree wants.
    short: fc.boolean(),
  });
  const excesses = [];
  const check = async ({ bound, short, ...rest }) => {
    Object.assign(EDGES, usual, short && { leastDegree: 0, secondLevelReach: 1.5, lowerLevelReach: 1, pathReach: 0.5 });
    if (short) EDGES.firstLevel = { factor: 1, extra: 0 };
    const problem = { ...rest, ...bound };
    const { spec, edges, weight, lowerBound, centreBound, optimal, agreesBelow } = await best({
      ...problem,
      effort: 30,
    });
    const graph = exported(problem);
    const optimum = exactOptimum(spec, graph);
    expectOnGraph(edges, graph);
    expect(shapeOf(edges).depth).toBeLessThanOrEqual(spec.depth ?? Infinity);
    expect(shapeOf(edges).diameter).toBeLessThanOrEqual(spec.diameter ?? Infinity);
    expect({ weight, agreesBelow }).toEqual({
      weight: bigSum(edges.map((edge) => edge.weight)),
      agreesBelow: undefined,
    });
    expect(lowerBound).toBeLessThanOrEqual(optimum * (1 + 1e-12));
    expect(weight).toBeGreaterThanOrEqual(optimum * (1 - 1e-12));
    expect(optimal).toBe(lowerBound === weight);
    if (spec.diameter) expect([lowerBound, centreBound, weight].toSorted((a, b) => a - b)[1]).toBe(centreBound);
    if (!short) excesses.push(weight / optimum - 1);
  };
  await fc.assert(fc.asyncProperty(problems, check), { seed: 2, numRuns: 25, endOnFailure: true });
  expect(excesses.reduce((sum, excess) => sum + excess) / excesses.length).toBeLessThan(0.01);
});

test('listed edges give the same result whether they are kept or drawn again', async () => {
  const problem = { n: 3000, depth: 4, graph: 'lazy', effort: 10 };
  const kept = await best(problem);
  EDGES.mostKept = 0;
  expect(await best(problem)).toEqual({ ...kept, seconds: expect.any(Number) });
});

test('a search that is cut short leaves no vertex on a heavy edge to the root', async () => {
  const { weight, lowerBound } = await best({ n: 10_000, depth: 8, effort: 25 });
  expect(weight).toBeLessThan(1.05 * lowerBound);
});

describe('exact cases', () => {
  test('two terminals under diameter 2 meet at the best vertex', async () => {
    const { weight, optimal } = await best({ n: 1000, terminals: 2, diameter: 2, firstTrial: 2 });
    expect({ weight, optimal }).toEqual({ weight: expect.closeTo(0.04378, 5), optimal: true });
  });

  test.each(
    [2, 3].flatMap((diameter) => ['dense', 'lazy'].flatMap((graph) => [3, 9, 90].map((m) => [diameter, graph, m]))),
  )('diameter %d on %s with %d terminals', async (diameter, graph, terminals) => {
    const problem = { n: 90, terminals, diameter, graph, seed: terminals, weights: terminals === 9 ? onePlus : 'exp' };
    const all = exported(problem);
    const between = Array.from({ length: 90 }, () => new Array(90).fill(0));
    for (const { u, v, weight } of all) between[u][v] = between[v][u] = weight;
    const round = (u, v) =>
      between[u].slice(0, terminals).reduce((sum, w, t) => sum + Math.min(w, between[v][t]), between[u][v]);
    const sums = diameter === 2 ? between.map((_, v) => round(v, v)) : all.map(({ u, v }) => round(u, v));
    const found = await best(problem);
    expect(found).toMatchObject({ weight: close(Math.min(...sums)), lowerBound: found.weight, optimal: true });
    expectOnGraph(found.edges, all);
  });

  test('past those limits a tree of one level is still bracketed', async () => {
    const problem = { n: 80, diameter: 3, graph: 'lazy' };
    const exact = await best(problem);
    Object.assign(EDGES, { mostTabulatedN: 0, mostExact: 0 });
    const { weight, lowerBound, centreBound } = await best({ ...problem, effort: 10 });
    expect([lowerBound <= exact.weight, exact.weight <= weight, centreBound]).toEqual([true, true, close(weight)]);
  });

  test.each(['dense', 'lazy'])('two terminals with no bound take the shortest path on %s', async (graph) => {
    for (const [n, weights] of [
      [3, 'exp'],
      [60, 'exp'],
      [60, onePlus],
      [60, Math.sqrt],
    ]) {
      const problem = { n, terminals: 2, graph, weights, trials: 6 };
      const { trials } = await run(problem, { backend: 'cpu' });
      const shortest = trials.map(({ trial }) => exactDepth(n, graphOf(problem, trial), 2, 20).root());
      expect(trials).toMatchObject(shortest.map((weight) => ({ weight: close(weight), optimal: true })));
    }
  });
});

test('with few terminals, a larger diameter gives a lighter tree', async () => {
  const [even, odd] = [6, 7].map((diameter) => ({ n: 1000, terminals: 10, diameter, effort: 20 }));
  expect((await best(odd)).weight).toBeLessThan((await best(even)).weight);
});

test('where every centre can be bounded, the gap under a diameter bound is small', async () => {
  for (const diameter of [4, 6]) {
    const { weight, lowerBound } = await best({ n: 100, diameter });
    expect(lowerBound).toBeGreaterThan(0.98 * weight);
  }
});

test.each(['dense', 'lazy'])('a centre is ranked by edges that the %s graph is too large to hold', async (graph) => {
  const problem = { n: 1000, diameter: 4 };
  const mean = async () =>
    (await run({ ...problem, graph, tree: 'best', effort: 10, trials: 5 }, { backend: 'cpu' })).mean;
  Object.assign(CENTRES, { mostScreened: 0 });
  Object.assign(SHARED_EDGES, { mostSharedWork: 0 });
  const ranked = await mean();
  Object.assign(SHARED_EDGES, { mostRankedEdges: 0 });
  // The estimate counts the luckiest centre's advantage, with no search.
  expect(ranked / storedEstimate(problem).weight).toBeLessThan(1.03);
  expect((await mean()) / ranked).toBeGreaterThan(1.03);
});

describe("a lazy centre's edges", () => {
  test('are the exported ones, however heavy', async () => {
    const problem = { n: 100, depth: 1, graph: 'lazy', seed: 2 };
    const { edges, agreesBelow, optimal } = await best(problem);
    expect({ agreesBelow, optimal }).toEqual({ agreesBelow: undefined, optimal: true });
    expect(edges).toEqual(exported(problem).filter(({ u }) => u === 0));
  });

  test.each([1, 2])('say how far they agree, where searching for them is not affordable: depth %d', async (depth) => {
    Object.assign(EDGES, { mostCentreArrivals: 16_000, secondLevelReach: 2 });
    const problem = { n: 500, depth, graph: 'lazy' };
    const { edges, agreesBelow } = await best({ ...problem, effort: 10 });
    const light = edges.filter(({ weight }) => weight < agreesBelow);
    expect(light.length).toBeGreaterThan(0);
    expectOnGraph(light, exported(problem, agreesBelow));
  });
});

test('without WebAssembly the twins give the same trees and bounds', async () => {
  const problems = [
    { n: 150, depth: 5, terminals: 90 },
    { n: 70, diameter: 7 },
  ].map((problem) => ({ ...problem, tree: 'best', effort: 6 }));
  const script = `
    delete globalThis.WebAssembly;
    const { run } = await import(${JSON.stringify(new URL('../../dist/index.js', import.meta.url))});
    const results = [];
    for (const problem of ${JSON.stringify(problems)}) results.push(await run(problem, { backend: 'cpu' }));
    console.log(JSON.stringify(results));`;
  const plain = JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }));
  for (const [index, problem] of problems.entries()) {
    const { weight, lowerBound } = await best(problem);
    expect(plain[index]).toMatchObject({ device: { adapter: 'JavaScript' }, trials: [{ weight, lowerBound }] });
  }
});
