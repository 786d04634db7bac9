// solve on users' graphs, for docs/solve-methods.md. Usage: node bench/geometry.js [PART]...
// The parts are named at the end.
import { mean } from 'simple-statistics';
import { dataPath } from '../test/support/shared-data.js';
import {
  atMost,
  gapOf as gap,
  inTurn,
  knownRows,
  measure,
  percent,
  printTable,
  rounded,
  runParts,
  solve,
} from './measure.js';
import { ladderFile, pointFile, SHAPE_NAMES } from './inputs.js';
import { annealRival } from './rivals.js';

/** Where no weight is known, the excess is over the native annealer's tree. */
async function besideNative({ file, kind, bound, root = 1, known }) {
  const theirs = await measure(annealRival(file, kind, bound, root));
  const ours = await solve(file, `--${kind} ${bound}${kind === 'depth' ? ` --root ${root}` : ''}`);
  const [excess, theirExcess] = [ours, theirs].map(({ weight }) => weight / (known ?? theirs.weight) - 1);
  return { ours, excess, theirExcess };
}

/** A row for each group of instances, which share a name. */
async function printGroups(title, instances) {
  const rows = await inTurn(new Set(instances.map(({ name }) => name)), async (name) => {
    const results = await inTurn(
      instances.filter((each) => each.name === name),
      besideNative,
    );
    const [widest] = results.map(({ ours }) => ours).sort((a, b) => a.lowerBound / a.weight - b.lowerBound / b.weight);
    const excesses = ['excess', 'theirExcess'].map((field) => percent(mean(results.map((each) => each[field]))));
    return [name, results.length, ...excesses, gap(widest)];
  });
  printTable(title, ['Problem', 'Instances', 'Mean excess', 'That of C++', 'Largest proved gap'], rows);
}

function groupName(file, kind, bound) {
  const size = rounded(Number(/\d+/.exec(file)), 15);
  return kind === 'depth' ? `Gouveia's ${size} vertices, depths 3 to 5` : `${size} points, diameter ${bound}`;
}

const geometric = () =>
  printGroups(
    'OR-Library instances, against the best known trees',
    knownRows('geometric/best.txt').map(([name, kind, bound, root, known]) => ({
      name: groupName(name, kind, bound),
      file: dataPath(`geometric/${name}`),
      kind,
      bound,
      root: Number(root) || 1,
      known: Number(known),
    })),
  );

const unseen = () =>
  printGroups(
    'Random point sets, against the native annealer',
    SHAPE_NAMES.flatMap((shape) =>
      [
        [150, 'depth', 3],
        [300, 'diameter', 11],
        [400, 'diameter', 40],
      ].map(([n, kind, bound]) => ({
        name: `${shape} ${n}, ${kind} ${bound}`,
        file: pointFile(shape, n),
        kind,
        bound,
      })),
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
    ...small.map(([n, flags]) => [`${n} points`, pointFile('a square', n), flags]),
  ]) {
    const results = [await solve(file, `${flags} --exact`), await solve(file, `${flags} --exact --effort 1`)];
    rows.push([name, flags, ...results.flatMap((result) => [gap(result), result.seconds.toFixed(2)])]);
  }
  printTable('--exact', ['instance', 'options', 'gap', 'seconds', 'at effort 1', 'seconds'], rows);
}

async function printGaps(title, cases) {
  const rows = await inTurn(cases, async ([name, file, flags]) => [
    name,
    `\`${flags}\``,
    gap(await solve(file, flags)),
  ]);
  printTable(title, ['Input', 'Options', 'Proved gap'], rows);
}

const patient = () =>
  printGaps(
    'A gap of 6%, within ten minutes',
    [
      [500, 20],
      [1000, 25],
    ].map(([n, diameter]) => [
      `${n} points`,
      dataPath(`geometric/estein${n}-1.csv`),
      `--diameter ${diameter} --gap 6% --time-limit 600`,
    ]),
  );

async function steiner() {
  const rows = await inTurn(knownRows('steiner-hard/optima.txt'), async ([name, known]) => {
    const result = await solve(dataPath(`steiner-hard/${name}`), '');
    const sizes = [result.spec.edges, result.spec.terminals].map((size) => rounded(size, 15));
    return [name.replace(/\..*/, ''), ...sizes, percent(result.weight / known - 1), gap(result)];
  });
  printTable('Steiner trees with no bound', ['Instance', 'Edges', 'Terminals', 'Excess', 'Proved gap'], rows);
}

const shapes = () =>
  printGaps('Shapes and sizes that are hard to prove', [
    ...SHAPE_NAMES.map((shape) => [`300 points in ${shape}`, pointFile(shape, atMost(20, 300)), '--diameter 11']),
    ['100,000 points in a square', pointFile('a square', 1e5), '--diameter 20'],
    ['100,000 points in a square', pointFile('a square', 1e5), '--depth 4'],
    ['A ladder of 25,000 vertices', ladderFile(25_000), '--root 0 --depth 13000'],
  ]);

await runParts({ geometric, unseen, exact, patient, steiner, shapes });
