import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { merged, NO_STANDING, Reporter } from '../../src/engine/standing.js';
import { graphEdges, run, solve } from '../../src/node/index.js';
import { parseEdges, start, useScratchFolder } from '../support/cli.js';

const scratch = useScratchFolder();
const edgesOf = (options) =>
  [...graphEdges(options)].flatMap(({ u, v, weight }) => u.map((_, i) => ({ u: u[i], v: v[i], weight: weight[i] })));
const EDGES = edgesOf({ n: 1500, below: 0.02 });
/** It would run for many minutes. */
const LONG = { edges: EDGES, depth: 5, effort: 1e5 };

function expectTree({ edges, weight, lowerBound, depth, diameter }, problem) {
  const weights = new Map(problem.edges.map((edge) => [[edge.u, edge.v].sort().join(), edge.weight]));
  const reached = new Set([Number(edges[0].u)]);
  for (const { u, v } of edges) if (reached.has(Number(u))) reached.add(Number(v));
  expect(reached.size).toBe(edges.length + 1);
  expect((problem.terminals ?? problem.edges.map(({ v }) => v)).filter((v) => !reached.has(v))).toEqual([]);
  expect(edges.reduce((sum, { u, v }) => sum + weights.get([u, v].sort().join()), 0)).toBeCloseTo(weight, 9);
  expect(lowerBound).toBeLessThanOrEqual(weight);
  expect(depth).toBeLessThanOrEqual(problem.depth ?? Infinity);
  expect(diameter).toBeLessThanOrEqual(problem.diameter ?? Infinity);
}

test.each(['cpu', 'gpu'])('a stopped search returns the tree and bound that it last reported: %s', async (backend) => {
  const stop = new AbortController();
  const reports = [];
  const onProgress = (progress) => {
    reports.push(progress);
    if (progress.weight !== null && progress.lowerBound > 0) stop.abort();
  };
  const result = await solve(LONG, { backend, stop: stop.signal, onProgress });
  const { weight, lowerBound } = reports.at(-1);
  expect(result).toMatchObject({ weight, lowerBound, interrupted: true, optimal: false, device: { backend } });
  expectTree(result, LONG);
});

test('aborting the signal still rejects', async () => {
  const aborter = new AbortController();
  const options = { backend: 'cpu', signal: aborter.signal, onProgress: () => aborter.abort(new Error('enough')) };
  await expect(solve(LONG, options)).rejects.toThrow('enough');
});

test.each([{ depth: 5 }, { diameter: 9 }, { diameter: 8, terminals: [3, 14, 159] }, { terminals: [3, 14, 159] }])(
  'a limit that runs out before the search starts gives a plain tree: %j',
  async (bound) => {
    const notices = [];
    const problem = { edges: EDGES, ...bound };
    const result = await solve(problem, { timeLimit: 1e-9, onNotice: (text) => notices.push(text) });
    expect(result.timedOut).toBe(true);
    expect(notices).toEqual([expect.stringMatching(/time limit.*plain/)]);
    expectTree(result, problem);
    if (bound.terminals) expect(result.edges.length).toBeLessThan(100);
  },
);

test('the plain tree among points keeps the bound, and is far lighter than a star', async () => {
  const points = Array.from({ length: 1600 }, (_, i) => ({ x: i % 40, y: Math.floor(i / 40) }));
  const { weight, lowerBound, diameter, edges } = await solve({ points, diameter: 7 }, { timeLimit: 1e-9 });
  expect([lowerBound, edges.length, diameter <= 7]).toEqual([1599, 1599, true]);
  expect(weight).toBeLessThan(points.reduce((sum, { x, y }) => sum + Math.hypot(x, y), 0) / 4);
});

test('a limit that is not reached changes nothing', async () => {
  const problem = { edges: edgesOf({ n: 70 }), depth: 3, effort: 10 };
  const [free, limited] = [
    await solve(problem, { backend: 'cpu' }),
    await solve(problem, { backend: 'cpu', timeLimit: 1e5 }),
  ];
  expect({ ...limited, seconds: 0 }).toEqual({ ...free, seconds: 0 });
});

