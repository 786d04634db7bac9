// The optimiser's weights and proved gaps, for docs/best.md. Usage: node bench/best.js [PART]...
// The parts are named at the end. Weights and bounds are the same on every backend, so most parts use the CPU.
import { mean } from 'simple-statistics';
import { createSimulator, run } from '../dist/node.js';
import { fractionalWeight } from '../test/support/fractional.js';
import { dataPath, dataRows, noSharedData } from '../test/support/shared-data.js';
import { atMost, count, hoptree, inTurn, measure, ONE_THREAD, percent, printTable, runParts } from './measure.js';
import { startPageClock } from './processes.js';
import { maxSumRival } from './rivals.js';

const N = atMost(200, 1e4);
const SEEDS = [1, 2, 3, 4, 5];
const WARM_TRIALS = 3;
const gap = ({ weight, lowerBound }) => 1 - lowerBound / weight;
const centreGap = ({ weight, centreBound }) => 1 - centreBound / weight;
const best = async (options) => (await measure(hoptree(`run --tree best ${options} ${ONE_THREAD}`))).trials[0];

async function fastestOfThree(once) {
  return [await once(), await once(), await once()].reduce((fastest, result) =>
    result.seconds < fastest.seconds ? result : fastest,
  );
}

async function overSeeds(bound, problems) {
  const gaps = bound === 'Diameter' ? { 'Largest gap': gap, 'To `centreBound`': centreGap } : { 'Largest gap': gap };
  const rows = await inTurn(problems, async ([n, value, seeds = SEEDS]) => {
    const trials = await inTurn(seeds, (seed) => best(`--n ${n} --${bound.toLowerCase()} ${value} --seed ${seed}`));
    const means = ['weight', 'lowerBound'].map((field) => mean(trials.map((trial) => trial[field])).toFixed(3));
    const largest = Object.values(gaps).map((gapOf) => percent(Math.max(...trials.map(gapOf)), 1));
    return [count(n), value, ...means, ...largest];
  });
  printTable('At the default effort', ['n', bound, 'Weight', 'Lower bound', ...Object.keys(gaps)], rows);
}

const atSize = (n, bounds, seeds) => bounds.map((bound) => [n, bound, seeds]);
const depths = () => overSeeds('Depth', [...atSize(N, [3, 4, 6, 8, 12]), ...atSize(1e5, [4, 8], [1])]);
const diameters = () => overSeeds('Diameter', atSize(atMost(40, 2000), [6, 7, 12, 16]));
const million = () => overSeeds('Depth', atSize(1e6, [8], [1]));

/** How much of a shallow tree's gap no prices could close. */
async function slack() {
  const range = (shares) => `${(100 * Math.min(...shares)).toFixed(1)} to ${percent(Math.max(...shares), 1)}`;
  const rows = await inTurn([3, 4], async (depth) => {
    const least = await inTurn(SEEDS, async (seed) => {
      const problem = { n: N, seed, graph: 'dense' };
      const options = { backend: 'cpu', threads: 1, keepTree: true };
      const { trials, tree } = await run({ ...problem, depth, tree: 'best' }, options);
      return [gap(trials[0]), 1 - fractionalWeight(problem, tree) / trials[0].weight];
    });
    return [depth, ...[0, 1].map((column) => range(least.map((each) => each[column])))];
  });
  printTable('n = 10^4, seeds 1 to 5', ['Depth', 'Proved gap', 'The least that any prices could prove'], rows);
}

function rivalAtDepth8() {
  const command = maxSumRival(N, 8);
  return (sweeps) => fastestOfThree(() => measure(command(sweeps)));
}

async function effort() {
  const rows = await inTurn([10, 25, 50, 100, 200], async (value) => {
    const { weight, lowerBound } = await best(`--n ${N} --depth 8 --effort ${value}`);
    return [value, weight.toFixed(4), lowerBound.toFixed(4)];
  });
  const columns = rows[0].map((_, i) => rows.map((row) => row[i]));
  const [head, ...lines] = ['Effort', 'Weight', 'Lower bound'].map((name, i) => [name, ...columns[i]]);
  printTable('n = 10^4, depth 8, seed 1', head, lines);
}

