// The tables of docs/trees.md. Usage: node bench/spliced.js [excess] [crossover] [steiner]
import { createSimulator, theory } from '../dist/node.js';
import { hoptree, measure, printTable, runParts } from './measure.js';

const SPLICE_DEPTH = 6;

function meanAndError(values) {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  return `${mean.toFixed(4)} ± ${Math.sqrt(variance / values.length).toFixed(4)}`;
}

// Weights are the same on every device, so they come from the CPU.
const simulator = await createSimulator({ backend: 'cpu' });

async function excess() {
  const graphs = { n: 20_000, trials: 6 };
  const mst = await simulator.run(graphs);
  const rows = [];
  for (const slice of [2, 4, 8, 16, 32, 64]) {
    const problem = { ...graphs, tree: 'spliced', depth: slice + SPLICE_DEPTH, slice };
    const { split } = theory({ ...problem, graph: 'lazy' }).spec;
    const runs = [await simulator.run(problem), await simulator.run({ ...problem, split })];
    const excesses = runs.map(({ trials }) =>
      meanAndError(trials.map((trial, i) => trial.weight - mst.trials[i].weight)),
    );
    rows.push([
      slice,
      (graphs.n / runs[0].trials[0].pieces).toFixed(1),
      excesses[0],
      split,
      excesses[1],
      (1 / Math.sqrt(slice)).toFixed(3),
    ]);
  }
  printTable(
    `Excess over the MST of the same graph, n = 20,000, depth Δ + ${SPLICE_DEPTH}`,
    ['Δ', 'piece size', 'no split', 'ε', 'split', '1/√Δ'],
    rows,
  );
}

async function crossover() {
  for (const [n, depths] of [
    [1e4, [6, 8, 9, 10, 12, 16]],
    [1e6, [12, 20, 26, 27, 40, 80]],
  ]) {
    const rows = [];
    for (const depth of depths) {
      const { spec, trials } = await simulator.run({ n, depth, tree: 'spliced', trials: n > 1e5 ? 4 : 20 });
      rows.push([
        depth,
        spec.slice,
        spec.split ?? 'none',
        meanAndError(trials.map((trial) => trial.weight)),
        theory({ n, depth }).expected.toFixed(4),
      ]);
    }
    printTable(`Spliced against greedy, n = ${n}`, ['depth', 'Δ', 'ε', 'spliced', 'greedy, exact mean'], rows);
  }
}

async function steiner() {
  const n = 1e5;
  const rows = [];
  for (const share of [0.001, 0.01, 0.1, 0.5, 0.9]) {
    const { mean, seconds, peakBytes } = await measure(hoptree(`run --n ${n} --terminals ${share * n} --backend cpu`));
    rows.push([
      share,
      mean.toPrecision(5),
      share < 1 ? (mean / ((share - 1 / n) * Math.log(1 / share))).toFixed(3) : '',
      seconds.toFixed(1),
      (peakBytes / 2 ** 20).toFixed(0),
    ]);
  }
  printTable(
    'Steiner heuristic, n = 10^5, on one CPU thread',
    ['m/n', 'weight', 'over (m−1)/n · ln(n/m)', 'seconds', 'MiB'],
    rows,
  );
}

await runParts({ excess, crossover, steiner }).finally(() => simulator.close());
