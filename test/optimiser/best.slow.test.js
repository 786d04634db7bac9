import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError, run, solve } from '../../src/node/index.js';
import { hoptreeJson } from '../support/cli.js';
import { cpu, outcome, useEngines, weightsOf } from '../support/engines.js';
import { fractionalWeight } from '../support/fractional.js';
import { bigSum, distancesFrom, edgesOfTree, graphOf, kruskal, shapeOf } from '../support/reference.js';
import { dataPath, dataRows, noSharedData } from '../support/shared-data.js';

const engines = useEngines();
const forAll = (numRuns, ...arbitrariesAndCheck) =>
  fc.assert(fc.asyncProperty(...arbitrariesAndCheck), { seed: 6, numRuns });
const pairName = ({ u, v }) => `${Math.min(u, v)},${Math.max(u, v)}`;
const onCpu = { backend: 'cpu' };

/** Tries every choice of a parent, or none, for each vertex. Infinity if no tree fits. */
function bruteForce(n, edges, { terminals, depth, diameter }) {
  const options = Array.from({ length: n }, (_, v) => [
    ...edges.filter((edge) => edge.u !== edge.v && (edge.u === v || edge.v === v)),
    ...(v < terminals ? [] : [null]),
  ]);
  let least = Infinity;
  const choose = (v, tree, weight) => {
    if (weight > least) return;
    if (v < n)
      return options[v].forEach(
        (edge) => tree.includes(edge) || choose(v + 1, edge ? [...tree, edge] : tree, weight + (edge?.weight ?? 0)),
      );
    const reached = distancesFrom(0, tree);
    if (reached.size !== tree.length + 1 || [...Array(terminals).keys()].some((terminal) => !reached.has(terminal)))
      return;
    const shape = shapeOf(tree);
    if (shape.depth <= (depth ?? Infinity) && shape.diameter <= (diameter ?? Infinity))
      least = Math.min(least, bigSum(tree.map((edge) => edge.weight)));
  };
  choose(1, [], 0);
  return least;
}

function expectTree(edges, graph, { terminals, depth, diameter }, weight) {
  const reached = distancesFrom(0, edges);
  expect(reached.size).toBe(edges.length + 1);
  for (let terminal = 0; terminal < terminals; terminal++) expect(reached.has(terminal)).toBe(true);
  expect(shapeOf(edges).depth).toBeLessThanOrEqual(depth ?? Infinity);
  expect(shapeOf(edges).diameter).toBeLessThanOrEqual(diameter ?? Infinity);
  const known = new Set(graph.map((edge) => `${pairName(edge)},${edge.weight}`));
  expect(edges.filter((edge) => !known.has(`${pairName(edge)},${edge.weight}`))).toEqual([]);
  expect(weight).toBe(bigSum(edges.map((edge) => edge.weight)));
}

const bounds = fc.oneof(
  fc.record({ depth: fc.integer({ min: 1, max: 4 }) }),
  fc.record({ diameter: fc.integer({ min: 2, max: 7 }) }),
);
const randomProblems = (min, max) =>
  fc.integer({ min, max }).chain((n) =>
    fc
      .tuple(
        bounds,
        fc.record({
          terminals: fc.oneof(fc.constant(n), fc.integer({ min: 2, max: n })),
          graph: fc.constantFrom('dense', 'lazy'),
          weights: fc.constantFrom('exp', 'uniform', 'pareto'),
          seed: fc.nat(),
        }),
      )
      .map(([bound, rest]) => ({ n, tree: 'best', ...bound, ...rest })),
  );

