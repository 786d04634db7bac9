// The tables of docs/trees.md. Usage: node bench/spliced.js [excess] [crossover] [steiner]
import { mean, sampleStandardDeviation } from 'simple-statistics';
import { createSimulator, theory } from '../dist/node.js';
import { atMost, count, inTurn, printTable, runParts, some, withError } from './measure.js';

const SPLICE_DEPTH = 6;

const meanAndError = (values) => withError(mean(values), sampleStandardDeviation(values) / Math.sqrt(values.length), 3);

// Weights are the same on every device, so they come from the CPU.
const simulator = await createSimulator({ backend: 'cpu', threads: 1 });

async function excess() {
  const graphs = { n: atMost(500, 20_000), trials: 6 };
  const mst = await simulator.run(graphs);
  const rows = [];
  for (const slice of some([2, 4, 8, 16, 32])) {
    const problem = { ...graphs, tree: 'spliced', depth: slice + SPLICE_DEPTH, slice };
    const { split } = theory({ ...problem, graph: 'lazy' }).spec;
    const runs = [await simulator.run(problem), await simulator.run({ ...problem, split })];
    const excesses = runs.map(({ trials }) =>
      meanAndError(trials.map((trial, i) => trial.weight - mst.trials[i].weight)),
    );
    rows.push([slice, (graphs.n / runs[0].trials[0].pieces).toFixed(1), ...excesses, split.toFixed(2)]);
  }
  printTable(
    `Excess over the MST of the same graph, n = 20,000, depth s + ${SPLICE_DEPTH}`,
    ['s', 'Vertices in a piece', 'Excess with no split', 'Excess with the split', 'ε'],
    rows,
  );
}

async function crossover() {
  const rows = [];
  for (const [n, depths] of some([
    [atMost(500, 1e4), [9, 10]],
    [1e6, [26, 27]],
  ])) {
    for (const depth of depths) {
      const { trials } = await simulator.run({ n, depth, tree: 'spliced', trials: n > 1e5 ? 4 : 20 });
      const weights = trials.map((trial) => trial.weight);
      rows.push([count(n), depth, meanAndError(weights), theory({ n, depth }).expected.toFixed(3)]);
    }
  }
  printTable('Spliced against greedy', ['n', 'Depth', 'Spliced', 'Greedy, exact mean'], rows);
}

async function steiner() {
  const n = atMost(5000, 1e5);
  const rows = await inTurn([0.001, 0.01, 0.1, 0.5, 0.9], async (share) => {
    const { mean: weight } = await simulator.run({ n, terminals: share * n });
    return [share, weight.toPrecision(3), (weight / ((share - 1 / n) * Math.log(1 / share))).toFixed(2)];
  });
  printTable('Steiner heuristic, n = 10^5, seed 1', ['m/n', 'Weight', 'Over (m − 1)/n · ln(n/m)'], rows);
}

await runParts({ excess, crossover, steiner }).finally(() => simulator.close());
