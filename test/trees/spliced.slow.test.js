import fc from 'fast-check';
import { mean } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { theory } from '../../src/index.js';
import { splitSeed } from '../../src/math/philox.js';
import { slice } from '../../src/trees/spliced/slice.js';
import { densePart } from '../../src/model/split.js';
import { cpu, outcome, useEngines, weightsOf } from '../support/engines.js';
import { dreyfusWagner } from '../support/exact-steiner.js';
import { bigSum, distancesFrom, edgesOfTree, graphOf, kruskal, lighterFirst, shapeOf } from '../support/reference.js';
import { kolmogorovSmirnov, meanSigmas, MOST_KOLMOGOROV_SMIRNOV, MOST_SIGMAS } from '../support/statistics.js';

const engines = useEngines();
const forAll = (numRuns, ...arbitrariesAndCheck) =>
  fc.assert(fc.asyncProperty(...arbitrariesAndCheck), { seed: 4, numRuns });
const pairName = ({ u, v }) => `${u},${v}`;

describe('slicing obeys Lemma 3.1', () => {
  function expectLemma(parents, mostDiameter) {
    const tree = { parent: Int32Array.from(parents), weight: new Float64Array(parents.length) };
    const [{ count, pieceOf }] = slice([tree], mostDiameter);
    const inside = Array.from({ length: count }, () => []);
    const sizes = new Array(count).fill(0);
    for (const edge of edgesOfTree(tree)) if (pieceOf[edge.u] === pieceOf[edge.v]) inside[pieceOf[edge.u]].push(edge);
    for (const piece of pieceOf) sizes[piece]++;
    expect(inside.map((edges) => edges.length + 1)).toEqual(sizes);
    const diameters = inside.map((edges) => shapeOf(edges, edges[0]?.u).diameter);
    const least = count === 1 ? 0 : Math.floor(mostDiameter / 2);
    expect(diameters.filter((diameter) => diameter < least || diameter > mostDiameter)).toEqual([]);
    expect(count === 1).toBe(shapeOf(edgesOfTree(tree)).diameter <= mostDiameter);
  }
  const shaped = (n, parentOf) => Array.from({ length: n }, (_, v) => (v === 0 ? -1 : parentOf(v)));

  test.each([
    ['paths', (v) => v - 1],
    ['paths rooted in the middle', (v) => Math.max(0, v - 2)],
    ['stars', () => 0],
    ['stars with long arms', (v) => Math.max(0, v - 5)],
  ])('on %s', (_, parentOf) => {
    for (let n = 2; n < 45; n++)
      for (let mostDiameter = 1; mostDiameter < 14; mostDiameter++) expectLemma(shaped(n, parentOf), mostDiameter);
  });

  test('on random trees', () =>
    forAll(
      1500,
      fc.array(fc.nat(), { minLength: 2, maxLength: 120, size: 'max' }),
      fc.constantFrom(2, 4, 1000),
      fc.integer({ min: 1, max: 20 }),
      async (picks, reach, mostDiameter) =>
        expectLemma(
          shaped(picks.length, (v) => v - 1 - (picks[v] % Math.min(v, reach))),
          mostDiameter,
        ),
    ));

  test('on a path too long for recursion', () =>
    expectLemma(
      shaped(200_000, (v) => v - 1),
      1001,
    ));
});

const splicedProblems = fc.integer({ min: 2, max: 130 }).chain((n) =>
  fc
    .record({
      bound: fc.integer({ min: 2, max: 12 }),
      kind: fc.constantFrom('depth', 'even', 'odd'),
      slice: fc.option(fc.nat(), { freq: 2 }),
      terminals: fc.oneof(fc.constant(n), fc.integer({ min: 2, max: n })),
      split: fc.constantFrom(null, null, 0.05, 0.5),
      graph: fc.constantFrom('dense', 'lazy'),
      levels: fc.constantFrom('optimal', 'paper'),
      weights: fc.constantFrom('exp', 'uniform'),
      seed: fc.nat(),
      trials: fc.integer({ min: 1, max: 3 }),
    })
    .map(({ bound, kind, slice: pick, ...rest }) => ({
      n,
      tree: 'spliced',
      ...(kind === 'depth' ? { depth: bound } : { diameter: 2 * bound + Number(kind === 'odd') }),
      slice: pick && 1 + (pick % (bound - 1)),
      ...rest,
    })),
);

