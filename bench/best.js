// The optimiser: quality, proved gap and time. Usage: node bench/best.js [depths] [diameters] [effort] [highs] [large] [known]
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { graphEdges } from '../dist/index.js';
import { dataPath, dataRows, noSharedData } from '../test/support/shared-data.js';
import { hoptree, measure, native, printTable, runParts, scratch } from './measure.js';

const N = 1e4;
const NATIVE_DEGREE = 16;
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const percent = (share) => `${(100 * share).toFixed(2)}%`;
const gap = ({ weight, lowerBound }) => 1 - lowerBound / weight;
const best = async (options) => {
  const result = await measure(hoptree(`run --tree best ${options}`));
  return { ...result.trials[0], peakBytes: result.peakBytes };
};

async function fastestOfThree(run) {
  return [await run(), await run(), await run()].reduce((fastest, result) =>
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
      trials.push(await best(`--n ${n} --${bound} ${value} --seed ${seed} --backend gpu`));
    const meanOf = (field) => mean(trials.map((trial) => trial[field]));
    rows.push([
      value,
      meanOf('weight').toFixed(4),
      meanOf('lowerBound').toFixed(4),
      percent(Math.max(...trials.map(gap))),
      meanOf('seconds').toFixed(1),
    ]);
  }
  printTable(
    `n = ${n}, default effort, seeds 1 to 5, on WebGPU`,
    [bound, 'weight', 'lower bound', 'largest gap', 'seconds'],
    rows,
  );
}

const depths = () => overSeeds(N, 'depth', [3, 4, 6, 8, 12]);
const diameters = () => overSeeds(2000, 'diameter', [6, 7, 12, 16]);

async function effort() {
  const [rootEdges] = graphEdges({ n: N });
  const file = writeEdges('light.txt', [...graphEdges({ n: N, below: NATIVE_DEGREE / N }), rootEdges]);
  const rival = native('max-sum');
  const rows = [];
  for (const sweeps of [25, 50, 100, 200]) {
    const ours = await fastestOfThree(() => best(`--n ${N} --depth 8 --effort ${sweeps} --backend gpu`));
    const theirs = await fastestOfThree(() => measure(rival(file, N, 8, sweeps)));
    rows.push([
      sweeps,
      ours.weight.toFixed(4),
      ours.lowerBound.toFixed(4),
      ours.seconds.toFixed(2),
      theirs.weight.toFixed(4),
      theirs.seconds.toFixed(2),
      (ours.seconds / theirs.seconds).toFixed(1),
    ]);
  }
  printTable(
    'n = 10,000, depth 8, seed 1',
    ['sweeps', 'weight', 'lower bound', 'WebGPU, s', 'C++ weight', 'C++, s', 'ratio'],
    rows,
  );
}

async function highs() {
  const rows = [];
  for (const n of [100, 200, 400, 800]) {
    const file = writeEdges('whole.txt', [...graphEdges({ n })]);
    const solve = (flags) => measure(hoptree(`solve ${file} --depth 3 --backend cpu${flags}`));
    const [exact, ...heuristics] = [
      await solve(' --exact --time-limit 60'),
      await solve(' --effort 10'),
      await solve(''),
    ];
    rows.push([
      n,
      exact.optimal,
      exact.seconds.toFixed(1),
      ...heuristics.flatMap(({ weight, seconds }) => [percent(weight / exact.weight - 1), seconds.toFixed(2)]),
    ]);
  }
  printTable(
    'Complete graphs, depth 3, on the CPU',
    ['n', 'proved', 'with HiGHS, s', 'effort 10, excess', 's', 'effort 100, excess', 's'],
    rows,
  );
}

async function large() {
  const idle = await best('--n 100 --depth 8 --backend gpu');
  const rows = [];
  for (const n of [1e4, 1e5]) {
    const trial = await best(`--n ${n} --depth 8 --graph lazy --backend gpu`);
    rows.push([
      n,
      trial.weight.toFixed(4),
      percent(gap(trial)),
      trial.seconds.toFixed(1),
      ((trial.peakBytes - idle.peakBytes) / 2 ** 20).toFixed(0),
    ]);
  }
  printTable('Lazy graph, depth 8, on WebGPU', ['n', 'weight', 'gap', 'seconds', 'MiB beyond idle'], rows);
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

await runParts({ depths, diameters, effort, highs, large, known });
