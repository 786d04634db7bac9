import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, readGraph } from '../../src/index.js';
import { FORMATS } from '../../src/io/graph-file.js';
import { graphs, manners, saved, WRITERS } from './writers.js';

const SCALE = Number(process.env.HOPTREE_TEST_SCALE ?? 1);
const pairKey = (u, v, weight) => JSON.stringify([[u, v].sort(), weight]);

test.each(Object.keys(WRITERS))('a random graph is read back from %s', async (kind) => {
  const property = fc.asyncProperty(graphs, manners, async (written, manner) => {
    const { lines, format, holds, name } = WRITERS[kind](written, manner);
    const shown = lines.join('\n');
    const { graph, input } = await readGraph(saved(lines, manner)).catch((error) =>
      expect.fail(`${error.message}\n${shown}`),
    );
    expect(input, shown).toMatchObject({ format, vertices: written.n, gzip: manner.gzip });
    if (holds === 'points') {
      const read = graph.points.map((at) => [at.name, at.x ?? at.latitude, at.y ?? at.longitude]);
      expect(read, shown).toEqual(written.points.map((at, v) => [name(v), ...at]));
    } else {
      const expected = written.edges.map(([u, v, weight]) => pairKey(name(u), name(v), holds ? 1 : weight));
      expect(graph.edges.map(({ u, v, weight }) => pairKey(u, v, weight)).sort(), shown).toEqual(expected.sort());
    }
  });
  await fc.assert(property, { seed: 12, numRuns: 60 * SCALE, endOnFailure: true, includeErrorInReport: true });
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
  await fc.assert(property, { seed: 13, numRuns: 1500 * SCALE, endOnFailure: true, includeErrorInReport: true });
  expect(Math.min(seen.graphs, seen.errors)).toBeGreaterThan(100);
});
