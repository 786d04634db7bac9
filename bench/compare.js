// hoptree beside what users would otherwise run. Needs g++, and Python with NumPy and SciPy.
// Usage: node bench/compare.js [dense] [mst] [greedy] [huge]
import { join } from 'node:path';
import { theory } from '../dist/index.js';
import { hoptree, measure, native, printTable, python, runParts, scratch } from './measure.js';

const SIZES = [1e5, 1e6, 1e7];
const mebibytes = (bytes) => (bytes / 2 ** 20).toFixed(0);

/** Memory beyond what the same program holds for a trivial problem. */
async function beyondIdle(command, n, idleN = 100) {
  const [idle, busy] = [await measure(command(idleN)), await measure(command(n))];
  return { ...busy, bytes: Math.max(0, busy.peakBytes - idle.peakBytes) };
}

function ours(options, trials = 3) {
  return {
    'hoptree, WebGPU': (n) => hoptree(`run --n ${n} ${options} --trials ${trials} --backend gpu`),
    'hoptree, CPU, 1 thread': (n) => hoptree(`run --n ${n} ${options} --trials ${trials} --backend cpu --threads 1`),
  };
}

/** Ratios are against the first method. */
async function compare(title, sizes, methods) {
  const rows = [];
  for (const n of sizes) {
    let first;
    for (const [name, command] of Object.entries(methods)) {
      const result = await beyondIdle(command, n);
      first ??= result;
      rows.push([
        n,
        name,
        result.trials[0].weight.toFixed(4),
        result.seconds.toFixed(3),
        (first.seconds / result.seconds).toFixed(2),
        mebibytes(result.bytes),
      ]);
    }
  }
  printTable(title, ['n', 'method', 'weight', 'seconds', 'speed, first = 1', 'MiB beyond idle'], rows);
}

async function huge() {
  const rows = [];
  for (const [name, n, options] of [
    ['MST, tree written', 1e7, `--tree-out ${join(scratch, 'tree.csv')}`],
    ['greedy, depth 5, tree written', 1e8, '--depth 5 --tree-out /dev/null'],
    ['greedy, depth 5, weights only', 1e9, '--depth 5'],
  ]) {
    const { seconds, bytes, peakBytes, mean, expected } = await beyondIdle(
      (size) => hoptree(`run --n ${size} ${options} --graph lazy --backend gpu`),
      n,
    );
    rows.push([
      name,
      n,
      mean.toFixed(5),
      expected?.toFixed(5) ?? '',
      seconds.toFixed(1),
      mebibytes(peakBytes),
      (bytes / n).toFixed(1),
    ]);
  }
  printTable(
    'Largest runs, on WebGPU',
    ['run', 'n', 'weight', 'exact mean', 'seconds', 'MiB in all', 'bytes a vertex'],
    rows,
  );
}

await runParts({
  dense: () =>
    compare('MST of the dense graph', [8000], {
      'SciPy, dense matrix': (n) => python('scipy_dense', n),
      'NumPy Prim': (n) => python('numpy_prim', n),
      ...ours('--graph dense'),
    }),
  mst: () =>
    compare('MST of the lazy graph', SIZES, {
      'SciPy, 10n lightest edges': (n) => python('scipy_sparse', n),
      'C++ Kruskal': native('kruskal'),
      ...ours('--graph lazy'),
    }),
  greedy: () =>
    compare('Greedy tree of the lazy graph, depth 5, weights only', SIZES, {
      'NumPy sampler': (n) => python('numpy_greedy', n, ...theory({ n, depth: 5 }).spec.levelSizes),
      ...ours('--graph lazy --depth 5'),
    }),
  huge,
});
