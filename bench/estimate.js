// Estimates beside direct trials, the time of fresh ones, and their coverage. Usage: node bench/estimate.js [PART]...
// The direct trials take minutes. Name a result file in HOPTREE_BENCH_FILE to keep them.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, sampleStandardDeviation, sum } from 'simple-statistics';
import { estimate, storedEstimate, theory } from '../dist/node.js';
import {
  atMost,
  count,
  flagsOf,
  hoptree,
  inTurn,
  measure,
  native,
  ONE_THREAD,
  percent,
  printTable,
  runParts,
  scratch,
  withError,
} from './measure.js';

const ZETA_3 = theory({ n: 2 }).mst.mean;
const file = process.env.HOPTREE_BENCH_FILE ?? join(scratch, 'direct.jsonl');

function weightsOf(problem, tree, trials) {
  const [program, ...words] = hoptree(`sweep ${flagsOf({ ...problem, tree, trials })} ${ONE_THREAD}`).slice(0, -1);
  execFileSync(program, [...words, '--out', file], { stdio: 'ignore' });
  const { spec } = theory({ ...problem, tree });
  return readFileSync(file, 'utf8')
    .trimEnd()
    .split('\n')
    .map(JSON.parse)
    .filter((record) =>
      ['n', 'terminals', 'depth', 'diameter', 'tree'].every((name) => record.spec[name] === spec[name]),
    )
    .sort((a, b) => a.trial - b.trial)
    .map(({ weight }) => weight)
    .slice(0, trials);
}

/** A spanning tree's luck is taken out by the MST of its graph. */
function direct(problem, trials) {
  const lucks = problem.terminals ? [] : weightsOf({ n: problem.n }, 'mst', trials).map((weight) => weight - ZETA_3);
  const weights = weightsOf(problem, 'best', trials).map((weight, trial) => weight - (lucks[trial] ?? 0));
  return [mean(weights), sampleStandardDeviation(weights) / Math.sqrt(trials)];
}

/** A thousand terminals leave more to luck. */
const trialsOf = ({ terminals }) => (terminals === '1%' ? 16 : atMost(2, 3));

async function compare(title, problems, estimateOf) {
  const rows = await inTurn(problems, async (problem) => {
    const [weight, error] = direct(problem, trialsOf(problem));
    const { n, ...bound } = problem;
    const found = await estimateOf(problem);
    const weights = [withError(weight, error, 4), withError(found.weight, found.stderr, 4)];
    return [count(n), `\`${flagsOf(bound)}\``, ...weights, percent(found.weight / weight - 1, 1)];
  });
  printTable(title, ['n', 'Bound', 'Trials of `best`', 'Estimate', 'Difference'], rows);
}

const atDepths = (depths, rest) => depths.map((depth) => ({ n: atMost(1000, 1e5), depth, ...rest }));
const diameters = [8, 13].map((diameter) => ({ n: 1e5, diameter }));

const stored = () => compare('Stored', [...atDepths([5, 12]), ...diameters], storedEstimate);
const fresh = () =>
  compare(
    'Fresh, on the CPU',
    [
      ...atDepths([5, 12]),
      diameters[1],
      ...atDepths([4, 6, 10], { terminals: '10%' }),
      ...atDepths([4, 8], { terminals: '1%' }),
    ],
    (problem) => estimate(problem, { backend: 'cpu' }),
  );

/** The largest move between the two sizes of stored windows. */
function sizes() {
  const curve = Array.from({ length: 451 }, (_, i) => storedEstimate({ delta: i / 20 - 2.5 }));
  const moves = curve.map(({ delta, weight, sizeEffect }) => [delta, sizeEffect.change / weight]);
  const [[delta, move]] = moves.sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
  printTable('The limit, from Δ = −2.5 to 20', ['largest size effect', 'at Δ'], [[percent(move), delta.toFixed(2)]]);
}

/** Its seconds are the processor's, on one thread. */
async function timed(problem, options) {
  const before = process.cpuUsage();
  const found = await estimate(problem, { backend: 'cpu', threads: 1, ...options });
  const { user, system } = process.cpuUsage(before);
  return { ...found, seconds: (user + system) / 1e6 };
}

