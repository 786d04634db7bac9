import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { CLI, hoptree, hoptreeJson, parseEdges, start, useScratchFolder } from '../support/cli.js';
import { bigSum, kruskal, lighterFirst } from '../support/reference.js';

const scratch = useScratchFolder();

/** A "browser" that records being started, and fails. */
const FAKE_BROWSER = scratch('browser');
writeFileSync(FAKE_BROWSER, `#!/bin/sh\ntouch '${scratch('started')}'\nexit 1\n`, { mode: 0o755 });

describe('bad input exits 2 with one line, before any browser starts', () => {
  test.each([
    ['run --n 1', /n must be at least 2, got 1/],
    ['run --n 2.5', /n must be a whole number, got 2.5/],
    ['run --n many', /n must be a number .* got "many"/],
    ['run --n 0x10', /n must be a number/],
    ['run --depth 3', /--n/],
    ['run --n 10 --depth 2 --terminals 11', /terminals \(11\) cannot exceed n \(10\)/],
    ['run --n 10 --depth 2 --diameter 4', /not both/],
    ['run --n 10 --depth 0', /depth must be at least 1/],
    ['run --n 10 --diameter 1', /diameter must be at least 2/],
    ['run --n 10 --depth 3 --levels 5,5', /levels do not fit: the sizes add up to 10, but only 9/],
    ['run --n 10 --depth 3 --levels 5', /depth 3 takes 2 sizes/],
    ['run --n 10 --depth 3 --levels 0,5', /each size must be at least 1/],
    ['run --n 10 --depth 3 --levels best', /levels must be optimal, paper/],
    ['run --n 1e5 --depth 1e5 --levels paper', /at most 10,000 levels/],
    ['run --n 10 --weights normal', /weights must be one of exp, uniform, pareto; got "normal"/],
    ['run --n 10 --tree greedy', /needs a depth or a diameter/],
    ['run --n 10 --tree mst --depth 3', /has no bound/],
    ['run --n 99 --tree spliced --depth 5 --slice 5', /slice must be below the depth of 5/],
    ['run --n 99 --tree spliced --depth 9 --split 1', /split must be a number from 0.01 to 0.99/],
    ['run --n 99 --depth 9 --slice 2', /apply only to tree spliced/],
    ['run --n 10 --trials 0', /trials must be at least 1/],
    ['run --n 10 --seed -1', /seed must be at least 0/],
    ['run --n 10 --seed 9007199254740993', /seed must be at most/],
    ['run --n 10 --backend tpu', /backend must be one of/],
    ['run --n 10 --backend cpu --gpu 0', /backend cpu cannot use a GPU/],
    ['run --n 10 --gpu voodoo', /gpu "voodoo" is not here/],
    ['run --n 10 --dept 3', /unknown option '--dept'.*--depth/],
    ['run --n 2e6 --graph dense', /the largest n is 1,000,000/],
    ['run --n 1e9', /the largest n is [\d,]+$/m],
    ['run --n 1e12 --depth 3', /the largest n is 2,000,000,000/],
    ['run --n 10 --tree-out no/such/folder.csv', /cannot write "no\/such\/folder.csv"/],
    ['run --n 10 --browser no-such-browser', /not an executable file/],
    ['graph --n 1e6', /smaller value for below/],
    ['theory --n 10 --depth 2.5', /depth must be a whole number/],
    ['walk', /unknown command/],
  ])('%s', async (words, message) => {
    const { code, stdout, stderr } = await hoptree(words, { env: { HOPTREE_BROWSER: FAKE_BROWSER } });
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^hoptree: [^\n]+\n$/);
    expect(stderr).toMatch(message);
    expect(existsSync(scratch('started'))).toBe(false);
  });
});

test('with no WebGPU, auto says why and takes the CPU, and gpu fails', async () => {
  const env = { HOPTREE_BROWSER: FAKE_BROWSER };
  const auto = await hoptree('doctor --json', { env });
  expect(auto.stderr).toMatch(/using the CPU, because there is no WebGPU: .*browser/);
  expect(JSON.parse(auto.stdout).device.backend).toBe('cpu');
  expect(await hoptree('run --n 10 --backend gpu', { env })).toMatchObject({ code: 1, stdout: '' });
});

test('run --json has the fields of the contract', async () => {
  const result = await hoptreeJson('run --n 1_000 --diameter 5 --levels 1e2 --trials 3 --seed 5 --backend gpu');
  const number = expect.any(Number);
  expect(result).toEqual({
    format: 1,
    spec: expect.objectContaining({
      n: 1000,
      terminals: 1000,
      depth: null,
      diameter: 5,
      tree: 'greedy',
      levels: [100],
      levelSizes: [100],
      weights: 'exp',
      graph: 'dense',
      seed: 5,
      trials: 3,
      firstTrial: 0,
    }),
    device: { backend: 'gpu', adapter: expect.any(String), software: expect.any(Boolean) },
    trials: [0, 1, 2].map((trial) => ({
      trial,
      weight: number,
      seconds: number,
      depth: 2,
      levels: [2, 100, 898].map((size) => ({ size, weight: number })),
    })),
    mean: number,
    interval: [number, number],
    stderr: number,
    expected: number,
    asymptotic: number,
  });
});

