import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { collect } from '../../src/engine/collect.js';
import { expectAgreement } from '../support/agreement.js';
import { outcome, untimed, useEngines } from '../support/engines.js';
import {
  bigSum,
  distancesFrom,
  edgesOfTree,
  graphOf,
  greedy,
  kruskal,
  shapeOf,
  withKeyBits,
} from '../support/reference.js';

const engines = useEngines();

const sizes = fc.oneof(
  fc.integer({ min: 2, max: 9 }),
  fc.constantFrom(31, 32, 33, 63, 64, 65, 255, 257),
  fc.integer({ min: 10, max: 200 }),
);
const common = {
  seed: fc.maxSafeNat(),
  firstTrial: fc.nat(2 ** 31),
  trials: fc.integer({ min: 1, max: 4 }),
  weights: fc.constantFrom('exp', 'uniform', 'pareto'),
};
const graphs = fc.constantFrom('dense', 'lazy');
const msts = (graph) => fc.record({ n: sizes, graph, ...common });
const greedyTrees = (graph) =>
  sizes.chain((n) => {
    const bound = fc.oneof(
      fc.record({ depth: fc.oneof(fc.integer({ min: 1, max: 6 }), fc.constant(n + 3)) }),
      fc.record({ diameter: fc.integer({ min: 2, max: 11 }) }),
    );
    const levels = n > 40 ? fc.constant('optimal') : fc.constantFrom('optimal', 'paper');
    const terminals = fc.oneof(fc.constant(n), fc.constant(2), fc.integer({ min: 2, max: n }));
    return fc
      .tuple(bound, fc.record({ graph, terminals, levels, ...common }))
      .map(([limit, rest]) => ({ n, ...limit, ...rest }));
  });
const keyBits = fc.constantFrom(32, 32, 1, 3, 8, 11);

const forAll = (numRuns, ...arbitrariesAndCheck) =>
  fc.assert(fc.asyncProperty(...arbitrariesAndCheck), { seed: 2, numRuns });

