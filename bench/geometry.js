// solve on users' graphs. Usage: node bench/geometry.js [geometric] [unseen] [steiner] [points] [thin]
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataPath, dataRows, noSharedData } from '../test/support/shared-data.js';
import { hoptree, measure, native, printTable, runParts, scratch } from './measure.js';

const percent = (share) => `${(100 * share).toFixed(2)}%`;
const gap = ({ weight, lowerBound }) => percent(1 - lowerBound / weight);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const solve = (file, flags) => measure([...hoptree(`solve --backend cpu ${flags}`.trim()), file]);
const numbers = (count) => [...Array(count).keys()];
const nativeMoves = (n) => Math.max(2e6, 12_000 * n);

let state = 1;
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;

function written(name, lines) {
  writeFileSync(join(scratch, name), `${lines.join('\n')}\n`);
  return join(scratch, name);
}

function knownRows(name) {
  if (noSharedData) throw new Error('the instances are read from ../shared/data, which is missing');
  return dataRows(name);
}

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

await runParts({ geometric, unseen, steiner, points, thin });