describe('on random graphs', () => {
  test('brute force lies between the bound and the tree', () =>
    forAll(60, randomProblems(2, 7), async (problem) => {
      const {
        spec,
        trials: [trial],
        trees: [tree],
      } = await outcome(cpu, problem);
      const optimum = bruteForce(spec.n, graphOf(spec), spec);
      expectTree(edgesOfTree(tree), graphOf(spec), spec, trial.weight);
      expect(trial.lowerBound).toBeLessThanOrEqual(optimum);
      expect(trial.weight).toBeGreaterThanOrEqual(optimum);
      expect(trial.weight).toBeLessThan(1.05 * optimum);
    }));

  test('the bound from light edges alone holds on the whole graph, over every centre', () =>
    forAll(14, randomProblems(65, 90), async (problem) => {
      const {
        spec,
        trials: [trial],
        trees: [tree],
      } = await outcome(cpu, problem);
      const edges = graphOf(spec);
      expectTree(edgesOfTree(tree), edges, spec, trial.weight);
      // Any tree of the whole graph will do to refute a bound. This one comes from all edges and many centres.
      const whole = await solve(
        { edges, terminals: [...Array(spec.terminals).keys()], depth: spec.depth, diameter: spec.diameter },
        onCpu,
      );
      expect(trial.lowerBound).toBeLessThanOrEqual(whole.weight);
      if (spec.terminals === spec.n)
        expect(trial.lowerBound).toBeGreaterThanOrEqual(bigSum(kruskal(spec.n, edges).map((edge) => edge.weight)));
    }));

  test('on dense it is never heavier than the greedy or the spliced tree, even with no effort', () =>
    forAll(
      25,
      randomProblems(10, 300),
      fc.integer({ min: 1, max: 3 }),
      async ({ depth, diameter, ...rest }, stretch) => {
        const problem = {
          ...rest,
          graph: 'dense',
          ...(depth ? { depth: depth * stretch } : { diameter: diameter * stretch }),
        };
        const [best] = await weightsOf(cpu, { ...problem, effort: 1 });
        for (const tree of ['greedy', 'spliced'])
          expect(best).toBeLessThanOrEqual((await weightsOf(cpu, { ...problem, tree }))[0]);
      },
    ));

  test.each([
    { n: 700, depth: 3 },
    { n: 700, depth: 9, graph: 'lazy' },
    { n: 500, diameter: 9, terminals: 200 },
    { n: 40, diameter: 6, trials: 2 },
  ])('GPU and CPU agree bit for bit: %j', async (options) => {
    const problem = { ...options, tree: 'best', effort: 20 };
    expect(await outcome(engines.gpu, problem)).toEqual(await outcome(cpu, problem));
  });

  test('buffers that chunk give the same tree and bound', async () => {
    const problem = { n: 900, depth: 5, terminals: 700, graph: 'lazy', tree: 'best', effort: 8 };
    const whole = await outcome(cpu, problem);
    for (const engine of [cpu, engines.gpu])
      expect(await outcome(engine, problem, { maxBufferWords: 16_000 })).toEqual(whole);
  });

  test('with few terminals, a heavy path that max-sum leaves is exchanged', async () => {
    const {
      trials: [trial],
    } = await outcome(cpu, { n: 2000, terminals: 10, depth: 3, tree: 'best', firstTrial: 4 });
    expect(1 - trial.lowerBound / trial.weight).toBeLessThan(0.1);
  });

  // In a shallow tree this is a far closer check of the bound than the tree is.
  test.each([
    { depth: 3, graph: 'dense' },
    { depth: 4, graph: 'lazy' },
  ])('the bound is just below a feasible point of the layered model: %j', async ({ depth, graph }) => {
    const problem = { n: 2000, seed: 3, graph };
    const { trials, tree } = await run({ ...problem, depth, tree: 'best' }, { ...onCpu, keepTree: true });
    const share = trials[0].lowerBound / fractionalWeight(problem, tree);
    expect(share).toBeLessThan(1);
    expect(share).toBeGreaterThan(0.995);
  });

  // In some of these trials max-sum ends on labels that do not fit together, or starts from a very heavy tree.
  test.each([
    { depth: 4, graph: 'dense', trials: 1 },
    { depth: 8, graph: 'lazy', trials: 2 },
    { depth: 6, graph: 'lazy', terminals: 300, firstTrial: 1, trials: 2 },
    { depth: 4, graph: 'lazy', terminals: 30, firstTrial: 8, trials: 2 },
  ])('the proved gap at n = 3,000 is below 5 percent: %j', async (options) => {
    const { trials } = await outcome(cpu, { n: 3000, tree: 'best', ...options });
    expect(Math.max(...trials.map(({ weight, lowerBound }) => weight / lowerBound))).toBeLessThan(1.05);
  });
});

