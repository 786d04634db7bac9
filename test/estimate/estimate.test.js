// Estimates at any n, against formulas, direct trials and fresh windows.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { estimate, InputError, run, storedEstimate, theory } from '../../src/index.js';
import { REVISION } from '../../src/model/result.js';
import { estimateFrom } from '../../src/estimate/from-windows.js';
import { resolveTarget } from '../../src/estimate/target.js';
import { Top } from '../../src/estimate/top.js';
import { tablesOf } from '../../src/estimate/window-table.js';
import { exactDepth } from '../support/exact-depth.js';
import { bigSum, edgesOfTree, graphOf, shapeOf } from '../support/reference.js';
import { expectCoverage, normals, ratio, ZETA_3 } from '../support/statistics.js';

const CPU = { backend: 'cpu' };

/** The window as docs/estimate.md defines it, from the exported graph. */
function windowEdges({ n, terminals, rootShare, seed }, below) {
  const atRoot = Array.from({ length: n - 1 }, (_, i) => {
    const [rank, count] = i + 1 < terminals ? [i, terminals - 1] : [i + 1 - terminals, n - terminals];
    return { u: 0, v: i + 1, weight: -Math.log1p(-(rank + 0.5) / count) / (rootShare * (n - 1)) };
  });
  return [...atRoot, ...graphOf({ n, seed, graph: 'lazy' }, 0, below).filter(({ u }) => u > 0)];
}

describe('a window', () => {
  test.each([
    { terminals: 1000, depth: 4, rootShare: 0.01 },
    { terminals: 300, depth: 2, rootShare: 1e-4 },
  ])('is a tree of the graph that the manual defines: %j', async (options) => {
    const problem = { n: 1000, seed: 5, effort: 30, ...options };
    const { trials, tree, asymptotic } = await run(problem, { ...CPU, keepTree: true });
    const [{ weight, lowerBound, rootWeight, controlWeight }] = trials;
    const edges = edgesOfTree(tree);
    const weights = new Map(windowEdges(problem, 0.5).map(({ u, v, weight }) => [`${u},${v}`, weight]));
    expect(edges.filter(({ u, v, weight }) => !(ratio(weight, weights.get(`${u},${v}`)) < 1e-12))).toEqual([]);
    expect(tree.parent.subarray(1, problem.terminals).includes(-1)).toBe(false);
    expect(shapeOf(edges).depth).toBe(problem.depth);
    expect(weight).toBe(bigSum(edges.map((edge) => edge.weight)));
    expect(rootWeight).toBe(bigSum(edges.filter(({ u }) => u === 0).map((edge) => edge.weight)));
    expect(lowerBound / weight).toBeGreaterThan(0.95);
    expect(asymptotic).toBeNull();

    const light = graphOf({ ...problem, graph: 'lazy' }, 0, 0.03);
    const lightest = (end) => light.find(({ u, v }) => u === end || v === end).weight;
    const control =
      problem.terminals === problem.n
        ? (await run({ n: problem.n, seed: problem.seed, graph: 'lazy' }, CPU)).mean
        : bigSum(Array.from({ length: problem.terminals }, (_, v) => lightest(v)));
    expect(controlWeight).toBe(control);
  });

  test('has its optimum between its bound and its tree', async () => {
    const problem = { n: 1000, terminals: 10, depth: 3, rootShare: 0.003, seed: 2 };
    const [{ weight, lowerBound }] = (await run(problem, CPU)).trials;
    // No edge of the lightest tree outweighs a whole tree, and most of those are plainly of no use.
    const edges = windowEdges(problem, weight).filter((edge) => edge.weight < (edge.u < 10 ? weight : weight / 8));
    const optimum = exactDepth(problem.n, edges, problem.terminals, problem.depth).root();
    expect(lowerBound).toBeLessThanOrEqual(optimum * (1 + 1e-12));
    expect(weight / optimum).toBeGreaterThan(1 - 1e-12);
    expect(weight / optimum).toBeLessThan(1.03);
  });
});