describe.each(['gpu', 'cpu'])('on the %s', (backend) => {
  const build = (problem, tuning) => outcome(engines[backend], problem, tuning);

  async function expectKruskal(problem, tuning = {}, below = null) {
    const { spec, trials, trees } = await build(problem, tuning);
    trials.forEach((trial, i) => {
      const graph = graphOf(spec, trial.trial, below);
      const expected = kruskal(spec.n, tuning.keyBits ? withKeyBits(graph, tuning.keyBits) : graph);
      expect(edgesOfTree(trees[i])).toEqual(expected);
      expect(trial).toMatchObject({ weight: bigSum(expected.map((edge) => edge.weight)), ...shapeOf(expected) });
    });
  }

  test("the MST is Kruskal's", () => forAll(30, msts(graphs), (problem) => expectKruskal(problem)));

  test("the MST is Kruskal's when keys tie", () =>
    forAll(20, msts(fc.constant('dense')), keyBits, (problem, bits) =>
      expectKruskal({ ...problem, weights: 'uniform' }, { keyBits: bits }),
    ));

  test.each([
    ['dense', 4099],
    ['lazy', 20_011],
  ])("a large %s MST is Kruskal's", (graph, n) => expectKruskal({ n, graph }, {}, 25 / n));

  test.each([
    ['dense', 'overflow', { roomFactor: 0.01 }],
    ['lazy', 'overflow', { roomFactor: 0.01 }],
    ['dense', 'too few light edges to connect', { scanFactor: 0.02 }],
    ['dense', 'buffers smaller than the light edges', { maxBufferWords: 320 }],
    ['lazy', 'buffers smaller than a band', { maxBufferWords: 320 }],
  ])('the %s MST survives %s', async (graph, _, tuning) => {
    const problem = { n: 301, graph, trials: 3 };
    await expectKruskal(problem, tuning);
    // The setting must really have forced the slow path.
    const dispatches = async (settings) =>
      (await collect(engines[backend], problem, { ...settings, mostTrialsPerBatch: 1 })).profile.dispatches;
    expect(await dispatches(tuning)).toBeGreaterThan(await dispatches({}));
  });

  test("the dense greedy tree is the paper's, also when keys tie", () =>
    forAll(40, greedyTrees(fc.constant('dense')), keyBits, async (problem, bits) => {
      const { spec, trials, trees } = await build(bits < 32 ? { ...problem, weights: 'uniform' } : problem, {
        keyBits: bits,
      });
      trials.forEach((trial, i) => {
        const graph = graphOf(spec, trial.trial);
        const expected = greedy(spec, bits < 32 ? withKeyBits(graph, bits) : graph);
        expect(edgesOfTree(trees[i])).toEqual(expected);
        expect(trial.weight).toBe(bigSum(expected.map((edge) => edge.weight)));
      });
    }));

  test('a greedy tree keeps its bound, reaches its terminals and reports its levels', () =>
    forAll(30, greedyTrees(graphs), async (problem) => {
      const { spec, trials, trees } = await build(problem);
      trials.forEach(({ weight, levels, depth }, i) => {
        const edges = edgesOfTree(trees[i]);
        const reached = distancesFrom(0, edges);
        expect(reached.size).toBe(edges.length + 1);
        for (let terminal = 0; terminal < spec.terminals; terminal++) expect(reached.has(terminal)).toBe(true);
        if (spec.depth) expect(depth).toBe(shapeOf(edges).depth);
        expect(shapeOf(edges)[spec.depth ? 'depth' : 'diameter']).toBeLessThanOrEqual(spec.depth ?? spec.diameter);
        expect(levels.slice(1, spec.levelSizes.length + 1).map((level) => level.size)).toEqual(spec.levelSizes);
        expect(levels.reduce((sum, level) => sum + level.size, 0)).toBe(reached.size);
        expect(levels.reduce((sum, level) => sum + level.weight, 0) / weight).toBeCloseTo(1, 12);
      });
    }));

  test.each([
    ['a level ends outside its foreseen keys', { cutoffSigmas: 0 }],
    ['the offers overflow', { roomFactor: 0.01 }],
    ['its open vertices fill several buffers', { maxBufferWords: 50 }],
  ])('a lazy greedy tree is unchanged when %s', async (_, tuning) => {
    const problem = { n: 5000, diameter: 9, terminals: 3000, graph: 'lazy', trials: 3 };
    expect(await build(problem, tuning)).toEqual(await build(problem));
  });

  test('a dense greedy tree is unchanged when a level ends outside its foreseen keys', async () => {
    const problem = { n: 700, diameter: 9, terminals: 500, trials: 3 };
    expect(await build(problem, { cutoffSigmas: 0 })).toEqual(await build(problem));
  });

  test.each([
    { graph: 'dense' },
    { graph: 'lazy' },
    { graph: 'dense', diameter: 7 },
    { graph: 'lazy', diameter: 7, terminals: 40 },
  ])('batching, and keeping the tree, change nothing: %j', async (options) => {
    const problem = { n: 100, trials: 30, ...options };
    const together = await collect(engines[backend], problem);
    expect(untimed(together.trials)).toEqual((await build(problem, { mostTrialsPerBatch: 1 })).trials);
    expect(untimed(together.trials).slice(20)).toEqual(
      (await build({ ...problem, firstTrial: 20, trials: 10 })).trials,
    );
  });
});

test.each(['dense', 'lazy'])("the %s MST is Kruskal's when Borůvka runs out of rounds", async (graph) => {
  const problem = { n: 301, graph, trials: 3 };
  const tuning = { roundsFactor: 0.1, mostTrialsPerBatch: 2 };
  const { spec, trees } = await outcome(engines.gpu, problem, tuning);
  trees.forEach((tree, trial) => expect(edgesOfTree(tree)).toEqual(kruskal(spec.n, graphOf(spec, trial))));
  const readbacks = async (settings) => (await collect(engines.gpu, problem, settings)).profile.readbacks;
  expect(await readbacks(tuning)).toBeGreaterThan(await readbacks({ mostTrialsPerBatch: 2 }));
});

describe('GPU and CPU agree bit for bit', () => {
  test('on random specs', () =>
    forAll(80, fc.oneof(msts(graphs), greedyTrees(graphs)), keyBits, (problem, bits) =>
      expectAgreement(engines, problem, { keyBits: bits }),
    ));
});

test('many small trials share dispatches', async () => {
  const { profile } = await collect(engines.gpu, { n: 100, trials: 2000 });
  // Batches are sized by the clock, so the count varies. But a trial on its own takes dozens.
  expect(profile.dispatches).toBeLessThan(2000);
});
