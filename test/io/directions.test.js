// What the readers give the solver beside plain edges: arcs, prizes, and vertices that have no edge.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readGraph } from '../../src/index.js';
import { readGraphFile } from '../../src/io/read-graph.js';
import { readPrizes, readTerminals } from '../../src/io/vertex-files.js';

const stp = (graph, terminals) =>
  `SECTION Graph\nNodes 3\n${graph}\nEND\n${terminals ? `SECTION Terminals\n${terminals}\nEND\n` : ''}EOF\n`;
const graphml = (kind, own) =>
  `<graphml><graph edgedefault="${kind}"><edge source="1" target="2"/>` +
  `<edge source="2" target="3" directed="${own}"/></graph></graphml>`;
const market = (kind, body) => `%%MatrixMarket matrix coordinate real ${kind}\n${body}\n`;

test.each([
  ['u,v,w\n1,2,5\n2,1,6\n', '1>2:5 2>1:6', true],
  ['u,v,w\n1,2,5\n2,3,6\n', '1>2:5 2>3:6', false],
  ["1 2 {'weight': 5}\n2 1 {'weight': 6}\n", '1>2:5 2>1:6', true],
  [',1,2,3,4\n1,0,5,0,0\n2,6,0,0,0\n3,0,7,0,0\n4,0,0,0,0\n', '1>2:5 2>1:6 3>2:7', true],
  [',a,b,c\na,0,5,6\nb,0,0,7\nc,0,0,0\n', 'a>b:5 a>c:6 b>c:7', false],
  ['0\n5 0\n6 7 0\n', '1>2:5 1>3:6 2>1:5 2>3:7 3>1:6 3>2:7', false],
  [graphml('directed', false), '1>2:1 2>3:1 3>2:1', true],
  [graphml('undirected', true), '1>2:1 2>1:1 2>3:1', true],
  ['p sp 2 1\na 1 2 5\n', '1>2:5', true],
  ['p edge 2 1\ne 1 2\n', '1>2:1 2>1:1', false],
  [stp('Edges 1\nArcs 1\nE 1 2 5\nA 3 2 6'), '1>2:5 2>1:5 3>2:6', true],
  ['source,target,cost,reverse_cost\n1,2,5,6\n2,3,-1,7\n1,3,-1,-1\n', '1>2:5 2>1:6 3>2:7', true],
  [market('symmetric', '2 2 1\n2 1 5'), '1>2:5 2>1:5', false],
  [market('general', '2 2 2\n2 1 5\n1 2 6'), '1>2:6 2>1:5', true],
  ['2 1\n1 2 5\n2\n1 2\n', '1>2:5 2>1:5', false],
])('%j has the arcs %s', async (content, arcs, differ) => {
  const { graph, input } = await readGraph(content, { directed: true });
  expect(
    graph.edges
      .map(({ u, v, weight }) => `${u}>${v}:${weight}`)
      .sort()
      .join(' '),
  ).toBe(arcs);
  expect([graph.directed, input.notices.join().includes('--directed')]).toEqual([true, false]);
  expect((await readGraph(content)).input.notices.join().includes('--directed')).toBe(differ);
});

test('directions get a notice exactly when they differ', async () => {
  const arc = fc.tuple(...[4, 4, 2].map((max) => fc.integer({ min: 1, max })));
  const property = fc.asyncProperty(
    fc.array(arc, { minLength: 1, maxLength: 6 }),
    fc.boolean(),
    async (arcs, isDimacs) => {
      const lightest = (from, to) =>
        Math.min(...arcs.filter(([u, v]) => u === from && v === to).map((each) => each[2]));
      const differ = arcs.some(
        ([u, v]) => lightest(u, v) !== lightest(v, u) && (isDimacs || lightest(v, u) < Infinity),
      );
      const rows = arcs.map((each) => `${isDimacs ? 'a ' : ''}${each.join(' ')}`);
      const { input } = await readGraph([isDimacs ? `p sp 4 ${arcs.length}` : 'from to km', ...rows].join('\n'));
      expect(input.notices.join().includes('--directed')).toBe(differ);
    },
  );
  await fc.assert(property, { seed: 16, numRuns: 300 });
});

test.each([
  stp('E 1 2 5', 'T 1'),
  'p sp 3 1\na 1 2 5\n',
  '3 1\n1 2 5\n',
  '3 1\n1 2 5\n1\n1\n',
  market('general', '3 3 1\n1 2 5'),
  'source,target,cost,reverse_cost\n1,2,5,5\n2,3,-1,-1\n',
])('a declared vertex with no edge is kept: %j', async (content) => {
  expect((await readGraphFile(content)).file.names.table.names).toEqual(['1', '2', '3']);
});

test('a prize-collecting STP file gives its prizes, its root and the terminals that must be reached', async () => {
  const { graph } = await readGraph(stp('E 1 2 5', 'Terminals 3\nRootP 2\nTP 3 1.5\nT 1'));
  expect(graph).toMatchObject({ prizes: new Map([['3', 1.5]]), root: '2', terminals: ['1'] });
});

describe('files of prizes and terminals', async () => {
  const { file } = await readGraphFile('u,v,w\nNew York,7,1\n7,#a,2\n');
  const prizes = (text) => Object.fromEntries(readPrizes(Buffer.from(text), file));

  test.each([
    'New York,1.5\n7,2\n#a,0\n',
    '# from the survey\nname;prize\nNew York;1,5\n7.0;2\n#a;0\n',
    'New York\t1.5\r\n7\t2\r\n#a\t0',
    '"New York" 1.5\n7 2\n#a 0\n',
    ',name,prize\n0,New York,1.5\n1,7,2\n2,#a,0\n',
  ])('%j is read', (text) => expect(prizes(text)).toEqual({ 'New York': 1.5, 7: 2, '#a': 0 }));

  test.each([
    ['7,1\nOslo,2\n', /^line 2: "Oslo" is not a vertex/],
    ['7,1\n7,2\n', /^line 2: "7" has a prize already/],
    ['name,prize\n7,-1\n', /^line 2: the prize "-1" is negative/],
    ['7,high\nNew York,2\n', /^line 1: the prize "high" is not a number/],
    ['7,1\nNew York\n', /^line 2: the prize is missing/],
    ['7,1,2\n', /^line 1: expected a name and a prize/],
    ['', /no rows/],
  ])('%j is refused', (text, message) => expect(() => prizes(text)).toThrow(message));

  test('terminals with a second column are taken for prizes', () => {
    expect(readTerminals(Buffer.from('"New York"\nGate 7\n'), file)).toEqual(['New York', 'Gate 7']);
    for (const text of ['name,prize\n7,0.8\n', '7\nOslo\t2\n'])
      expect(() => readTerminals(Buffer.from(text), file)).toThrow(/^line 2: .*two columns.*--prizes/);
  });
});