describe('the greedy top', () => {
  test.each([1, 2, 4])('of %i levels is the least over the shares between its ends', (levels) => {
    const [logN, logShare] = [60, Math.log(1e-5)];
    const shares = Array.from({ length: levels + 1 }, (_, i) => -logN + ((logShare + logN) * i) / levels);
    // ln of the share that minimises ρ²/2a + b²/2ρ.
    for (let pass = 0; pass < 500; pass++)
      for (let i = 1; i < levels; i++) shares[i] = (shares[i - 1] + 2 * shares[i + 1] - Math.LN2) / 3;
    const least = bigSum(shares.slice(1).map((share, i) => Math.exp(2 * share - shares[i]) / 2));
    expect(ratio(new Top({ levels: levels + 3 }, 3, -logN).weight(logShare), least)).toBeLessThan(1e-4);
  });

  test('of one level has the exact mean, however large a share it takes', () => {
    const [n, size] = [1e7, 9e5];
    const exact = theory({ n, depth: 2, levels: [size] }).levels[1].weight;
    expect(ratio(new Top({ levels: 3 }, 2, -Math.log(n)).weight(Math.log(size / (n - size))), exact)).toBeLessThan(
      1e-5,
    );
  });
});

describe('a table', () => {
  /** Windows of a made-up f = 1 + r^(−1/3) / 10, and of graphs whose luck the control shares in part. */
  const madeUp = (n, lucks) =>
    [1e-4, 1e-3, 1e-2].flatMap((rootShare) =>
      lucks.map((luck, trial) => {
        const [weight, rootWeight] = [1 + rootShare ** (-1 / 3) / 10 + luck, rootShare ** (-1 / 3) / 30];
        const fields = { weight, rootWeight, lowerBound: 0.99 * weight, controlWeight: ZETA_3 + luck / 2 };
        return { n, terminals: n, depth: 3, rootShare, seed: 1, trial, ...fields };
      }),
    );

  test('gives the least of top and window, with the error, gap and size effect of its windows', () => {
    const windows = [...madeUp(8000, [-0.02, 0.02]), ...madeUp(2000, [0.06, 0.14])];
    const found = estimateFrom(resolveTarget({ delta: 0.5 }), tablesOf(windows), false);
    // The top weighs A r, so the best r has A r = r^(−1/3) / 30.
    const slope = 2 * Math.exp(2 ** 2.5);
    const rootShare = (30 * slope) ** (-3 / 4);
    expect(ratio(found.top.rootShare, rootShare)).toBeLessThan(0.01);
    expect(ratio(found.weight + found.top.gain, 1 + 4 * slope * rootShare)).toBeLessThan(5e-4);
    expect(found).toMatchObject({
      stderr: expect.closeTo(0.01, 3),
      gap: expect.closeTo(0.01, 9),
      sizeEffect: { n: 2000, change: expect.closeTo(0.05, 3), stderr: expect.closeTo(Math.hypot(0.01, 0.02), 3) },
    });
    expect(found.windows.map((window) => window.rootShare)).toEqual([1e-4, 1e-4, 1e-3, 1e-3]);
  });

  test('pools its error over neighbouring depths, and its 95% intervals hold', () => {
    const next = normals(1);
    const windowsOf = (n) =>
      [0, 1, 2].flatMap((trial) => {
        const shared = next();
        return [2, 3, 4].flatMap((depth) => {
          const luck = (0.67 * shared + 0.74 * next()) / Math.sqrt(n);
          return madeUp(n, [luck]).map((window) => ({ ...window, trial, depth, controlWeight: ZETA_3 }));
        });
      });
    const target = resolveTarget({ n: 2000, depth: 3 });
    const heavier = (each) => ({ ...each, weight: 3 * each.weight, rootWeight: 3 * each.rootWeight });
    const atDepth = (windows) => windows.map((each) => (each.depth === 3 ? each : heavier(each)));
    const truth = estimateFrom(target, tablesOf(madeUp(1e5, [0, 0])), true).weight;
    const tables = () => tablesOf(atDepth([...windowsOf(1e5), ...windowsOf(1e4)]));
    const intervals = Array.from({ length: 1000 }, () => estimateFrom(target, tables(), true).interval);
    expectCoverage(intervals, truth);
    // Student's t with the two degrees of one cell would reach 3.8 standard errors on average.
    expect(bigSum(intervals.map(([low, high]) => high - low)) / 2000).toBeLessThan(2.8 / Math.sqrt(3e5));
  });

  test.each([-1, 4])('that does not reach the best root share gives nothing at delta %d', (delta) => {
    expect(estimateFrom(resolveTarget({ delta }), tablesOf(madeUp(8000, [0, 0.01])), false)).toBeNull();
  });
});