test('the time limit ends the command, with --exact too', async () => {
  const input = EDGES.map(({ u, v, weight }) => `${u},${v},${weight}`).join('\n');
  const { ended } = start('solve --depth 5 --effort 1e5 --exact --time-limit 1.5 --backend cpu --json', { input });
  const { code, stdout, stderr } = await ended;
  expect([code, stderr]).toEqual([0, expect.stringMatching(/time limit of 1.5 s ran out/)]);
  expect(JSON.parse(stdout)).toMatchObject({ timedOut: true, input: { format: 'edges', edges: EDGES.length } });
  expectTree(JSON.parse(stdout), LONG);
});

test('a long trial reports its best tree, which is no lighter than its last', async () => {
  const reports = [];
  const onProgress = ({ best }) => best && reports.push(best);
  const problem = { n: 1000, depth: 4, tree: 'best', firstTrial: 7, effort: 20 };
  const { trials } = await run(problem, { backend: 'cpu', keepTree: true, onProgress });
  expect(reports.length).toBeGreaterThan(1);
  for (const { trial, weight, lowerBound, tree } of [reports[0], reports.at(-1)]) {
    expect(trial).toBe(7);
    expect(tree.weight.reduce((sum, each) => sum + each)).toBeCloseTo(weight, 9);
    expect(weight).toBeGreaterThanOrEqual(trials[0].weight);
    expect(lowerBound).toBeLessThanOrEqual(trials[0].lowerBound);
  }
});

test('a trial in the browser reports its weight and bound, though it keeps no tree', async () => {
  const reports = [];
  const onProgress = ({ best }) => best && reports.push(best);
  const { trials } = await run({ n: 2000, depth: 4, tree: 'best', effort: 20 }, { backend: 'gpu', onProgress });
  expect(reports.at(-1).weight).toBeGreaterThanOrEqual(trials[0].weight);
  expect(reports.at(-1).lowerBound).toBe(trials[0].lowerBound);
});

test('Ctrl-C in a long trial prints its best weight and bound, and writes its tree', async () => {
  const file = scratch('tree.csv');
  const words = `run --n 2000 --depth 4 --tree best --effort 1e5 --backend cpu --json --tree-out ${file}`;
  // A terminal shows progress after a second, where a log would wait ten.
  const env = { NODE_OPTIONS: '--import=data:text/javascript,process.stderr.isTTY=true' };
  const { child, output, ended } = start(words, { env });
  await vi.waitFor(() => expect(output.stderr).toMatch(/weight [\d.]+, bound [\d.]+/), { timeout: 60_000 });
  // Twice, as under npx.
  child.kill('SIGINT');
  setTimeout(() => child.kill('SIGINT'), 2);
  const { code, stdout } = await ended;
  const { interrupted, trials, unfinished } = JSON.parse(stdout);
  expect([code, interrupted, trials]).toEqual([130, true, []]);
  const tree = parseEdges(readFileSync(file, 'utf8'));
  expect(tree).toHaveLength(1999);
  expect(tree.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(unfinished.weight, 9);
});

describe('reports', () => {
  afterEach(() => vi.useRealTimers());

  test('are few, and the last tree is sent though the search falls silent', () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    const sent = [];
    const reporter = new Reporter((standing) => sent.push(standing), true);
    for (let weight = 1000; weight > 0; weight--) reporter.tree(weight, () => `tree ${weight}`);
    vi.advanceTimersByTime(200);
    expect(sent.length).toBeLessThan(10);
    expect([sent[0].tree, sent.at(-1).tree, sent.at(-1).weight]).toEqual(['tree 1000', 'tree 1', 1]);
  });

  test('may overtake each other, and a weight stays with its tree', () => {
    const reports = [
      { weight: 5, lowerBound: 1, fraction: 0, tree: 'five' },
      { weight: 3, lowerBound: 2, fraction: 0.5 },
      { weight: 3, lowerBound: 1, fraction: 0.2, tree: 'three' },
      { weight: 4, lowerBound: 1, fraction: 0.1, tree: 'four' },
    ];
    expect(reports.slice(0, 2).reduce(merged, NO_STANDING)).toMatchObject({ weight: 5, tree: 'five', lowerBound: 2 });
    expect(reports.reduce(merged, NO_STANDING)).toEqual({ weight: 3, tree: 'three', lowerBound: 2, fraction: 0.5 });
  });
});