test('run prints a table, and names the adapter', async () => {
  const { stdout, stderr } = await hoptree('run --n 1e3 --depth 9 --trials 5 --backend gpu');
  expect(stdout).toMatch(/level +size +weight +exact mean/);
  expect(stdout).toMatch(/mean weight +1\.\d+ ± 0\.\d+/);
  expect(stdout).toMatch(/asymptotic +none +Theorem 1.6 does not hold above the threshold/);
  expect(stdout).toMatch(/WebGPU on \w/);
  expect(/software adapter/.test(stderr)).toBe(stdout.includes('(software)'));
});

test.each([
  ['--n 300', ''],
  ['--n 10000 --graph lazy --weights uniform', ' --below 2e-3'],
])('Kruskal on the exported graph gives the exported tree: %s', async (options, below) => {
  const result = await hoptreeJson(
    `run ${options} --seed 9 --trials 2 --backend gpu --tree-out ${scratch('tree.csv')}`,
  );
  const tree = parseEdges(readFileSync(scratch('tree.csv'), 'utf8'));
  const graph = parseEdges((await hoptree(`graph ${options} --seed 9${below}`)).stdout);
  expect(new Set(graph.map(({ u, v }) => u * 1e6 + v)).size).toBe(graph.length);
  expect(tree.map(({ v }) => v)).toEqual(tree.map((_, i) => i + 1));
  expect(tree.map(({ u, v, weight }) => ({ u: Math.min(u, v), v: Math.max(u, v), weight })).sort(lighterFirst)).toEqual(
    kruskal(result.spec.n, graph),
  );
  expect(bigSum(tree.map((edge) => edge.weight))).toBe(result.trials[0].weight);
});

test('graph stops quietly when its reader does', () => {
  expect(execSync(`"${process.execPath}" "${CLI}" graph --n 2e4 2>&1 | head -n 2`, { encoding: 'utf8' })).toMatch(
    /^u,v,weight\n0,1,[\d.]+\n$/,
  );
});

test('theory prints text and JSON', async () => {
  expect((await hoptree('theory --n 1e6 --depth 2 --levels paper')).stdout).toMatch(/exact mean +149\.172455/);
  expect(await hoptreeJson('theory --n 1e6 --depth 2 --levels paper')).toMatchObject({
    format: 1,
    spec: { levelSizes: [10000] },
    regime: 'below',
  });
});

describe.runIf(process.platform === 'linux')('when stopped', () => {
  const liveProcesses = () =>
    readdirSync('/proc')
      .filter(Number)
      .flatMap((pid) => {
        try {
          const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
          const [state, , group] = fields;
          const seconds = (Number(fields[11]) + Number(fields[12])) / 100;
          return state === 'Z' ? [] : [{ group, seconds, command: readFileSync(`/proc/${pid}/cmdline`, 'utf8') }];
        } catch {
          return [];
        }
      });

  /** Waits by the browser's processor time, since a busy machine does less in a second of the clock. */
  async function stopped(signal, seconds) {
    const TMPDIR = scratch();
    const { child, output, ended } = start('run --n 500 --trials 1e6 --backend gpu --json', { env: { TMPDIR } });
    // The browser names its profile folder, and leads a process group that holds its helpers.
    const { group } = await vi.waitUntil(() => liveProcesses().find(({ command }) => command.includes(TMPDIR)), {
      timeout: 60_000,
    });
    const browserProcesses = () =>
      liveProcesses().filter((each) => each.group === group || each.command.includes(TMPDIR));
    await vi.waitUntil(() => browserProcesses().length > 3, { timeout: 60_000 });
    // The notice of a software adapter comes when the run begins. A GPU gives none, and is quicker.
    await vi.waitUntil(() => /adapter/.test(output.stderr), { timeout: 20_000 }).catch(() => {});
    const used = () => browserProcesses().reduce((sum, each) => sum + each.seconds, 0);
    const before = used();
    await vi.waitUntil(() => used() > before + seconds, { timeout: 120_000, interval: 200 });
    child.kill(signal);
    const result = await ended;
    await vi.waitUntil(() => browserProcesses().length === 0, { timeout: 10_000 });
    return result;
  }

  test('Ctrl-C prints the finished trials and leaves no browser', async () => {
    const { code, stdout, stderr } = await stopped('SIGINT', 6);
    const result = JSON.parse(stdout);
    expect([code, result.interrupted]).toEqual([130, true]);
    expect(stderr).toMatch(/interrupted after [\d,]+ of 1,000,000 trials/);
    expect((await hoptreeJson(`run --n 500 --trials ${result.trials.length} --backend cpu`)).mean).toBe(result.mean);
  });

  test('even SIGKILL leaves no browser', async () => expect((await stopped('SIGKILL', 0.5)).stdout).toBe(''));
});
