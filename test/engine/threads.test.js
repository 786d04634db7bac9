// Threads inside one trial.
import { Worker } from 'node:worker_threads';
import { threaded } from 'virtual:twins';
import { afterEach, expect, test, vi } from 'vitest';
import { CpuBackend } from '../../src/device/cpu/backend.js';
import { Board } from '../../src/device/cpu/board.js';
import { Heap } from '../../src/device/wasm/heap.js';
import { collect } from '../../src/engine/collect.js';
import { LocalEngine } from '../../src/engine/local-engine.js';
import { DeviceError, run } from '../../src/node/index.js';
import { nodeThreads } from '../../src/node/threads.js';
import { hoptree } from '../support/cli.js';
import { cpu, untimed } from '../support/engines.js';
import { digestOf } from '../support/tree-digest.js';

const NAMES = Object.keys(threaded);
const LARGE = { n: 3e7, depth: 4 };
const { post } = Board.prototype;

let engine;
afterEach(async () => {
  await engine?.close();
  vi.restoreAllMocks();
});

/** An engine whose leader leaves all but the first part of a dispatch to the helpers. */
function onHelpers(count, onPost = () => {}) {
  vi.spyOn(Board.prototype, 'claim').mockReturnValue(-1);
  vi.spyOn(Board.prototype, 'post').mockImplementation(function (posting) {
    onPost(NAMES[posting.twin], posting);
    post.call(this, posting);
  });
  return (engine = new LocalEngine(new CpuBackend(nodeThreads(count))));
}

/** The leader's next part does nothing, so that a bad job strikes a helper first. */
const leaveOutWork = () => vi.spyOn(Board.prototype, 'run').mockImplementationOnce(() => {});

async function answer(on, problem, tuning) {
  const { trials, trees } = await collect(on, problem, tuning);
  return [untimed(trials), trees.map((tree) => digestOf({ trials, tree }))];
}

const BEST = { n: 7000, depth: 5, tree: 'best', graph: 'lazy', effort: 4 };
const CASES = [
  [{ n: 2e5 }, { treesKept: 1 }],
  [{ n: 2e5, weights: 'pareto' }],
  [{ n: 1e5 }, { treesKept: 1, keyBits: 6, roomFactor: 0.6 }],
  [{ n: 500, graph: 'lazy', trials: 300 }],
  [{ n: 5000 }, { treesKept: 1, roomFactor: 0.5 }],
  [{ n: 5000, diameter: 7 }, { treesKept: 1 }],
  [{ n: 3e6, diameter: 9, weights: 'uniform' }],
  [
    { n: 3e5, depth: 4, terminals: 2e5 },
    { treesKept: 1, keyBits: 12, roomFactor: 0.5 },
  ],
  [{ n: 5e4, diameter: 25, tree: 'spliced' }, { treesKept: 1 }],
  [BEST, { treesKept: 1 }],
  [{ ...BEST, depth: undefined, diameter: 9, terminals: 5000 }, { treesKept: 1 }],
];

test('five threads give the trees, weights and bounds of one, with every shareable twin', async () => {
  const shared = new Set();
  onHelpers(5, (name, { parts }) => parts > 1 && shared.add(name));
  await collect(engine, LARGE);
  for (const [problem, tuning] of CASES)
    expect(await answer(engine, problem, tuning), JSON.stringify(problem)).toEqual(await answer(cpu, problem, tuning));
  expect(NAMES.filter((name) => !shared.has(name) && name !== 'addUpSums')).toEqual([]);
});

test("a helper's lost sums would be noticed", async () => {
  onHelpers(3, (name, { values }) => name === 'addUpSums' && values[2]--);
  await collect(engine, LARGE);
  expect(await answer(engine, BEST)).not.toEqual(await answer(cpu, BEST));
});

test.each([
  [{ n: 3e5 }, 2],
  [{ n: 2e7, depth: 4, trials: 2 }, 7],
])('the library gives %j the same numbers on %i threads, with rising progress', async (problem, threads) => {
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  const { trials } = await run(problem, { backend: 'cpu', threads, onProgress });
  expect(untimed(trials)).toEqual(untimed((await collect(cpu, problem)).trials));
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.some((fraction) => fraction > 0 && fraction < 0.5)).toBe(true);
});

test.each([
  ['is ended', (workers) => void workers[0].terminate(), /ended from outside/],
  ['fails in a twin', (_, { values }) => (leaveOutWork(), values.fill(0xfffff000, -5)), /out of bounds/],
])('a helper that %s gives an error, and the next job runs', async (_, strike, cause) => {
  const started = vi.spyOn(Worker.prototype, 'unref');
  let posts = 0;
  onHelpers(2, (name, posting) => ++posts === 3 && strike(started.mock.contexts, posting));
  const error = await collect(engine, { n: 2e9, depth: 4 }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(DeviceError);
  expect(error.message).toMatch(/^a thread died/);
  expect(error.message).toMatch(cause);
  expect(await answer(engine, LARGE)).toEqual(await answer(cpu, LARGE));
});

test.each([
  ['at once', () => expect.fail('no more threads')],
  ['later', (_, onDeath) => (setTimeout(onDeath, 0, 'no more threads'), () => {})],
])('threads that are refused %s cost only time', async (_, refuse) => {
  const start = vi.fn(refuse);
  engine = new LocalEngine(new CpuBackend({ count: 4, start }));
  expect(await answer(engine, LARGE)).toEqual(await answer(cpu, LARGE));
  expect(start).toHaveBeenCalled();
});

test('an abort stops a trial on threads, and the engine runs on', async () => {
  const aborter = new AbortController();
  let posts = 0;
  onHelpers(3, () => ++posts === 3 && aborter.abort(new Error('enough')));
  await expect(collect(engine, { n: 2e9, depth: 4 }, { signal: aborter.signal })).rejects.toThrow('enough');
  expect(await answer(engine, LARGE)).toEqual(await answer(cpu, LARGE));
});

test('more than a shared heap can hold is an error', () => {
  const backend = new CpuBackend(nodeThreads(2));
  expect(() => backend.allocate(2 ** 30)).toThrow(/could not allocate \d+ bytes on the CPU/);
});

test('runs one after another share a heap, which garbage collection would be slow to free', async () => {
  const allocate = vi.spyOn(Heap.prototype, 'allocate');
  for (let seed = 0; seed < 5; seed++) await run({ n: 1000, seed }, { backend: 'cpu', threads: 11 });
  expect(new Set(allocate.mock.contexts.filter(({ shared }) => shared)).size).toBeLessThan(3);
});

test.each(['--n 1e5 --trials 60', '--n 3e6'])('many threads print no warning: %s', async (flags) => {
  const { code, stderr } = await hoptree(`run ${flags} --backend cpu --threads 12 --json`);
  expect([code, stderr]).toEqual([0, expect.not.stringMatching(/Warning/)]);
});

test('a backend that is refused WebAssembly only later gives the same weights', async () => {
  const problem = { n: 2000, graph: 'lazy', depth: 3 };
  const expected = await answer(cpu, problem);
  engine = new LocalEngine(new CpuBackend(nodeThreads(13)));
  // Its first heap has been collected, and there is no address space for another.
  vi.spyOn(WeakRef.prototype, 'deref').mockReturnValue(undefined);
  const refusing = vi.spyOn(WebAssembly, 'Memory').mockImplementation(function () {
    throw new RangeError('no address space');
  });
  expect(await answer(engine, problem)).toEqual(expected);
  expect(refusing).toHaveBeenCalled();
});
