// Makes the tables and figures of docs/open-problems.md, and the stored curve of the cavity method.
// Usage: node bench/open-problems.js FOLDER [PART]... The results stay in FOLDER, so it resumes.
import { execFileSync } from 'node:child_process';
import { appendFileSync, copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, sum } from 'simple-statistics';
import { estimate, storedEstimate, theory } from '../dist/node.js';
import { drawFigure, figurePath } from './figure.js';
import {
  atMost,
  count,
  fixed,
  hoptree,
  inTurn,
  ONE_THREAD,
  operands,
  output,
  percent,
  printTable,
  QUICK,
  runParts,
  scratch,
  some,
  withError,
} from './measure.js';

const [named, ...asked] = operands;
if (!named) throw new Error('name a folder for the results');
const folder = QUICK ? scratch : named;
mkdirSync(folder, { recursive: true });

const ZETA_3 = theory({ n: 2 }).mst.mean;
const ROUGHLY = { members: 1024, trials: 2, error: '10%' };
const LAWS = { uniform: 0, exp: -1, pareto: -2 };
const spaced = (first, last) => Array.from({ length: 101 }, (_, i) => first + ((last - first) * i) / 100);

function command(words, ...paths) {
  const [program, ...rest] = hoptree(words).slice(0, -1);
  return execFileSync(program, [...rest, ...paths], { stdio: ['ignore', 'pipe', 'inherit'] });
}

/** Runs the grids, and returns what `report` says of them. */
function sweep(name, grids, flags = '') {
  const file = join(folder, `${name}.jsonl`);
  const quickly = QUICK ? ' --n 100 --trials 2 --effort 1' : '';
  for (const grid of some(grids)) command(`sweep ${grid}${quickly} ${ONE_THREAD} --out`, file);
  return JSON.parse(command(`report --json ${flags}`.trim(), file));
}

async function predict(problem) {
  const [file, key] = [join(folder, 'predictions.jsonl'), JSON.stringify(problem)];
  const kept = existsSync(file) ? readFileSync(file, 'utf8').trimEnd().split('\n').map(JSON.parse) : [];
  const found = kept.find((line) => line.key === key);
  if (found) return found.estimate;
  const fresh = await estimate(problem, { backend: 'cpu', method: 'cavity', ...(QUICK && ROUGHLY) });
  appendFileSync(file, `${JSON.stringify({ key, estimate: fresh })}\n`);
  return fresh;
}

const DELTAS = [-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 32];
const limit = () => inTurn(QUICK ? [4] : DELTAS, (delta) => predict({ delta }));

/** With as many places as show its error. */
const toItsError = (value, error) => withError(value, error, Math.max(1, Math.ceil(-Math.log10(error / 2))));

/** What the page says beside its tables. */
function printChecks(predictions) {
  const stable = predictions.filter(({ cavity }) => cavity.stable).length;
  const [{ weight, sizeEffect }] = predictions;
  console.log(`\n${stable} of ${predictions.length} predictions pass the stability test.`);
  console.log(`The size effect of the first is ${percent(sizeEffect.change / weight)}.`);
}

/** A sixth difference in half steps keeps what has period 1, and drops a smooth curve. */
function ripple(first, last) {
  const swingAt = (delta) =>
    sum(
      [1, -6, 15, -20, 15, -6, 1].map(
        (factor, i) => factor * Math.log(storedEstimate({ delta: delta + (i - 3) / 2 }).weight),
      ),
    ) / 64;
  const deltas = Array.from({ length: 20 * (last - first) }, (_, i) => first + i / 20);
  return Math.hypot(
    ...[Math.cos, Math.sin].map((wave) => 2 * mean(deltas.map((at) => swingAt(at) * wave(2 * Math.PI * at)))),
  );
}

