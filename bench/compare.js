// hoptree beside what users would otherwise run. Needs g++, Mesa's lavapipe, and Python with NumPy and SciPy.
// Usage: node bench/compare.js [dense] [mst] [greedy] [spliced] [backends] [huge-mst] [huge-greedy]
// With BASELINE set to the folder of another built hoptree, its host time and backends are measured too.
import { join } from 'node:path';
import { theory } from '../dist/index.js';
import { denoCommand } from '../scripts/deno/command.js';
import { here, measure, native, printTable, python, runParts } from './measure.js';

const SIZES = [1e6, 1e7];
const BUILDS = { hoptree: here('..'), ...(process.env.BASELINE && { baseline: process.env.BASELINE }) };
const mebibytes = (bytes) => (bytes / 2 ** 20).toFixed(0);

/** For a build's folder and the options of `run`, the command that runs them. */
const BACKENDS = {
  SwiftShader: (build, options) => [process.execPath, ...runWords(build, `${options} --backend gpu`)],
  lavapipe: (build, options) => denoCommand(...runWords(build, `${options} --backend gpu`)),
  'CPU, 1 thread': (build, options) => [process.execPath, ...runWords(build, `${options} --backend cpu --threads 1`)],
};

function runWords(build, options) {
  return [join(build, 'dist/cli.js'), 'run', ...options.split(' '), '--json'];
}

const hostOnly = (build, problem) => [
  process.execPath,
  here('host.js'),
  join(build, 'dist/node.js'),
  JSON.stringify(problem),
];

/** Memory beyond what the same program holds for a trivial problem. */
async function beyondIdle(command, n, idleN = 100) {
  const [idle, busy] = [await measure(command(idleN)), await measure(command(n))];
  return { ...busy, bytes: Math.max(0, busy.peakBytes - idle.peakBytes) };
}

function ours(problem) {
  const options = Object.entries(problem)
    .map(([name, value]) => `--${name} ${value}`)
    .join(' ');
  return Object.fromEntries([
    ...Object.entries(BACKENDS).map(([name, command]) => [
      name,
      (n) => command(BUILDS.hoptree, `--n ${n} ${options} --trials 3`),
    ]),
    ...Object.entries(BUILDS).map(([name, build]) => [
      `host alone, ${name}`,
      (n) => hostOnly(build, { ...problem, n }),
    ]),
  ]);
}

/** Ratios are against the first method. */
async function compare(title, sizes, methods) {
  const rows = [];
  for (const n of sizes) {
    let first;
    for (const [name, command] of Object.entries(methods)) {
      const result = name.startsWith('host') ? await measure(command(n)) : await beyondIdle(command, n);
      first ??= result;
      const { trials, seconds, bytes } = result;
      rows.push([
        n,
        name,
        trials[0].weight.toFixed(4),
        seconds.toFixed(3),
        (seconds / first.seconds).toFixed(3),
        bytes === undefined ? '' : mebibytes(bytes),
      ]);
    }
  }
  printTable(title, ['n', 'method', 'weight', 'seconds', 'time, first = 1', 'MiB beyond idle'], rows);
}

/** The mean time of a trial, leaving out the first quarter, in which code and budgets warm up. */
async function backends() {
  const columns = Object.entries(BUILDS).flatMap(([name, build]) =>
    Object.entries(BACKENDS)
      .filter(([backend]) => name === 'hoptree' || backend !== 'lavapipe')
      .map(([backend, command]) => [`${name}, ${backend}`, (options) => command(build, options)]),
  );
  const rows = [];
  for (const options of [
    '--n 100 --trials 4000',
    '--n 100 --depth 3 --trials 4000',
    '--n 100 --depth 3 --graph lazy --trials 20000',
    '--n 1e4 --trials 12',
    '--n 1e4 --depth 3 --trials 12',
    '--n 3e4 --trials 4',
    '--n 3e4 --depth 3 --trials 4',
    '--n 1e4 --depth 12 --tree spliced --trials 4',
    '--n 1e5 --trials 12',
    '--n 1e6 --trials 4',
    '--n 1e7 --depth 5 --trials 4',
    '--n 1e6 --depth 16 --tree spliced --trials 4',
  ]) {
    const row = [options.replace(/ --trials.*/, '')];
    for (const [, command] of columns) {
      const { trials } = await measure(command(options));
      const warm = trials.slice(trials.length / 4);
      row.push(((1000 * warm.reduce((sum, trial) => sum + trial.seconds, 0)) / warm.length).toPrecision(3));
    }
    rows.push(row);
  }
  printTable('Milliseconds a trial', ['run', ...columns.map(([name]) => name.replace(', ', '\n'))], rows);
}

async function huge(runs) {
  const rows = [];
  for (const [name, n, options] of runs) {
    for (const backend of ['SwiftShader', 'CPU, 1 thread']) {
      const command = (size) => BACKENDS[backend](BUILDS.hoptree, `--n ${size} --graph lazy${options}`);
      const { seconds, bytes, mean } = await beyondIdle(command, n);
      rows.push([name, n, backend, mean, seconds.toFixed(1), mebibytes(bytes), (bytes / n).toFixed(1)]);
    }
  }
  printTable('Largest runs', ['run', 'n', 'backend', 'weight', 'seconds', 'MiB beyond idle', 'bytes a vertex'], rows);
}

await runParts({
  dense: () =>
    compare('MST of the dense graph', [8000], {
      'SciPy, dense matrix': (n) => python('scipy_dense', n),
      'NumPy Prim': (n) => python('numpy_prim', n),
      ...ours({ graph: 'dense' }),
    }),
  mst: async () => {
    await compare('MST of the lazy graph', SIZES, { 'C++ Kruskal': native('kruskal'), ...ours({ graph: 'lazy' }) });
    await compare('SciPy on the 10n lightest edges', [1e6], { SciPy: (n) => python('scipy_sparse', n) });
  },
  greedy: () =>
    compare('Greedy tree of the lazy graph, depth 5, weights only', SIZES, {
      'NumPy sampler': (n) => python('numpy_greedy', n, ...theory({ n, depth: 5 }).spec.levelSizes),
      ...ours({ graph: 'lazy', depth: 5 }),
    }),
  spliced: () =>
    compare('Spliced tree of the lazy graph, depth 16', [1e6], ours({ graph: 'lazy', tree: 'spliced', depth: 16 })),
  backends,
  'huge-mst': () => huge([['MST', 1e8, '']]),
  'huge-greedy': () =>
    huge([
      ['greedy, depth 5, tree written', 1e7, ' --depth 5 --tree-out /dev/null'],
      ['greedy, depth 5, weights only', 1e9, ' --depth 5'],
    ]),
});