describe("on users' graphs", () => {
  const weightKinds = [
    fc.integer({ min: 0, max: 3 }),
    fc.constant(1),
    fc.constant(0),
    fc.constantFrom(1e-12, 3e-12, 1e6, 2e6),
    fc.integer({ min: 1, max: 999 }).map((k) => k / 7),
  ];
  // Connected, with loops and repeated edges.
  const problems = fc.tuple(fc.integer({ min: 2, max: 7 }), fc.constantFrom(...weightKinds)).chain(([n, weight]) =>
    fc
      .tuple(
        fc.array(fc.tuple(fc.nat(), weight), { minLength: n - 1, maxLength: n - 1 }),
        fc.array(fc.record({ u: fc.nat(n - 1), v: fc.nat(n - 1), weight }), { maxLength: 12, size: 'max' }),
        fc.integer({ min: 2, max: n }),
        fc.oneof(bounds, bounds, fc.constantFrom({}, { diameter: 1 })),
      )
      .map(([spine, extra, terminals, bound]) => ({
        n,
        edges: [...spine.map(([pick, w], i) => ({ u: pick % (i + 1), v: i + 1, weight: w })), ...extra],
        terminals,
        ...bound,
      })),
  );

  const check =
    (options) =>
    async ({ n, edges, terminals, ...bound }) => {
      const optimum = bruteForce(n, edges, { terminals, ...bound });
      const result = await solve({ edges, terminals: [...Array(terminals).keys()], ...bound }, options).catch(
        (error) => error,
      );
      if (optimum === Infinity) {
        expect(result).toBeInstanceOf(InputError);
        expect(result.message).toMatch(/is impossible: .*vertex \d/);
        return;
      }
      expect(result).not.toBeInstanceOf(Error);
      expectTree(result.edges, edges, { terminals, ...bound }, result.weight);
      // Real weights are proved to a tolerance, which cannot see 1e-12 beside 1e6.
      expect(result.lowerBound).toBeLessThanOrEqual(optimum * (options.exact ? 1 + 1e-9 : 1));
      expect(result.weight).toBeGreaterThanOrEqual(optimum);
      if (options.exact) expect(result.optimal).toBe(true);
    };

  test('brute force lies between the bound and the tree, or the bound is refused', () =>
    forAll(400, problems, check(onCpu)));
  test('exact proves the optimum', () => forAll(60, problems, check({ ...onCpu, exact: true })));

  test.each([{ depth: 3 }, { diameter: 4 }, { diameter: 5 }])('exact mends a poor first tree: %j', async (bound) => {
    const edges = graphOf({ n: 45, seed: 3 });
    const proved = await solve({ edges, ...bound, effort: 1 }, { ...onCpu, exact: true });
    const usual = await solve({ edges, ...bound }, onCpu);
    expect(proved.optimal).toBe(true);
    expect(proved.weight).toBeGreaterThanOrEqual(usual.lowerBound);
    expect(proved.weight).toBeLessThanOrEqual(usual.weight);
  });

  test('when time runs out, the best tree and its bound come back', async () => {
    const notices = [];
    // No machine closes this gap in time.
    const problem = { edges: graphOf({ n: 900 }), depth: 3, effort: 5 };
    const startedAt = performance.now();
    const start = await solve(problem, onCpu);
    // The limit covers the search too, so it leaves that time to finish.
    const timeLimit = 1 + Math.ceil((3 * (performance.now() - startedAt)) / 1000);
    const result = await solve(problem, { ...onCpu, exact: true, timeLimit, onNotice: (text) => notices.push(text) });
    expect(result).toMatchObject({ optimal: false, edges: { length: 899 } });
    expect(result.weight).toBeLessThanOrEqual(start.weight);
    expect(result.lowerBound).toBeGreaterThanOrEqual(start.lowerBound);
    expect(notices).toEqual([expect.stringContaining(`time limit of ${timeLimit} s ran out`)]);
  });

  test('a grid whose bound is only just feasible gets a tree', async () => {
    const side = 40;
    const edges = graphOf({ n: side * side }).filter(({ u, v }) => v - u === side || (v - u === 1 && v % side !== 0));
    for (const bound of [{ depth: 2 * side - 2 }, { diameter: 2 * side - 1 }]) {
      const result = await solve({ edges, ...bound }, onCpu);
      expectTree(result.edges, edges, { terminals: side * side, ...bound }, result.weight);
    }
    await expect(solve({ edges, depth: 2 * side - 3 }, onCpu)).rejects.toThrow(
      'depth 77 is impossible: vertex 1599 is 78 edges from the root 0',
    );
  });

  test('the GPU gives what the CPU gives', async () => {
    const problem = { edges: graphOf({ n: 150 }), depth: 4, effort: 30 };
    const [gpu, twin] = [await solve(problem, { backend: 'gpu' }), await solve(problem, onCpu)];
    expect(gpu.device.backend).toBe('gpu');
    expect([gpu.edges, gpu.lowerBound]).toEqual([twin.edges, twin.lowerBound]);
  });
});

describe.skipIf(noSharedData)('on instances with known optima (needs ../shared/data)', () => {
  const sets = {
    depth: dataRows('depth/optima.txt').map(([file, depth, optimum]) => [
      file,
      optimum,
      '--depth',
      depth,
      '--root',
      '1',
    ]),
    diameter: dataRows('diameter/optima.txt').map(([file, diameter, optimum]) => [
      file,
      optimum,
      '--diameter',
      diameter,
    ]),
    steinlib: dataRows('steinlib/optima.txt'),
  };
  const solveFile = (set, [file, , ...bound], ...flags) =>
    hoptreeJson(['solve', dataPath(`${set}/${file}`), ...bound, '--backend', 'cpu', ...flags]);

  test.each(Object.keys(sets))('%s: within 1 percent on average and 3 at worst', async (set) => {
    const excesses = [];
    for (const row of sets[set]) {
      const { weight, lowerBound, optimal } = await solveFile(set, row);
      expect(lowerBound).toBeLessThanOrEqual(Number(row[1]));
      expect(optimal).toBe(lowerBound === weight);
      excesses.push(weight / row[1] - 1);
    }
    expect(Math.min(...excesses)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...excesses)).toBeLessThanOrEqual(0.03);
    expect(excesses.reduce((sum, excess) => sum + excess) / excesses.length).toBeLessThanOrEqual(0.01);
  });

  test.each(Object.keys(sets))('%s: --exact proves each', async (set) => {
    for (const row of sets[set]) {
      expect(await solveFile(set, row, '--exact'), row[0]).toMatchObject({
        weight: Number(row[1]),
        lowerBound: Number(row[1]),
        optimal: true,
      });
    }
  });
});