async function curve() {
  const points = await limit();
  const stored = points.map(({ delta, weight, stderr }) => [
    delta,
    Number(weight.toPrecision(7)),
    Number(stderr.toPrecision(2)),
  ]);
  writeFileSync(output('../src/estimate/stored-limit.json'), `${JSON.stringify(stored).replaceAll('],', '],\n')}\n`);
  const exponentAt = (point) => {
    const half = points.find(({ delta }) => delta > 0 && delta === point.delta / 2);
    if (!half) return '';
    return Math.log2((half.weight - ZETA_3) / (point.weight - ZETA_3)).toFixed(2);
  };
  const windows = DELTAS.filter((delta) => delta <= 20).map((delta) => storedEstimate({ delta }));
  const weightOf = (found) => (found ? toItsError(found.weight, found.stderr) : '');
  printTable(
    'The limit',
    ['Δ', 'Predicted', 'Exponent', 'Measured'],
    points.map((point) => [
      fixed(point.delta, Number.isInteger(point.delta) ? 0 : 1),
      weightOf(point),
      exponentAt(point),
      weightOf(windows.find(({ delta }) => delta === point.delta)),
    ]),
  );
  printChecks(points);
  const ripples = some([0, 4, 8, 12]).map((first) => ripple(first, first + 4));
  console.log(`From Δ = 0 to 16, the windows' largest term of period 1 is ${percent(Math.max(...ripples), 3)}.`);
  const excess = (estimates) =>
    estimates
      .filter(({ delta }) => delta >= 1)
      .map(({ delta, weight, interval }) => ({
        x: delta,
        y: weight - ZETA_3,
        interval: interval.map((end) => end - ZETA_3),
      }));
  drawFigure(
    'decay',
    { label: 'Δ = depth − log₂(ln n)', log: true, ticks: [1, 2, 4, 8, 16, 32] },
    { label: 'weight − ζ(3)', log: true, domain: [0.001, 2], ticks: [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1] },
    [
      { label: 'cavity prediction', points: excess(points), line: true, colour: 0 },
      { label: 'stored windows', points: excess(windows), hollow: true, colour: 1 },
    ],
  );
  command('estimate --figures', scratch);
  copyFileSync(join(scratch, 'estimate-threshold.svg'), figurePath('threshold'));
}

async function collapse() {
  const trees = '--tree best,mst --graph lazy';
  const { pairs } = sweep(
    'collapse',
    [
      `--n 100 --depth ${QUICK ? 3 : '2..8,10,12'} ${trees} --trials 16`,
      `--n 1000 --depth 2..8,10,12 ${trees} --trials 4`,
      `--n 10000 --depth 3..6,8,12 ${trees} --trials 3`,
    ],
    '--against mst',
  );
  // Each graph's MST, whose mean is about (1 + 1/n) ζ(3), takes out its luck.
  const points = pairs.map(({ spec: { n, depth }, difference: { value, stderr, interval } }) => {
    const at = (difference) => difference + (1 + 1 / n) * ZETA_3;
    return { n, depth, x: depth - Math.log2(Math.log(n)), y: at(value), stderr, interval: interval.map(at) };
  });
  // ln n doubles from 100 to 10,000, so the two sizes share their values of Δ.
  const rows = points
    .filter(({ n }) => n === 100)
    .map((small) => [small, points.find(({ n, depth }) => n === 1e4 && depth === small.depth + 1)])
    .filter(([, large]) => large);
  printTable(
    'Direct trials',
    ['Δ', 'n = 100', 'n = 10,000', 'Below the limit by'],
    rows.map((pair) => [
      fixed(pair[0].x, 1),
      ...pair.map(({ y, stderr }) => toItsError(y, stderr)),
      pair.map(({ x, y }) => percent(1 - y / storedEstimate({ delta: x }).weight, 0)).join(' and '),
    ]),
  );
  const predicted = (await limit()).map(({ delta, weight }) => ({ x: delta, y: weight }));
  drawFigure(
    'collapse',
    { label: 'Δ = depth − log₂(ln n)', domain: [-1.5, 10], ticks: [0, 2, 4, 6, 8, 10] },
    { label: 'weight', log: true, domain: [1.1, 20], ticks: [1.2, 1.5, 2, 3, 5, 10, 20] },
    [
      { label: 'cavity prediction, n → ∞', points: predicted, line: true, dots: false },
      ...[100, 1000, 1e4].map((n, colour) => ({
        label: `trials, n = ${n}`,
        points: points.filter((point) => point.n === n),
        colour,
      })),
    ],
  );
}