describe('the stored windows', () => {
  test('name the revision of the search that found them', () => {
    const file = new URL('../../src/estimate/stored-windows.json', import.meta.url);
    const { revision } = JSON.parse(readFileSync(file, 'utf8'));
    expect(storedEstimate({ delta: 2 }).revision).toBe(revision);
    expect(revision).toBeLessThanOrEqual(REVISION);
  });

  test('give a limit that falls steadily towards ζ(3), and moves little with their size', () => {
    const curve = Array.from({ length: 241 }, (_, i) => storedEstimate({ delta: (i - 40) / 10 }));
    expect(curve.filter(({ weight }, i) => !(weight > ZETA_3 && weight < (curve[i - 1]?.weight ?? Infinity)))).toEqual(
      [],
    );
    expect(curve.at(-1).weight).toBeLessThan(1.01 * ZETA_3);
    const moves = curve.filter(({ windows }) => windows.length > 0).map((each) => each.sizeEffect.change / each.weight);
    expect(Math.max(...moves.map(Math.abs))).toBeLessThan(0.01);
  });

  test('give, at any n, a weight between ζ(3) and that of a tighter bound', () => {
    const sizes = fc.double({ min: 0.48, max: 8.9, noNaN: true }).map((power) => Math.ceil(10 ** power));
    const check = (power, past) => {
      const n = `1e${power}`;
      const depth = Math.max(1, Math.floor(Math.log2(power * Math.LN10)) + past);
      const bounds = [{ depth }, { diameter: 2 * depth }, ...[1, 2].map((more) => ({ diameter: 2 * depth + more }))];
      const logs = bounds.map((bound) => storedEstimate({ n, ...bound }).log10Weight);
      expect(logs).toEqual(logs.toSorted((a, b) => b - a));
      expect(logs[3]).toBeGreaterThan(Math.log10(ZETA_3));
    };
    fc.assert(fc.property(sizes, fc.integer({ min: -8, max: 19 }), check), { seed: 1, numRuns: 150 });
  });

  // The best root share of each lies near an end of the table.
  test.each([
    { n: 1000, diameter: 10 },
    { n: 1000, diameter: 20 },
    { n: 1000, depth: 22 },
    { n: 3e4, diameter: 9 },
    { n: 1e9, depth: 4 },
    { n: '1e1000', depth: 11 },
  ])('cover %j at both sizes', (problem) => {
    const { weight, sizeEffect, windows } = storedEstimate(problem);
    expect([windows[0].n, sizeEffect.n]).toEqual([1e5, 1e4]);
    expect(Math.abs(sizeEffect.change) / weight).toBeLessThan(0.01);
  });

  test.each([20, 21, 24, 30])('give the limit at n = 1e1000000 and depth %i', (depth) => {
    const finite = storedEstimate({ n: '1e1000000', depth });
    expect(finite.delta).toBeCloseTo(depth - Math.log2(1e6 * Math.LN10), 9);
    expect(ratio(finite.weight, storedEstimate({ delta: finite.delta }).weight)).toBeLessThan(1e-4);
  });
});