const steinerProblems = fc.integer({ min: 3, max: 130 }).chain((n) =>
  fc.record({
    n: fc.constant(n),
    terminals: fc.integer({ min: 2, max: n - 1 }),
    graph: fc.constantFrom('dense', 'lazy'),
    weights: fc.constantFrom('exp', 'pareto'),
    seed: fc.nat(),
    trials: fc.constant(2),
  }),
);

describe('every output', () => {
  async function expectValid(problem) {
    const { spec, trials, trees } = await outcome(cpu, problem);
    trials.forEach((trial, i) => {
      const edges = edgesOfTree(trees[i]);
      const reached = distancesFrom(0, edges);
      const shape = shapeOf(edges);
      expect(reached.size).toBe(edges.length + 1);
      for (let terminal = 0; terminal < spec.terminals; terminal++) expect(reached.has(terminal)).toBe(true);
      expect(shape.depth).toBeLessThanOrEqual(spec.depth ?? Infinity);
      expect(shape.diameter).toBeLessThanOrEqual(spec.diameter ?? Infinity);
      expect(trial.weight).toBe(bigSum(edges.map((edge) => edge.weight)));
      if (spec.slice !== 0) expect(trial).toMatchObject(spec.diameter % 2 === 1 ? { diameter: shape.diameter } : shape);
      if (spec.graph === 'dense' || spec.tree === 'mst') {
        const own = new Map(graphOf(spec, trial.trial).map((edge) => [pairName(edge), edge.weight]));
        expect(edges.map((edge) => own.get(pairName(edge)))).toEqual(edges.map((edge) => edge.weight));
      }
      if (spec.slice) {
        expect(trees[i].representatives.length).toBeGreaterThanOrEqual(trial.pieces - 2);
        expect(trial.forestWeight + trial.spliceWeight).toBeCloseTo(trial.weight, 12);
      }
    });
  }

  test("of splicing is a tree within its bound, with the graph's own weights", () =>
    forAll(200, splicedProblems, expectValid));
  test("of the Steiner heuristic is a tree with the graph's own weights", () =>
    forAll(60, steinerProblems, expectValid));

  test('is the same on GPU and CPU, batched or not', () =>
    forAll(50, fc.oneof(splicedProblems, splicedProblems, steinerProblems), async (problem) => {
      expect(await outcome(engines.gpu, problem)).toEqual(
        await outcome(cpu, problem, { mostTrialsPerBatch: 1, scanFactor: 0.2 }),
      );
    }));

  test.each([
    { n: 4001, depth: 9 },
    { n: 4001, depth: 9, split: 0.2 },
    { n: 70_001, diameter: 41 },
  ])('is the same on GPU and CPU for %j', async (options) => {
    const problem = { ...options, tree: 'spliced' };
    expect((await outcome(engines.gpu, problem)).trials).toEqual((await outcome(cpu, problem)).trials);
  });
});

test.each([null, 0.05, 0.4])("the dense spliced tree is the paper's, with split %s", async (split) => {
  const n = 90;
  const { spec, trials, trees } = await outcome(cpu, {
    n,
    depth: 6,
    tree: 'spliced',
    slice: 3,
    split,
    weights: 'uniform',
    trials: 10,
  });
  for (const { trial, baseWeight } of trials) {
    const graph = graphOf(spec, trial);
    const under = (part) =>
      graph.map((edge) => ({
        ...edge,
        own: edge.weight,
        weight: split
          ? densePart({ seed: splitSeed(1), trial, epsilon: split }, part, edge.u, edge.v, edge.weight)
          : edge.weight,
      }));
    const base = kruskal(n, under('first'));
    const hops = distancesFrom(0, base);
    const parent = new Int32Array(n).fill(-1);
    for (const { u, v } of base) parent[hops.get(u) > hops.get(v) ? u : v] = hops.get(u) > hops.get(v) ? v : u;
    const [{ count, pieceOf }] = slice([{ parent }], 3);

    const expected = base.filter(({ u, v }) => pieceOf[u] === pieceOf[v]);
    const joined = new Set([pieceOf[0]]);
    let level = [0];
    for (const size of [...theory({ n: count, depth: 3 }).spec.levelSizes, n]) {
      const next = [];
      for (const edge of under('second').sort(lighterFirst)) {
        const outer = level.includes(edge.u) ? edge.v : level.includes(edge.v) ? edge.u : 0;
        if (next.length === size || joined.has(pieceOf[outer])) continue;
        joined.add(pieceOf[outer]);
        next.push(outer);
        expected.push(edge);
      }
      level = next;
    }
    expect(edgesOfTree(trees[trial]).map(pairName).sort()).toEqual(expected.map(pairName).sort());
    expect(baseWeight).toBe(bigSum(base.map((edge) => edge.own)));
  }
});

