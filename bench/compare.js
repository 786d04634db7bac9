// The times in docs/performance.md. Needs g++, Mesa's lavapipe, and Python with NumPy and SciPy.
// Usage: node bench/compare.js [rivals] [scipy] [backends] [longer]
// With BASELINE set to the folder of another built hoptree, `rivals` and `backends` measure that too.
import { join } from 'node:path';
import { mean } from 'simple-statistics';
import { theory } from '../dist/index.js';
import { denoCommand } from '../scripts/deno/command.js';
import { pointFile } from './inputs.js';
import {
  atMost,
  count,
  flagsOf,
  here,
  hoptree,
  inTurn,
  measure,
  native,
  ONE_THREAD,
  printTable,
  python,
  rounded,
  runParts,
  solve,
} from './measure.js';
import { annealRival, maxSumRival } from './rivals.js';

const BUILDS = [here('..'), process.env.BASELINE].filter(Boolean);
const IDLE_N = 100;

const runWords = (build, flags) => [join(build, 'dist/cli.js'), 'run', ...flags.split(' '), '--json'];

/** For a build's folder and the options of `run`, the command that runs them. */
const BACKENDS = {
  CPU: (build, flags) => [process.execPath, ...runWords(build, `${flags} ${ONE_THREAD}`)],
  lavapipe: (build, flags) => denoCommand(...runWords(build, `${flags} --backend gpu`)),
  SwiftShader: (build, flags) => [process.execPath, ...runWords(build, `${flags} --backend gpu`)],
};

const mebibytes = (bytes) => rounded(Math.max(0, Math.round(bytes / 2 ** 20)));
const idlePeaks = new Map();

/** Seconds, and the memory beyond what the same program holds for a trivial problem. */
async function secondsAndMemory(command, idleCommand) {
  const key = idleCommand.join(' ');
  if (!idlePeaks.has(key)) idlePeaks.set(key, (await measure(idleCommand)).peakBytes);
  const { seconds, peakBytes } = await measure(command);
  return `${rounded(seconds)} (${mebibytes(peakBytes - idlePeaks.get(key))})`;
}

const atSize = (command, n) => secondsAndMemory(command(n), command(IDLE_N));

async function fastestOfThree(command) {
  return Math.min(...(await inTurn([1, 2, 3], async () => (await measure(command)).seconds)));
}

const RIVALS = {
  'NumPy Prim': (n) => atSize((size) => python('numpy_prim', size), n),
  'C++ Kruskal': (n) => atSize(native('kruskal'), n),
  NumPy: (n) => atSize((size) => python('numpy_greedy', size, ...theory({ n: size, depth: 5 }).spec.levelSizes), n),
  'C++ max-sum': async (n) => rounded(await fastestOfThree(maxSumRival(n, 8)(100))),
};

async function rivals() {
  const jobs = [
    ['Dense MST', { n: atMost(200, 8000), graph: 'dense' }, 'NumPy Prim'],
    ['Lazy MST', { n: 1e6, graph: 'lazy' }, 'C++ Kruskal'],
    ['Lazy MST', { n: 1e7, graph: 'lazy' }, 'C++ Kruskal'],
    ['Lazy greedy, depth 5', { n: 1e7, graph: 'lazy', depth: 5 }, 'NumPy'],
    ['Lazy `best`, depth 8', { n: 1e4, graph: 'lazy', depth: 8, tree: 'best' }, 'C++ max-sum'],
  ];
  for (const build of BUILDS) {
    const rows = await inTurn(jobs, async ([name, problem, rival]) => {
      const row = [`${name}, n = ${count(problem.n)}`, `${rival}: ${await RIVALS[rival](problem.n)}`];
      for (const command of Object.values(BACKENDS))
        row.push(
          await secondsAndMemory(command(build, `${flagsOf(problem)} --trials 3`), command(build, `--n ${IDLE_N}`)),
        );
      const host = [process.execPath, here('host.js'), join(build, 'dist/node.js'), JSON.stringify(problem)];
      return [...row, rounded((await measure(host)).seconds)];
    });
    printTable(`Beside other programs: ${build}`, ['Seconds (MiB)', 'Rival', ...Object.keys(BACKENDS), 'Host'], rows);
  }
}

async function scipy() {
  const jobs = [
    ['The whole matrix', 'scipy_dense', atMost(200, 8000)],
    ['The 10n lightest edges', 'scipy_sparse', 1e6],
  ];
  const rows = await inTurn(jobs, async ([name, method, n]) => [
    `${name}, n = ${count(n)}`,
    await atSize((size) => python(method, size), n),
  ]);
  printTable("SciPy's minimum_spanning_tree", ['SciPy is given', 'Seconds (MiB)'], rows);
}

/** The mean time of a trial, leaving out the first quarter, in which code and budgets warm up. */
async function backends() {
  const jobs = [
    ['MST', { n: 100, trials: atMost(4, 4000) }],
    ['MST', { n: 3e4, trials: 4 }],
    ['Greedy, depth 3', { n: 100, depth: 3, trials: 4000 }],
    ['Greedy, depth 3', { n: 3e4, depth: 3, trials: 4 }],
    ['Spliced, depth 12', { n: 1e4, depth: 12, tree: 'spliced', trials: 4 }],
  ];
  for (const build of BUILDS) {
    const rows = await inTurn(jobs, async ([name, problem]) => {
      const row = [`${name}, n = ${count(problem.n)}`];
      for (const command of Object.values(BACKENDS)) {
        const { trials } = await measure(command(build, flagsOf(problem)));
        row.push(rounded(1000 * mean(trials.slice(trials.length / 4).map(({ seconds }) => seconds))));
      }
      return row;
    });
    printTable(`The dense graph: ${build}`, ['Milliseconds', ...Object.keys(BACKENDS)], rows);
  }
}

/** Whole commands on one CPU thread, with their start and all their memory. */
async function longer() {
  const command = (words) => () => measure(hoptree(`${words} ${ONE_THREAD}`));
  const points = (n, flags) => () => solve(pointFile('a square', n), flags);
  const jobs = [
    ['Greedy tree, depth 5, n = 10^9', command(`run --n ${atMost(1e5, 1e9)} --depth 5`)],
    ['MST, n = 10^8', command('run --n 1e8')],
    ['`best`, depth 8, n = 10^5', command('run --n 1e5 --depth 8 --tree best')],
    ['`best`, diameter 7, n = 500, `--gap 3%`', command('run --n 500 --diameter 7 --tree best --gap 3%')],
    ['`estimate` at Δ = 4, by fresh windows', command('estimate --delta 4')],
    ['The same by the cavity method', command('estimate --delta 4 --method cavity')],
    ['`solve`, 100,000 points, diameter 20', points(1e5, '--diameter 20')],
    ['`solve`, 300 points, diameter 11', points(300, '--diameter 11')],
    ['The same by plain annealing in C++', () => measure(annealRival(pointFile('a square', 300), 'diameter', 11))],
  ];
  const rows = await inTurn(jobs, async ([name, job]) => {
    const { wholeSeconds, peakBytes } = await job();
    return [name, rounded(wholeSeconds), mebibytes(peakBytes)];
  });
  printTable('One CPU thread', ['Job', 'Seconds', 'MiB'], rows);
}

await runParts({ rivals, scipy, backends, longer });
