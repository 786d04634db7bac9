// Runs the sweeps behind docs/open-problems.md, prints its tables and draws its figures.
// Usage: node bench/open-problems.js FOLDER. The result files stay in FOLDER, so it resumes.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { mean, sampleStandardDeviation } from 'simple-statistics';
import { storedEstimate, theory } from '../dist/index.js';
import { hoptree, printTable, scratch } from './measure.js';

const folder = process.argv[2];
if (!folder) throw new Error('name a folder for the result files');
mkdirSync(folder, { recursive: true });

const ZETA_3 = theory({ n: 2 }).mst.mean;
const figurePath = (name) => new URL(`../docs/figures/${name}.svg`, import.meta.url);
const COLOURS = ['#2b8fd0', '#d55e00', '#009e73', '#cc79a7'];

function command(words) {
  const [program, ...rest] = hoptree(words).slice(0, -1);
  execFileSync(program, rest, { stdio: ['ignore', 'ignore', 'inherit'] });
}

function sweep(name, ...grids) {
  const file = join(folder, `${name}.jsonl`);
  for (const grid of grids) command(`sweep ${grid} --backend cpu --out ${file}`);
  const records = readFileSync(file, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  const latest = records.reduce((most, { revision = 1 }) => Math.max(most, revision), 1);
  return (wanted) =>
    records
      .filter((record) => record.spec.tree !== 'best' || record.revision === latest)
      .filter(({ spec }) => Object.entries(wanted).every(([option, value]) => spec[option] === value))
      .sort((a, b) => a.trial - b.trial);
}

function estimate(values) {
  return { value: mean(values), error: sampleStandardDeviation(values) / Math.sqrt(values.length) };
}

function saveFigure(name, svg) {
  // A white ground and a fixed ink, so that it reads on a dark page too.
  const standalone = svg
    .replace('<svg ', '<svg xmlns="http://www.w3.org/2000/svg" color="#1b1f24" ')
    .replace('</style>', '</style><rect width="100%" height="100%" fill="#fff"/>');
  writeFileSync(figurePath(name), `${standalone}\n`);
}

/** Rows have a series, an x, and the estimates `found` and `bound`. Dots are trees found; a band reaches to the proved bound. */
function present(name, rows, x, y, digits) {
  const shown = ({ value, error }) => `${value.toFixed(digits)} ± ${error.toFixed(digits)}`;
  printTable(
    `${name}: ${y.label}`,
    ['', x.label, 'tree found', 'proved bound'],
    rows.map((row) => [row.series, row.x, shown(row.found), shown(row.bound)]),
  );
  const series = [...new Set(rows.map((row) => row.series))];
  const found = (row) => row.found.value;
  const chart = Plot.plot({
    document: parseHTML('<html></html>').document,
    width: 680,
    height: 340,
    margin: 45,
    marginLeft: 60,
    style: { fontSize: '13px' },
    color: { domain: series, range: COLOURS },
    x: {
      type: 'log',
      inset: 12,
      ticks: [...new Set(rows.map((row) => row.x))],
      tickFormat: String,
      labelAnchor: 'center',
      labelArrow: 'none',
      ...x,
    },
    y: { grid: true, nice: true, labelArrow: 'none', ...y },
    marks: [
      Plot.areaY(rows, {
        x: 'x',
        y1: found,
        y2: (row) => row.bound.value,
        z: 'series',
        fill: 'series',
        fillOpacity: 0.2,
      }),
      Plot.ruleX(rows, {
        x: 'x',
        y1: (row) => found(row) - 2 * row.found.error,
        y2: (row) => found(row) + 2 * row.found.error,
        stroke: 'series',
      }),
      Plot.line(rows, { x: 'x', y: found, stroke: 'series' }),
      Plot.dot(rows, { x: 'x', y: found, fill: 'series', symbol: 'series', r: 4 }),
      series.map((label, i) =>
        Plot.text([label], {
          frameAnchor: 'top-right',
          dx: -120 * (series.length - 1 - i),
          dy: -30,
          fill: COLOURS[i],
          fontWeight: 600,
        }),
      ),
    ],
  });
  saveFigure(name, chart.outerHTML);
}

function bracket(trials, transform) {
  return {
    found: estimate(trials.map((trial) => transform(trial.weight, trial.trial))),
    bound: estimate(trials.map((trial) => transform(trial.lowerBound, trial.trial))),
  };
}

const laws = ['exp', 'uniform', 'pareto'];
const depthTwo = sweep(
  'depth-two',
  ...[
    [100, 100],
    [300, 60],
    [1000, 30],
    [3000, 14],
  ].map(([n, trials]) => `--n ${n} --depth 2 --tree best,greedy --weights ${laws} --seed ${n} --trials ${trials}`),
);
present(
  'depth-two',
  laws.flatMap((weights) =>
    [100, 300, 1000, 3000].map((n) => {
      // The greedy tree of the same graph has a known mean and nearly the same luck, so this takes out most of the noise.
      const { expected } = theory({ n, depth: 2 });
      const luck = depthTwo({ n, weights: 'exp', tree: 'greedy' }).map(({ weight }) => weight - expected);
      return {
        series: weights,
        x: n,
        ...bracket(
          depthTwo({ n, weights, tree: 'best' }),
          (weight, trial) => 1.5 * Math.cbrt(n) - weight + luck[trial],
        ),
      };
    }),
  ),
  { label: 'n' },
  { label: 'c = 1.5 n^(1/3) − weight' },
  2,
);

printTable(
  'depth-two, from the stored windows',
  ['n', 'c', '±', 'with the bound'],
  [1e3, 1e4, 1e5].map((n) => {
    const { weight, stderr, gap } = storedEstimate({ n, depth: 2 });
    return [
      n,
      ...[1.5 * Math.cbrt(n) - weight, stderr, 1.5 * Math.cbrt(n) - weight * (1 - gap)].map((x) => x.toFixed(2)),
    ];
  }),
);

const limit = (delta) => storedEstimate({ delta });
const excess = (delta) => limit(delta).weight - ZETA_3;
printTable(
  'The limit',
  ['Δ', 'weight', '±', 'gap', 'size effect', '±', 'excess × (Δ + 2)³', 'power since Δ/2', 'fall in the last level'],
  Array.from({ length: 19 }, (_, i) => i - 2).map((delta) => {
    const { weight, stderr, gap, sizeEffect } = limit(delta);
    return [
      delta,
      ...[weight, stderr, 100 * gap, sizeEffect.change, sizeEffect.stderr].map((value) => value.toFixed(4)),
      (excess(delta) * (delta + 2) ** 3).toFixed(1),
      delta > 0 ? Math.log2(excess(delta / 2) / excess(delta)).toFixed(2) : '',
      (excess(delta - 1) / excess(delta)).toFixed(2),
    ];
  }),
);
present(
  'decay',
  [1, 1.5, 2, 3, 4, 6, 8, 12, 16].map((delta) => {
    const { weight, stderr, gap, top } = limit(delta);
    const [found, bound] = [0, gap * (weight - top.weight)].map((less) => ({
      value: excess(delta) - less,
      error: stderr,
    }));
    return { series: 'n → ∞', x: delta, found, bound };
  }),
  { label: 'Δ = depth − log₂(ln n)' },
  { label: 'estimated excess over ζ(3)', type: 'log', nice: false, inset: 10, tickFormat: '~g' },
  4,
);

/** A sixth difference in half steps keeps what has period 1, and drops a smooth curve. */
function ripple(weightAt, first, last) {
  const swingAt = (delta) =>
    [1, -6, 15, -20, 15, -6, 1].reduce(
      (sum, factor, i) => sum - (factor / 64) * Math.log(weightAt(delta + (i - 3) / 2)),
      0,
    );
  const deltas = Array.from({ length: 20 * (last - first) }, (_, i) => first + i / 20);
  const [cosine, sine] = [Math.cos, Math.sin].map(
    (wave) => 2 * mean(deltas.map((at) => swingAt(at) * wave(2 * Math.PI * at))),
  );
  const crest = (Math.atan2(sine, cosine) / (2 * Math.PI) + 1) % 1;
  return [`${(100 * Math.hypot(cosine, sine)).toFixed(3)}%`, crest.toFixed(2)];
}
printTable(
  'The ripple with period 1: its amplitude, and the fractional part of Δ at its crest',
  ['Δ', 'large windows', 'crest', 'small windows', 'crest'],
  [0, 4, 8, 12].map((first) => [
    `${first} to ${first + 4}`,
    ...ripple((delta) => limit(delta).weight, first, first + 4),
    ...ripple((delta) => limit(delta).weight + limit(delta).sizeEffect.change, first, first + 4),
  ]),
);

command(`estimate --figures ${scratch}`);
copyFileSync(join(scratch, 'estimate-threshold.svg'), figurePath('threshold'));

const shares = [0.02, 0.1, 0.2, 0.4, 0.6, 0.8];
const steiner = sweep(
  'steiner',
  `--n 2000 --terminals ${shares.map((share) => `${100 * share}%`)} --depth 2000 --tree best --trials 10`,
);
present(
  'steiner',
  shares.map((share) => ({
    series: 'n = 2000',
    x: share,
    ...bracket(steiner({ terminals: 2000 * share }), (weight) => weight),
  })),
  { label: 'α = m/n', type: 'linear' },
  { label: 'weight with no bound' },
  4,
);

const fewDepths = [3, 4, 5, 6, 8, 12];
const fewCells = [
  [10, 200],
  [10, 2000],
  [10, 20000],
  [1000, 2000],
];
const few = sweep(
  'few-terminals',
  ...fewCells.map(
    ([terminals, n]) => `--n ${n} --terminals ${terminals} --depth ${fewDepths},2000 --tree best --trials 8`,
  ),
);
present(
  'few-terminals',
  fewCells.flatMap(([terminals, n]) =>
    fewDepths.map((depth) => {
      const [bounded, free] = [few({ n, terminals, depth }), few({ n, terminals, depth: 2000 })];
      return {
        series: `${terminals} of ${n}`,
        x: depth,
        ...bracket(bounded, (weight, trial) => weight / free[trial].weight),
      };
    }),
  ),
  { label: 'depth', type: 'linear' },
  { label: 'bounded over unbounded', type: 'log', nice: false, inset: 10, tickFormat: '~g' },
  3,
);
