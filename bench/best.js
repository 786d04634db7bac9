// The optimiser: quality, proved gap and time. Usage: node bench/best.js [PART]...
// The parts are named at the end. Weights and bounds are the same on every backend, so most parts use the CPU.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSimulator, graphEdges, run } from '../dist/node.js';
import { fractionalWeight } from '../test/support/fractional.js';
import { dataPath, dataRows, noSharedData } from '../test/support/shared-data.js';
import { hoptree, measure, native, percent, printTable, runParts, scratch } from './measure.js';
import { startPageClock } from './processes.js';

const N = 1e4;
const NATIVE_DEGREE = 16;
const WARM_TRIALS = 3;
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const gap = ({ weight, lowerBound }) => 1 - lowerBound / weight;
const centreGap = ({ weight, centreBound }) => 1 - centreBound / weight;
const best = async (options) => {
  const result = await measure(hoptree(`run --tree best ${options}`));
  return { ...result.trials[0], peakBytes: result.peakBytes };
};

async function fastestOfThree(once) {
  return [await once(), await once(), await once()].reduce((fastest, result) =>
    result.seconds < fastest.seconds ? result : fastest,
  );
}

function writeEdges(name, chunks) {
  writeFileSync(
    join(scratch, name),
    chunks.flatMap(({ u, v, weight }) => weight.map((w, i) => `${u[i]} ${v[i]} ${w}\n`)).join(''),
  );
  return join(scratch, name);
}

async function overSeeds(n, bound, values) {
  const rows = [];
  for (const value of values) {
    const trials = [];
    for (let seed = 1; seed <= 5; seed++)
      trials.push(await best(`--n ${n} --${bound} ${value} --seed ${seed} --backend cpu`));
    const meanOf = (field) => mean(trials.map((trial) => trial[field]));
    rows.push([
      value,
      meanOf('weight').toFixed(4),
      meanOf('lowerBound').toFixed(4),
      percent(Math.max(...trials.map(gap))),
      ...(bound === 'diameter' ? [percent(Math.max(...trials.map(centreGap)))] : []),
      meanOf('seconds').toFixed(1),
    ]);
  }
  printTable(
    `n = ${n}, default effort, seeds 1 to 5, on one CPU thread`,
    [bound, 'weight', 'lower bound', 'largest gap', ...(bound === 'diameter' ? ['at its centre'] : []), 'seconds'],
    rows,
  );
}

const depths = () => overSeeds(N, 'depth', [3, 4, 6, 8, 12]);
const diameters = () => overSeeds(2000, 'diameter', [6, 7, 12, 16]);

/** How much of a shallow tree's gap no prices could close. */
async function slack() {
  const rows = [];
  const problems = [3, 4].flatMap((depth) => [1, 2, 3, 4, 5].map((seed) => ({ n: N, depth, seed, graph: 'dense' })));
  for (const { depth, ...problem } of [...problems, { n: 1e5, depth: 4, seed: 1, graph: 'lazy' }]) {
    const { trials, tree } = await run({ ...problem, depth, tree: 'best' }, { backend: 'cpu', keepTree: true });
    const [{ weight, lowerBound }] = trials;
    const fractional = fractionalWeight(problem, tree);
    const weights = [weight, fractional, lowerBound].map((each) => each.toFixed(4));
    rows.push([problem.n, depth, problem.seed, ...weights, percent(gap(trials[0])), percent(1 - fractional / weight)]);
  }
  const head = ['n', 'depth', 'seed', 'tree', 'fractional', 'lower bound', 'gap', 'least gap in the model'];
  printTable('Feasible points of the layered model', head, rows);
}

function rivalAtDepth8() {
  const [rootEdges] = graphEdges({ n: N });
  const file = writeEdges('light.txt', [...graphEdges({ n: N, below: NATIVE_DEGREE / N }), rootEdges]);
  const rival = native('max-sum');
  return (sweeps) => fastestOfThree(() => measure(rival(file, N, 8, sweeps)));
}

async function effort() {
  const rival = rivalAtDepth8();
  const rows = [];
  for (const value of [25, 50, 100, 200]) {
    const ours = await best(`--n ${N} --depth 8 --effort ${value} --backend cpu`);
    const theirs = await rival(value);
    rows.push([
      value,
      ours.weight.toFixed(4),
      ours.lowerBound.toFixed(4),
      ours.seconds.toFixed(2),
      theirs.weight.toFixed(4),
      theirs.seconds.toFixed(2),
      (ours.seconds / theirs.seconds).toFixed(1),
    ]);
  }
  printTable(
    'n = 10,000, depth 8, seed 1, dense graph, one trial from a cold start',
    ['effort', 'weight', 'lower bound', 'CPU, s', 'C++ weight', 'C++, s', 'ratio'],
    rows,
  );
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
    const [usual, asked] = [
      await best(`${problem} --backend cpu --threads 1`),
      await best(`${problem} --gap 3% --backend cpu --threads 1`),
    ];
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

async function withMemory(problems) {
  const idle = await best('--n 10 --depth 2 --backend cpu');
  const rows = [];
  for (const problem of problems) {
    const { spec, trials, peakBytes } = await measure(hoptree(`run --tree best ${problem} --graph lazy --backend cpu`));
    const [trial] = trials;
    const bytes = ((peakBytes - idle.peakBytes) / spec.n).toFixed(0);
    rows.push([problem, trial.weight.toFixed(4), percent(gap(trial)), trial.seconds.toFixed(1), bytes]);
  }
  printTable('Lazy graph, seed 1, on one CPU thread', ['', 'weight', 'gap', 'seconds', 'bytes a vertex'], rows);
}

const large = () => withMemory([4, 6, 8].map((depth) => `--n 1e5 --depth ${depth}`));
const million = () => withMemory(['--n 1e6 --depth 8']);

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

await runParts({ depths, diameters, slack, effort, speed, gaps, dispatches, large, million, known });