describe('far below the threshold', () => {
  test.each([
    { n: '1e1000000', depth: 12 },
    { n: '1e100', diameter: 9 },
    { n: 1e15, depth: 2, terminals: '10%' },
  ])('it is Theorem 1.6, with no window: %j', async (problem) => {
    const { log10Weight, weight, windows, stderr } = await estimate(problem, CPU);
    const known = theory(problem);
    expect(ratio(log10Weight, known.log10Asymptotic)).toBeLessThan(1e-4);
    expect({ windows, stderr, fits: weight !== null }).toEqual({
      windows: [],
      stderr: 0,
      fits: known.asymptotic !== null,
    });
  });

  test('a star has an edge for each terminal but the root', () => {
    expect(storedEstimate({ n: 5000, depth: 1 }).weight).toBeCloseTo(theory({ n: 5000, depth: 1 }).expected, 8);
  });

  test('no estimate, nor its range, is above the exact mean of the greedy tree', () => {
    for (const n of [1e3, 3e4, 1e6, 1e8, 4e8, 1e9, 2e9]) {
      for (const depth of [2, 3, 4]) {
        const { interval } = storedEstimate({ n, depth });
        expect(interval[1], `n = ${n}, depth ${depth}`).toBeLessThan(theory({ n, depth }).expected + 0.01);
      }
    }
  });

  test('the windows join it from below', () => {
    const shortfalls = [-1.5, -2, -2.5, -2.6].map(
      (delta) => 1 - storedEstimate({ delta }).weight / (Math.sqrt(8) * Math.exp(2 ** -delta)),
    );
    expect(shortfalls).toEqual(shortfalls.toSorted((a, b) => b - a));
    expect(shortfalls[2]).toBeGreaterThan(0);
    expect(shortfalls[2]).toBeLessThan(0.003);
    expect(shortfalls[3]).toBeCloseTo(11 / 6 / (Math.sqrt(8) * Math.exp(2 ** 2.6)), 9);
  });
});

test('a fresh estimate agrees with the stored one, and reports its progress', async () => {
  const problem = { n: '1e50', depth: 10 };
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  const fresh = await estimate(problem, { ...CPU, window: 4000, trials: 2, seed: 7, onProgress });
  expect(ratio(fresh.weight, storedEstimate(problem).weight)).toBeLessThan(0.015);
  expect(fresh).toMatchObject({ stored: false, device: { backend: 'cpu' }, sizeEffect: { n: 1000 } });
  expect(fresh.windows.map(({ n, seed }) => [n, seed])).toEqual(Array(4).fill([4000, 7]));
  expect([...fractions, 1].toSorted((a, b) => a - b).slice(0, -1)).toEqual(fractions);
  expect(fractions.at(-1)).toBe(1);
});

test.each([
  [{ n: 1e6 }, /give n with a depth or a diameter/],
  [{ n: 1e6, depth: 4, diameter: 8 }, /not both/],
  [{ n: 1e6, delta: 1 }, /cannot go with n/],
  [{ n: 999, depth: 4 }, /at least 1,000 vertices/],
  [{ n: 5000, depth: 4, terminals: '10%' }, /at least 1,000 terminals/],
  [{ n: 1e9, depth: 4, terminals: '0.5%' }, /at least 1% of the vertices/],
  [{ n: 1e6, depth: 24 }, /at most 20 levels past log2\(ln n\), and this bound is 20.21 past/, { method: 'windows' }],
  [{ delta: 32.5 }, /at most 32 levels past/],
  [{ terminals: '10%' }, /windows need a bound/, { method: 'windows' }],
  [{ delta: 2 }, /method must be/, { method: 'exact' }],
  [{ delta: 2 }, /members is not an option of method windows/, { members: 4096 }],
  [{ delta: 25 }, /window is not an option of method cavity/, { window: 4000 }],
  [{ delta: 25 }, /members must be a power of two/, { members: 5000 }],
  [{ delta: 25 }, /error must be a share from 0.001% to 10%/, { error: 1 }],
  [{ n: 1e6, depth: 2.5 }, /depth must be a whole number/],
  [{ delta: NaN }, /delta must be a number/],
  [{ delta: 2, terminals: 500 }, /must be a share/],
  [{ delta: 2, terminals: '150%' }, /at most 100%/],
  [{ delta: 2, weights: 'uniform' }, /uniform weights needs n and depth 2/],
  [{ delta: -5 }, /window must be at least 4,000/, { window: 100 }],
  [{ delta: 2 }, /trials must be at least 2/, { trials: 1 }],
])('an estimate refuses %j at once', async (problem, message, options) => {
  const error = await estimate(problem, { ...CPU, ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test.each([
  [{ n: 2000, diameter: 6, rootShare: 1e-3 }, /a window is a best tree under a depth bound/],
  [{ n: 2000, depth: 3, rootShare: 1e-3, graph: 'dense' }, /on the lazy graph/],
  [{ n: 2000, depth: 3, rootShare: 0.5 }, /root share must be a number from/],
  [{ n: 500, depth: 3, rootShare: 1e-3 }, /a window's n must be at least 1,000/],
])('a window refuses %j', (problem, message) => expect(run(problem, CPU)).rejects.toThrow(message));