/** A prediction to 0.1%, beside a fresh estimate from windows. */
async function cavity() {
  const windows = await timed({ delta: 4 });
  const rows = [['windows, --delta 4', percent(windows.stderr / windows.weight), windows.seconds.toFixed(1), '1.00']];
  for (const terminals of ['100%', '10%']) {
    for (const delta of [0, 8, null]) {
      const { weight, stderr, seconds } = await timed({ delta, terminals }, { method: 'cavity' });
      const name = `${terminals}, ${delta === null ? 'no bound' : `--delta ${delta}`}`;
      rows.push([name, percent(stderr / weight), seconds.toFixed(1), (seconds / windows.seconds).toFixed(2)]);
    }
  }
  printTable('The cavity method, one thread', ['', 'error', 'seconds', 'over windows'], rows);
}

/**
 * The same populations and sweeps in C++, which is spared the pilot runs and the stability test. With no top, a
 * problem is one window. The rival's cutoff is the one that hoptree needs for the edges of level 1.
 */
async function rival() {
  const command = native('cavity');
  const rows = [];
  for (const [problem, cutoff] of [
    [{ n: 1000, depth: 3 }, 35],
    [{ n: 1000, depth: 8 }, 14],
    [{ n: 1e4, depth: 5, terminals: '10%' }, 30],
  ]) {
    const own = await timed(problem, { method: 'cavity' });
    const { depth, rootShare, populations, members, sweeps } = own.cavity;
    const inCpp = (size) =>
      measure(command(depth, rootShare, own.spec.share, cutoff, populations, size, 16 + 6 * depth, sweeps));
    const [other, smaller] = [await inCpp(members), await inCpp(members / 4)];
    const seconds = other.seconds + smaller.seconds;
    const atOneError = (seconds / own.seconds) * (other.stderr / own.stderr) ** 2;
    rows.push([
      flagsOf(problem),
      ...[withError(own.weight - own.finiteSize, own.stderr, 4), own.seconds.toFixed(1)],
      ...[withError(other.weight, other.stderr, 4), seconds.toFixed(1), atOneError.toFixed(2)],
    ]);
  }
  printTable('Beside C++', ['', 'hoptree', 'seconds', 'C++', 'seconds', 'C++ over hoptree, for one error'], rows);
}

/** How often the 95% interval of a small table holds the estimate from all its graphs together. */
function windowCoverage() {
  const [graphs, each] = [atMost(2, 48), atMost(2, 3)];
  const words = (text, ...paths) => [...hoptree(text).slice(1, -1), ...paths];
  const cli = (text, ...paths) => execFileSync(process.execPath, words(text, ...paths), { stdio: 'pipe' });
  cli(`sweep --n 1000 --depth 3..5 --root-share 1e-3,1e-2 --effort 10 --trials ${graphs} ${ONE_THREAD} --out`, file);
  const windows = readFileSync(file, 'utf8')
    .trimEnd()
    .split('\n')
    .map(JSON.parse)
    .filter(({ spec }) => spec.rootShare);
  const from = (some) => {
    const table = join(scratch, 'table.jsonl');
    writeFileSync(table, some.map((window) => `${JSON.stringify(window)}\n`).join(''));
    return JSON.parse(cli('estimate --delta 0.5,2,2.2,3.2,3.5 --json --table', table)).results;
  };
  const truths = from(windows);
  return Array.from({ length: graphs / each }, (_, group) =>
    from(windows.filter(({ trial }) => Math.floor(trial / each) === group)).map(({ interval: [low, high] }, i) =>
      Number(low <= truths[i].weight && truths[i].weight <= high),
    ),
  ).flat();
}

/** With no bound the true weight is known, and is ζ(3). */
const cavityCoverage = () =>
  inTurn([...Array(200).keys()], async (seed) => {
    const options = { method: 'cavity', members: 1024, trials: 3, error: '10%', seed: seed + 1 };
    const [low, high] = (await timed({ terminals: '100%' }, options)).interval;
    return Number(low <= ZETA_3 && ZETA_3 <= high);
  });

async function coverage() {
  const row = (name, held) => [name, held.length, sum(held)];
  const rows = [row('Windows', windowCoverage()), row('Cavity', await cavityCoverage())];
  printTable('95% intervals from three graphs or populations', ['Method', 'Intervals', 'Held'], rows);
}

await runParts({ stored, fresh, sizes, cavity, rival, coverage });