/**
 * Whole trials and the host's share, after one trial to warm up. The browser is still compiling JavaScript in the next
 * few. The rival suffers most from a machine's other tenants, so it is run throughout, and its best time counts.
 */
async function speed() {
  const timeRival = rivalAtDepth8();
  const rivals = [];
  const rows = [];
  for (const backend of ['cpu', 'gpu']) {
    const simulator = await createSimulator({ backend, threads: 1 });
    const problem = { n: N, depth: 8, tree: 'best', graph: 'lazy' };
    await simulator.run(problem);
    for (const firstTrial of backend === 'gpu' ? [1, 1 + WARM_TRIALS] : [1]) {
      const pageSeconds = startPageClock();
      const { trials } = await simulator.run({ ...problem, firstTrial, trials: WARM_TRIALS });
      const host = pageSeconds() / WARM_TRIALS;
      const whole = mean(trials.map((trial) => trial.seconds));
      if (firstTrial === 1) rows.push([`whole trial, ${simulator.device.adapter}`, whole]);
      if (backend === 'gpu')
        rows.push([`its host time, trials ${firstTrial + 1} to ${firstTrial + WARM_TRIALS}`, host]);
      rivals.push((await timeRival(100)).seconds);
    }
    await simulator.close();
  }
  const rival = Math.min(...rivals);
  printTable(
    'n = 10,000, depth 8, lazy graph',
    ['', 'seconds', 'over C++'],
    [['C++ max-sum, 100 sweeps', rival], ...rows].map(([name, seconds]) => [
      name,
      seconds.toFixed(2),
      (seconds / rival).toFixed(2),
    ]),
  );
}

async function gaps() {
  const rows = [];
  for (const problem of ['--n 2000 --diameter 6', '--n 500 --diameter 7']) {
    const [usual, asked] = [await best(problem), await best(`${problem} --gap 3%`)];
    const columns = [usual, asked].flatMap((trial) => [percent(gap(trial)), trial.seconds.toFixed(1)]);
    rows.push([problem, ...columns, (asked.seconds / usual.seconds).toFixed(0)]);
  }
  printTable('Seed 1, on one CPU thread', ['', 'usual gap', 'seconds', 'with --gap 3%', 'seconds', 'ratio'], rows);
}

async function dispatches() {
  const { sharing, device } = await measure(hoptree('bench --only best --backend gpu'));
  const rows = sharing.map((row) => [
    row.trials,
    ...[row.dispatches, row.readbacks].map((count) => (count / row.trials).toFixed(0)),
  ]);
  printTable(
    `For each trial at n = 2,000 and depth 6, on ${device.adapter}`,
    ['trials', 'dispatches', 'readbacks'],
    rows,
  );
}

async function known() {
  if (noSharedData) throw new Error('the known optima are read from ../shared/data, which is missing');
  const flags = {
    depth: (depth) => ` --depth ${depth} --root 1`,
    diameter: (diameter) => ` --diameter ${diameter}`,
    steinlib: () => '',
  };
  const rows = [];
  for (const [set, flagsOf] of Object.entries(flags)) {
    const excesses = [];
    for (const [file, ...values] of dataRows(`${set}/optima.txt`)) {
      const { weight } = await measure([
        ...hoptree(`solve --backend cpu${flagsOf(values[0])}`),
        dataPath(`${set}/${file}`),
      ]);
      excesses.push(weight / values.at(-1) - 1);
    }
    rows.push([
      set,
      excesses.length,
      excesses.filter((excess) => excess === 0).length,
      percent(mean(excesses)),
      percent(Math.max(...excesses)),
    ]);
  }
  printTable('Instances with known optima', ['set', 'instances', 'optimum found', 'mean excess', 'largest'], rows);
}

await runParts({ depths, diameters, slack, effort, speed, gaps, dispatches, million, known });
