// The trees have the right distribution, on both graphs; and these tests would notice if they had not.
import { describe, expect, test } from 'vitest';
import { CpuBackend } from '../../src/device/cpu/backend.js';
import { theory } from '../../src/index.js';
import { smallestSumVariance } from '../../src/plan/theory/level-weight.js';
import { run } from '../../src/node/index.js';
import { collect } from '../../src/engine/collect.js';
import { LocalEngine } from '../../src/engine/local-engine.js';
import { cpu, outcome, useEngines, weightsOf } from '../support/engines.js';
import { edgesOfTree, shapeOf } from '../support/reference.js';
import { dataRows, noSharedData } from '../support/shared-data.js';
import {
  kolmogorovSmirnov,
  meanSigmas,
  MOST_KOLMOGOROV_SMIRNOV,
  MOST_SIGMAS,
  varianceSigmas,
} from '../support/statistics.js';

const engines = useEngines();

async function mstMeanSigmas(engine, problem, expected) {
  return meanSigmas(await weightsOf(engine, { trials: 20_000, seed: problem.n, ...problem }), expected);
}

async function mstVarianceSigmas(engine) {
  const n = 500;
  return varianceSigmas(await weightsOf(engine, { n, graph: 'lazy', trials: 4000 }), theory({ n }).mst.variance);
}

async function greedySigmas(engine, problem) {
  const weights = await weightsOf(engine, problem);
  const { expected, variance } = theory(problem);
  return Math.max(meanSigmas(weights, expected), varianceSigmas(weights, variance));
}

/** The largest distance between lazy and dense, over the weight and three statistics of the shape. */
async function distanceFromDense(engine, problem) {
  const sample = async (runner, graph) => {
    const { trials, trees } = await outcome(runner, { ...problem, graph, trials: 5000 });
    const childrenOf = (tree, vertex) => tree.parent.filter((parent) => parent === vertex).length;
    return [
      trials.map((trial) => trial.weight),
      trees.map((tree) => shapeOf(edgesOfTree(tree)).diameter),
      ...[0, 1].map((vertex) => trees.map((tree) => childrenOf(tree, vertex))),
    ];
  };
  const [lazy, dense] = [await sample(engine, 'lazy'), await sample(cpu, 'dense')];
  return Math.max(...lazy.map((values, i) => kolmogorovSmirnov(values, dense[i])));
}

describe.each(['dense', 'lazy'])('the %s graph', (graph) => {
  test.skipIf(noSharedData)('has the exact MST means at n = 2..16, on the GPU (needs ../shared/data)', async () => {
    for (const [n, uniform, exp] of dataRows('mst-expectation.txt').map((row) => row.map(Number))) {
      const [weights, expected] = n % 2 === 0 ? ['exp', exp] : ['uniform', uniform];
      const [otherLaw, otherExpected] = n % 2 === 0 ? ['uniform', uniform] : ['exp', exp];
      expect(await mstMeanSigmas(engines.gpu, { n, graph, weights, trials: 1000 }, expected), `n = ${n}`).toBeLessThan(
        MOST_SIGMAS,
      );
      expect(
        await mstMeanSigmas(cpu, { n, graph, weights: otherLaw, firstTrial: 3000 }, otherExpected),
        `n = ${n}`,
      ).toBeLessThan(MOST_SIGMAS);
    }
  });

  test.each([
    { n: 2, diameter: 3 },
    { n: 3, diameter: 3 },
    { n: 5, diameter: 3, terminals: 3 },
    { n: 6, diameter: 5 },
    { n: 12, diameter: 7, terminals: 5 },
    { n: 12, depth: 1 },
    { n: 30, depth: 3, terminals: 2 },
    { n: 30, diameter: 6, terminals: 20, levels: 'paper' },
    { n: 30, depth: 4, levels: [10, 2, 17] },
  ])('has the exact greedy mean and variance, on the GPU: %j', async (problem) => {
    expect(await greedySigmas(engines.gpu, { ...problem, graph, trials: 20_000 })).toBeLessThan(MOST_SIGMAS);
  });
});