test('the two parts of a dense weight are independent exponentials whose minimum it is', () => {
  const split = { seed: splitSeed(1), trial: 0, epsilon: 0.3 };
  const parts = graphOf({ n: 300, weights: 'uniform' }).map(({ u, v, weight }) => [
    -Math.log1p(-weight),
    ...['first', 'second'].map((part) => densePart(split, part, u, v, weight)),
  ]);
  expect(parts.every(([own, first, second]) => Math.abs(Math.min(first, second) / own - 1) < 1e-14)).toBe(true);
  expect(
    meanSigmas(
      parts.map(([, first]) => first),
      1 / 0.7,
    ),
  ).toBeLessThan(MOST_SIGMAS);
  expect(
    meanSigmas(
      parts.map(([, , second]) => second),
      1 / 0.3,
    ),
  ).toBeLessThan(MOST_SIGMAS);
  expect(
    meanSigmas(
      parts.map(([, first, second]) => first * second),
      1 / 0.21,
    ),
  ).toBeLessThan(MOST_SIGMAS);
});

test.each([
  { n: 6, depth: 3, slice: 1 },
  { n: 14, depth: 4, slice: 2 },
  { n: 14, depth: 4, slice: 2, terminals: 8 },
])('the lazy spliced tree has the law of the dense one, so its weights are min(w′, w″) too: %j', async (options) => {
  const [dense, lazy] = [
    await weightsOf(cpu, { ...options, tree: 'spliced', split: 0.3, trials: 4000 }),
    await weightsOf(cpu, { ...options, tree: 'spliced', split: 0.3, trials: 4000, graph: 'lazy' }),
  ];
  expect(kolmogorovSmirnov(dense, lazy)).toBeLessThan(MOST_KOLMOGOROV_SMIRNOV);
});

test('under a split and an odd diameter, the root edge is chosen alike on both graphs', async () => {
  // Chosen by min(w′, w″) instead of w′, it makes the dense mean 0.064 lighter: seven standard errors here.
  const problem = { n: 4, diameter: 7, tree: 'spliced', slice: 2, split: 0.9, trials: 50_000 };
  const [dense, lazy] = [await weightsOf(cpu, problem), await weightsOf(cpu, { ...problem, graph: 'lazy' })];
  const differences = dense.map((weight, i) => weight - lazy[i]);
  expect(meanSigmas(differences, 0)).toBeLessThan(MOST_SIGMAS);
});

test('a bound too small to slice gives the greedy tree', async () => {
  const spliced = await outcome(cpu, { n: 2000, depth: 3, tree: 'spliced' });
  expect(spliced.spec).toMatchObject({ slice: 0, split: null });
  expect(spliced.trials).toEqual((await outcome(cpu, { n: 2000, depth: 3 })).trials);
});

test('a deep bound comes close to the MST, which the greedy tree cannot', async () => {
  const [trial] = (await outcome(cpu, { n: 5000, depth: 30, tree: 'spliced' })).trials;
  expect(trial.weight / trial.baseWeight).toBeLessThan(1.05);
  expect(theory({ n: 1e5, depth: 30, tree: 'spliced' }).spec.split).toBeGreaterThan(0);
});

describe('the Steiner heuristic', () => {
  test('is within 2% of the optimum on average', async () => {
    const ratios = [];
    for (const [n, terminals] of [
      [12, 4],
      [30, 5],
      [30, 9],
      [60, 8],
      [120, 7],
    ]) {
      const { spec, trials } = await outcome(cpu, { n, terminals, trials: 15, seed: n });
      for (const { trial, weight } of trials) ratios.push(weight / dreyfusWagner(n, terminals, graphOf(spec, trial)));
    }
    expect(Math.min(...ratios)).toBeGreaterThan(1 - 1e-12);
    expect(mean(ratios)).toBeLessThan(1.02);
  });

  test('follows (m − 1)/n · ln(n/m) for few terminals', async () => {
    const problem = { n: 50_000, terminals: 50, trials: 4 };
    const ratio = mean(await weightsOf(cpu, problem)) / theory(problem).asymptotic;
    // The limit is for ln(n/m) → ∞, and here that is only 7.
    expect(ratio).toBeGreaterThan(0.8);
    expect(ratio).toBeLessThan(1.1);
  });
});