/** The intercept of the weighted least-squares line in n^(−1/3), with its standard error. */
function extrapolated(points) {
  const total = (term) => sum(points.map(({ x, y, stderr }) => term(x ** (-1 / 3), y) / stderr ** 2));
  const [one, u, uu, v, uv] = [() => 1, (a) => a, (a) => a * a, (_, b) => b, (a, b) => a * b].map(total);
  const determinant = one * uu - u * u;
  return { intercept: (uu * v - u * uv) / determinant, stderr: Math.sqrt(uu / determinant) };
}

async function depthTwo() {
  const laws = Object.keys(LAWS);
  const grids = [
    [100, 100],
    [1000, 40],
  ].map(([n, trials]) => `--n ${n} --depth 2 --tree best,greedy --weights ${laws} --seed ${n} --trials ${trials}`);
  const { cells, pairs } = sweep('depth-two', grids, '--against greedy');
  const cellOf = (wanted) =>
    cells.find(({ spec }) => Object.entries(wanted).every(([name, value]) => spec[name] === value));
  const constant = (n, weight) => 1.5 * Math.cbrt(n) - weight;
  const series = await inTurn(laws, async (weights) => {
    const predicted = await inTurn([1000, 1e4, 1e5], async (n) => {
      const found = await predict({ n, depth: 2, weights });
      const { weight, stderr, interval } = found;
      return { found, x: n, y: constant(n, weight), stderr, interval: interval.map((end) => constant(n, end)) };
    });
    // The greedy tree of the same graph has nearly the same luck, and under exp weights a known mean.
    const measured = pairs
      .filter(({ spec }) => spec.weights === weights)
      .map(({ spec: { n }, difference: { value, stderr, interval } }) => {
        const [exp, greedy, best] = [
          { weights: 'exp', tree: 'greedy' },
          { weights, tree: 'greedy' },
          { weights, tree: 'best' },
        ].map((each) => cellOf({ n, ...each }));
        const at = (difference) => constant(n, greedy.mean - exp.mean + exp.expected + difference);
        return {
          x: n,
          y: at(value),
          stderr,
          interval: interval.map(at),
          bound: at(value) + best.mean - best.lowerBound,
        };
      });
    return { weights, predicted, measured, fit: extrapolated(predicted) };
  });
  const rowsOf = (kind, field, text, digits) =>
    series[0][field].map(({ x }, i) => {
      const points = series.map((each) => each[field][i]);
      return [count(x), kind, ...points.map(text), Math.max(...points.map(({ stderr }) => stderr)).toFixed(digits)];
    });
  const fits = series.map(({ fit }) => fit);
  printTable(
    'c = 1.5 n^(1/3) − weight',
    ['n', 'Kind', ...laws.map((law) => `\`${law}\``), '±'],
    [
      ...rowsOf('Measured', 'measured', ({ y, bound }) => `${y.toFixed(2)} to ${bound.toFixed(2)}`, 2),
      ...rowsOf('Predicted', 'predicted', ({ y }) => y.toFixed(3), 3),
      [
        '∞',
        'Predicted',
        ...fits.map(({ intercept }) => intercept.toFixed(3)),
        Math.max(...fits.map(({ stderr }) => stderr)).toFixed(3),
      ],
      ['∞', 'Conjectured', ...laws.map((law) => (2 + LAWS[law] / 6).toFixed(3)), ''],
    ],
  );
  printChecks(series.flatMap(({ predicted }) => predicted.map(({ found }) => found)));
  drawFigure(
    'depth-two',
    { label: 'n', log: true, domain: [100, 1e6], ticks: [100, 1000, 1e4, 1e5, 1e6] },
    { label: 'c = 1.5 n^(1/3) − weight', domain: [0.9, 2.4], ticks: [1, 1.25, 1.5, 1.75, 2, 2.25] },
    series.flatMap(({ weights, predicted, measured }, colour) => [
      { label: `${weights}: trials`, points: measured, hollow: true, colour },
      { label: `${weights}: cavity`, points: predicted, line: true, colour },
      {
        label: `${weights}: conjecture`,
        points: [100, 1e6].map((x) => ({ x, y: 2 + LAWS[weights] / 6 })),
        line: true,
        dashed: true,
        dots: false,
        colour,
      },
    ]),
  );
}