describe('the lazy graph', () => {
  test.each([{ n: 7 }, { n: 40 }, { n: 9, diameter: 5 }, { n: 40, depth: 3, terminals: 15 }])(
    'cannot be told from the dense one: %j',
    async (problem) => {
      expect(await distanceFromDense(cpu, problem)).toBeLessThan(MOST_KOLMOGOROV_SMIRNOV);
    },
  );

  test("has the MST's variance constant", async () => expect(await mstVarianceSigmas(cpu)).toBeLessThan(MOST_SIGMAS));

  test.each([
    [1e4, 1500],
    [1e5, 300],
  ])('has the exact greedy mean and variance at n = %d', async (n, trials) => {
    expect(await greedySigmas(cpu, { n, diameter: 7, terminals: n / 2, graph: 'lazy', trials })).toBeLessThan(
      MOST_SIGMAS,
    );
  });

  test('has the exact greedy mean and variance at n = 10^7', async () => {
    const problem = { n: 1e7, depth: 8, trials: 12 };
    const { trials, expected } = await run(problem, { backend: 'cpu' });
    const { levels, variance } = theory(problem);
    expect(
      Math.abs(trials.reduce((sum, trial) => sum + trial.weight - expected, 0)) / Math.sqrt(12 * variance),
    ).toBeLessThan(MOST_SIGMAS);
    // Levels are independent, so a few trials give many standard scores.
    let open = problem.n - 1;
    const scores = levels.slice(1).flatMap(({ size, weight }, i) => {
      const deviation = Math.sqrt(smallestSumVariance(size, open)) / levels[i].size;
      open -= size;
      return trials.map((trial) => (trial.levels[i + 1].weight - weight) / deviation);
    });
    expect(Math.max(meanSigmas(scores, 0), varianceSigmas(scores, 1))).toBeLessThan(MOST_SIGMAS);
  });
});

describe('a planted bias is caught', () => {
  /** A CPU engine that tampers with one kernel's job. */
  function planted(target, tamper) {
    const backend = new CpuBackend();
    const dispatch = backend.dispatch.bind(backend);
    backend.dispatch = (kernel, job, ...rest) =>
      dispatch(kernel, kernel.name === target ? tamper(job, backend) : job, ...rest);
    return new LocalEngine(backend);
  }
  function withCounts(countOf) {
    // Several bands share one table of counts.
    const changed = new WeakSet();
    return planted('lazyArrivals', (job, backend) => {
      const counts = backend.heap.view(job.arrivalCounts, Uint32Array);
      if (!changed.has(job.arrivalCounts)) counts.set(counts.map((count) => countOf(count, job)));
      changed.add(job.arrivalCounts);
      return job;
    });
  }

  test('bands that always hold their mean count, by the exact means and the variance constant', async () => {
    const engine = withCounts((_, job) => job.n / 2);
    expect(await mstMeanSigmas(engine, { n: 6, graph: 'lazy' }, theory({ n: 6 }).expected)).toBeGreaterThan(
      MOST_SIGMAS,
    );
    expect(await mstVarianceSigmas(engine)).toBeGreaterThan(MOST_SIGMAS);
  });

  test('one arrival too few in each band, by the two-sample test', async () => {
    expect(
      await distanceFromDense(
        withCounts((count) => Math.max(0, count - 1)),
        { n: 40 },
      ),
    ).toBeGreaterThan(MOST_KOLMOGOROV_SMIRNOV);
  });

  test('parents drawn from half of a level, by the two-sample test', async () => {
    const engine = planted('lazyOffers', (job) => ({ ...job, parents: Math.ceil(job.parents / 2) }));
    expect(await distanceFromDense(engine, { n: 40, depth: 3, terminals: 15 })).toBeGreaterThan(
      MOST_KOLMOGOROV_SMIRNOV,
    );
  });

  test('keys with 9 bits, by the exact greedy mean', async () => {
    const problem = { n: 1e4, diameter: 7, terminals: 5000, graph: 'lazy', trials: 1500 };
    const { trials } = await collect(cpu, problem, { keyBits: 9 });
    expect(
      meanSigmas(
        trials.map((trial) => trial.weight),
        theory(problem).expected,
      ),
    ).toBeGreaterThan(MOST_SIGMAS);
  });
});

test.each(['uniform', 'pareto'])('%s weights give the same limit, ζ(3)', async (weights) => {
  expect(
    meanSigmas(
      await weightsOf(cpu, { n: 20_000, graph: 'lazy', weights, trials: 40 }),
      theory({ n: 20_000 }).asymptotic,
    ),
  ).toBeLessThan(MOST_SIGMAS);
});
