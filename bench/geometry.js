// solve on users' graphs. Usage: node bench/geometry.js [geometric] [unseen] [exact] [patient] [steiner] [points] [thin]
import { readFileSync } from 'node:fs';
import { dataPath } from '../test/support/shared-data.js';
import { gapOf as gap, knownRows, measure, native, percent, printTable, runParts, solve, written } from './measure.js';

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const numbers = (count) => [...Array(count).keys()];
const nativeMoves = (n) => Math.max(2e6, 12_000 * n);

let state = 1;
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;

/** A file of id,x,y or of u,v,weight, numbered from 1. */
function matrixOf(file) {
  const [header, ...lines] = readFileSync(file, 'utf8').trim().split('\n');
  const rows = lines.map((line) => line.split(',').map(Number));
  if (header.startsWith('id'))
    return rows.map(([, x, y]) => rows.map((other) => Math.hypot(x - other[1], y - other[2])));
  const n = Math.max(...rows.map(([, v]) => v));
  const matrix = numbers(n).map(() => Array(n).fill(0));
  for (const [u, v, weight] of rows) matrix[u - 1][v - 1] = matrix[v - 1][u - 1] = weight;
  return matrix;
}

/** Where no weight is known, the excess is over the native annealer's tree. */
async function besideNative(title, instances) {
  const rival = native('anneal');
  const results = [];
  for (const { name, file, kind, bound, root = 1, known } of instances) {
    const matrix = matrixOf(file);
    const input = written('matrix.txt', [matrix.length, ...matrix.map((row) => row.join(' '))]);
    const theirs = await measure(rival(input, kind, bound, root - 1, nativeMoves(matrix.length)));
    const ours = await solve(file, `--${kind} ${bound}${kind === 'depth' ? ` --root ${root}` : ''}`);
    const [excess, theirExcess] = [ours, theirs].map(({ weight }) => weight / (known ?? theirs.weight) - 1);
    results.push({ name: `${name}, ${kind} ${bound}`, ours, theirs, excess, theirExcess });
  }
  const row = (name, excess, provedGap, ours, theirExcess, theirs) => [
    name,
    percent(excess),
    provedGap,
    ours.toFixed(2),
    percent(theirExcess),
    theirs.toFixed(2),
    (ours / theirs).toFixed(1),
  ];
  const meanOf = (field) => mean(results.map(field));
  printTable(
    title,
    ['instance', 'excess', 'proved gap', 'seconds', 'C++ excess', 'C++, s', 'ratio'],
    [
      ...results.map(({ name, ours, theirs, excess, theirExcess }) =>
        row(name, excess, gap(ours), ours.seconds, theirExcess, theirs.seconds),
      ),
      row(
        'mean',
        meanOf((r) => r.excess),
        '',
        meanOf((r) => r.ours.seconds),
        meanOf((r) => r.theirExcess),
        meanOf((r) => r.theirs.seconds),
      ),
    ],
  );
}

const geometric = () =>
  besideNative(
    'OR-Library instances, against the best known trees',
    knownRows('geometric/best.txt').map(([name, kind, bound, root, known]) => ({
      name,
      file: dataPath(`geometric/${name}`),
      kind,
      bound,
      root: Number(root) || 1,
      known: Number(known),
    })),
  );

const SHAPES = {
  square: () => [random(), random()],
  strip: () => [20 * random(), random()],
  towns: (i) => [i % 3, (i % 7) / 3].map((middle) => middle + (random() + random()) / (2 + (i % 21))),
};

function pointFile(shape, n) {
  state = n;
  return written(`${shape}${n}.csv`, ['id,x,y', ...numbers(n).map((i) => [i + 1, ...SHAPES[shape](i)].join())]);
}

const unseen = () =>
  besideNative(
    'Random point sets, against the native annealer',
    Object.keys(SHAPES).flatMap((shape) =>
      [
        [150, 'depth', 3],
        [300, 'diameter', 11],
        [400, 'diameter', 40],
      ].map(([n, kind, bound]) => ({ name: `${shape} ${n}`, file: pointFile(shape, n), kind, bound })),
    ),
  );

/** With so little effort the usual work proves nothing, and the proof starts from a poor tree. */
async function exact() {
  const rows = [];
  const small = [
    [40, '--depth 3'],
    [60, '--depth 4'],
    [60, '--diameter 7'],
    [75, '--depth 5'],
    [75, '--diameter 6'],
  ];
  for (const [name, file, flags] of [
    ...knownRows('geometric/best.txt')
      .filter(([name]) => /80/.test(name))
      .map(([name, , depth, root]) => [name, dataPath(`geometric/${name}`), `--depth ${depth} --root ${root}`]),
    ...small.map(([n, flags]) => [`${n} points`, pointFile('square', n), flags]),
  ]) {
    const results = [await solve(file, `${flags} --exact`), await solve(file, `${flags} --exact --effort 1`)];
    rows.push([name, flags, ...results.flatMap((result) => [gap(result), result.seconds.toFixed(2)])]);
  }
  printTable('--exact', ['instance', 'options', 'gap', 'seconds', 'at effort 1', 'seconds'], rows);
}

const patient = () =>
  large(
    'A gap of 6%, within ten minutes',
    [
      [500, 20],
      [1000, 25],
    ].map(([n, diameter]) => [
      n,
      dataPath(`geometric/estein${n}-1.csv`),
      `--diameter ${diameter} --gap 6% --time-limit 600`,
    ]),
  );

async function steiner() {
  const [rows, excesses] = [[], []];
  for (const [name, known] of knownRows('steiner-hard/optima.txt')) {
    const result = await solve(dataPath(`steiner-hard/${name}`), '');
    excesses.push(result.weight / known - 1);
    rows.push([name, result.weight, percent(excesses.at(-1)), gap(result), result.seconds.toFixed(1)]);
  }
  rows.push(['mean', '', percent(mean(excesses)), '', '']);
  printTable('Steiner trees with no bound', ['instance', 'weight', 'excess', 'proved gap', 'seconds'], rows);
}

async function large(title, cases) {
  const rows = [];
  for (const [name, file, flags] of cases) {
    const result = await solve(file, flags);
    rows.push([
      name,
      flags,
      result.weight.toFixed(1),
      gap(result),
      result.seconds.toFixed(1),
      (result.peakBytes / 2 ** 20).toFixed(0),
    ]);
  }
  printTable(title, ['size', 'options', 'weight', 'proved gap', 'seconds', 'MiB'], rows);
}

const points = () =>
  large(
    'Points in the unit square',
    [
      [1e4, '--diameter 20'],
      [1e5, '--diameter 2'],
      [1e5, '--depth 4'],
      [1e5, '--diameter 20'],
    ].map(([n, flags]) => [n, pointFile('square', n), flags]),
  );

function ladder(n) {
  state = n;
  const edges = numbers(n - 1).flatMap((u) =>
    [1, 2].flatMap((step) => (u + step < n ? `${u},${u + step},${random()}` : [])),
  );
  return [edges.length, written(`ladder${n}.csv`, ['u,v,weight', ...edges]), `--root 0 --depth ${0.52 * n}`];
}

const thin = () => large('Ladders, by their edges', [25_000, 100_000].map(ladder));

await runParts({ geometric, unseen, exact, patient, steiner, points, thin });
