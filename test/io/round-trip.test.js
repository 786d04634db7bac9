import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, readGraph } from '../../src/index.js';
import { namedEdgeCsv } from '../../src/io/edge-csv.js';
import { FORMATS } from '../../src/io/graph-file.js';
import { AWKWARD, graphs, manners, saved, WRITERS } from './writers.js';

const SCALE = Number(process.env.HOPTREE_TEST_SCALE ?? 1);
const pairKey = (u, v, weight) => JSON.stringify([[u, v].sort(), weight]);

/** What was read and what was written, in one form. */
function compared({ edges, points }, written, { holds, name }) {
  if (holds === 'points')
    return [
      points?.map((at) => [at.name, at.x ?? at.latitude, at.y ?? at.longitude]),
      written.points.map((at, v) => [name(v), ...at]),
    ];
  return [
    edges?.map(({ u, v, weight }) => pairKey(u, v, weight)).sort(),
    written.edges.map(([u, v, weight]) => pairKey(name(u), name(v), holds ? 1 : weight)).sort(),
  ];
}

const settings = (seed, runs) => ({ seed, numRuns: runs * SCALE, endOnFailure: true, includeErrorInReport: true });

test.each(Object.keys(WRITERS))('a random graph is read back from %s', async (kind) => {
  const property = fc.asyncProperty(graphs, manners, async (written, manner) => {
    const file = WRITERS[kind](written, manner);
    const shown = file.lines.join('\n');
    const { graph, input } = await readGraph(saved(file.lines, manner)).catch((error) =>
      expect.fail(`${error.message}\n${shown}`),
    );
    expect(input, shown).toMatchObject({ format: file.format, vertices: written.n, gzip: manner.gzip });
    const [read, expected] = compared(graph, written, file);
    expect(read, shown).toEqual(expected);
  });
  await fc.assert(property, settings(12, 40));
});

const awkwardNames = fc.noBias(fc.shuffledSubarray(AWKWARD, { minLength: 12, maxLength: 12 }));

test('with awkward names it is read back, or a notice or an error names the doubt', async () => {
  const seen = { same: 0, doubted: 0 };
  const kinds = fc.constantFrom(...Object.keys(WRITERS));
  const property = fc.asyncProperty(
    fc.noBias(kinds),
    graphs,
    manners,
    awkwardNames,
    async (kind, written, manner, words) => {
      const file = WRITERS[kind](written, { ...manner, named: true, words });
      const shown = file.lines.join('\n');
      const { graph, input, error } = await readGraph(saved(file.lines, manner)).catch((thrown) => ({ error: thrown }));
      const isSame = !error && new Set(compared(graph, written, file).map((each) => JSON.stringify(each))).size === 1;
      seen[isSame ? 'same' : 'doubted']++;
      if (error) expect(error, shown).toBeInstanceOf(InputError);
      // Only these notices are about which rows and names were taken.
      else if (!isSame)
        expect(input.notices.join('\n'), shown).toMatch(
          /--(skip|comments|names text|format (edges|matrix|points))|is skipped as/,
        );
    },
  );
  await fc.assert(property, settings(14, 700));
  expect(seen.same).toBeGreaterThan(8 * seen.doubted);
});

test('a tree that we wrote is read back with the same names', async () => {
  const numbers = fc.shuffledSubarray(['1', '1.0', '1e+00', '2.0', '3', '-4.0', '0E0'], { minLength: 2 });
  const names = fc.oneof(fc.shuffledSubarray(AWKWARD, { minLength: 2, maxLength: 8 }), numbers);
  const property = fc.asyncProperty(names, fc.nat(), fc.constantFrom(1, 0.5, -1.234), async (words, draw, unit) => {
    const edges = words.slice(1).map((v, at) => ({ u: words[draw % (at + 1)], v, weight: unit * (at + 1) }));
    const text = [...namedEdgeCsv(edges)].join('');
    expect((await readGraph(text)).graph.edges, text).toEqual(edges);
  });
  await fc.assert(property, settings(15, 400));
});

test('a file of many pieces is read across their seams', async () => {
  const edges = Array.from({ length: 9000 }, (_, i) => ({ u: `é東\n${i}`, v: `é東\n${i + 1}`, weight: i + 0.5 }));
  const text = edges.map(({ u, v, weight }) => `"${u}","${v}",${weight}\n`).join('');
  for (const encoding of ['utf8', 'utf16le']) {
    const bytes = (content) => Buffer.from(`\ufeff${content}`.replaceAll('\n', '\r\n'), encoding);
    expect(JSON.stringify((await readGraph(bytes(text))).graph.edges)).toBe(JSON.stringify(edges));
    await expect(readGraph(bytes(`${text}a,b,1e999`))).rejects.toThrow(/^line 27001: /);
  }
});

const SCRAPS = [
  '',
  '\n',
  '"',
  ',',
  ';',
  '\t',
  ' ',
  '#',
  '-',
  '0',
  '1e999',
  'inf',
  'nan',
  '.',
  '{',
  '}',
  '<',
  '>',
  '\0',
  'Total',
  '99999999999',
  '\n1\n',
  'EOF',
  '\n\n,,\n',
  'constructor',
  ...['(', '[', ']', 'null', "'"],
];
const damage = fc.array(
  fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(0, 0, 1, 3, 20, 1e6), fc.constantFrom(...SCRAPS)),
  { minLength: 1, maxLength: 2 },
);
const options = fc.record(
  {
    format: fc.constantFrom(...FORMATS),
    columns: fc.constantFrom([1, 2], [3, 1, 2], ['weight'], ['x', 'y']),
    skip: fc.nat(4),
    comments: fc.boolean(),
    instance: fc.constant(2),
    directed: fc.boolean(),
    names: fc.constantFrom('text', 'numbers'),
  },
  { requiredKeys: [] },
);

test('a damaged file gives a sound graph or a one-line input error', async () => {
  const seen = { graphs: 0, errors: 0 };
  const kinds = fc.constantFrom(...Object.keys(WRITERS));
  const maybeOptions = fc.oneof(fc.constant({}), fc.constant({}), options);
  const property = fc.asyncProperty(
    kinds,
    graphs,
    manners,
    damage,
    maybeOptions,
    async (kind, written, manner, cuts, given) => {
      const text = cuts.reduce(
        (whole, [at, length, scrap]) =>
          whole.slice(0, at % (whole.length + 1)) + scrap + whole.slice((at % (whole.length + 1)) + length),
        WRITERS[kind](written, manner).lines.join('\n'),
      );
      const shown = JSON.stringify([text, given]);
      const { graph, error } = await readGraph(text, given).catch((thrown) => ({ error: thrown }));
      seen[error ? 'errors' : 'graphs']++;
      if (error) {
        expect(error instanceof InputError, `${error.stack}\n${shown}`).toBe(true);
        expect(error.message, shown).toMatch(/^[^\n]{10,900}$/);
        expect(error.message.replace(/"(\\.|[^"])*"/g, ''), shown).not.toMatch(/undefined|NaN|Infinity|\[object/);
        return;
      }
      const isName = (name) => typeof name === 'string' && name !== '';
      const isSound = graph.points
        ? graph.points.every(({ name, ...at }) => isName(name) && Object.values(at).every(Number.isFinite))
        : graph.edges.every(({ u, v, weight }) => isName(u) && isName(v) && Number.isFinite(weight));
      expect(isSound, shown).toBe(true);
    },
  );
  await fc.assert(property, settings(13, 1500));
  expect(Math.min(seen.graphs, seen.errors)).toBeGreaterThan(100);
});