async function steiner() {
  const n = atMost(100, 20_000);
  const trees = '--tree best --graph lazy --effort 10 --trials 6';
  const shares = QUICK ? '40%' : '1%,3%,10%,20%,40%,70%';
  const { cells } = sweep('steiner', [`--n ${n} --terminals ${shares} --depth ${n} ${trees}`]);
  const predicted = await inTurn(QUICK ? [40] : [1, 2, 3, 5, 10, 20, 30, 40, 55, 70, 85, 100], (share) =>
    predict({ terminals: `${share}%` }),
  );
  printTable(
    'The Steiner tree with no bound',
    ['α', 'Predicted', 'Measured'],
    predicted.map(({ spec: { share }, weight, stderr }) => {
      const cell = cells.find(({ spec }) => spec.terminals === Math.round(share * n));
      const direct = cell ? `${cell.lowerBound.toFixed(4)} to ${withError(cell.mean, cell.stderr, 4)}` : '';
      return [share, toItsError(weight, stderr), direct];
    }),
  );
  printChecks(predicted);
  const perTerminal = (x, weight, interval) => ({ x, y: weight / x, interval: interval.map((end) => end / x) });
  const measured = cells.map(({ spec: { terminals }, mean: weight, interval, lowerBound }) => {
    return { ...perTerminal(terminals / n, weight, interval), bound: (lowerBound * n) / terminals };
  });
  drawFigure(
    'steiner',
    { label: 'α = m/n', log: true, ticks: [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1] },
    { label: 'weight / α', domain: [1, 4.5], ticks: [1, 2, 3, 4] },
    [
      {
        label: 'cavity prediction',
        points: predicted.map((each) => perTerminal(each.spec.share, each.weight, each.interval)),
        line: true,
        colour: 0,
      },
      { label: `trials, n = ${n}`, points: measured, hollow: true, colour: 1 },
    ],
  );
}

function few() {
  const terminals = 10;
  const sizes = [
    [100, 32],
    [1000, 16],
    [10_000, 8],
  ];
  const depths = QUICK ? '2' : '2,3,4,6,8,12';
  const rest = `--terminals ${terminals} --depth ${depths} --tree best,mst --graph lazy --effort 30`;
  const { cells, pairs } = sweep(
    'few-terminals',
    sizes.map(([n, trials]) => `--n ${n} ${rest} --trials ${trials}`),
    '--against mst',
  );
  const conjectured = (x) => (x < 1 ? x * Math.exp(1 / x - 1) : 1);
  const points = pairs.map(({ spec: { n, depth }, ratio: { value, stderr, interval } }) => {
    const best = cells.find(({ spec }) => spec.n === n && spec.depth === depth);
    const x = (depth - Math.log2(Math.log(terminals))) / Math.log(n / terminals);
    return { n, depth, x, y: value, stderr, interval, bound: (value * best.lowerBound) / best.mean };
  });
  printTable(
    'Ten terminals: the bounded tree over the unbounded one',
    ['n', 'Depth', 'x', 'Measured', 'Conjectured'],
    points.map(({ n, depth, x, y, stderr }) => [
      count(n),
      depth,
      x.toFixed(2),
      withError(y, stderr, 2),
      conjectured(x).toFixed(2),
    ]),
  );
  drawFigure(
    'few-terminals',
    { label: 'x = (depth − log₂(ln m)) / ln(n/m)', log: true, domain: [0.1, 5], ticks: [0.1, 0.2, 0.5, 1, 2, 5] },
    { label: 'bounded over unbounded', log: true, domain: [0.95, 20], ticks: [1, 1.5, 2, 3, 5, 10, 20] },
    [
      {
        label: 'conjecture',
        points: [...spaced(0.1, 1), 5].map((x) => ({ x, y: conjectured(x) })),
        line: true,
        dashed: true,
        dots: false,
      },
      ...sizes.map(([n], colour) => ({
        label: `n = ${n}`,
        points: points.filter((point) => point.n === n),
        line: true,
        colour,
      })),
    ],
  );
}

await runParts({ curve, collapse, 'depth-two': depthTwo, steiner, few }, asked);
