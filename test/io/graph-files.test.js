import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readGraph } from '../../src/index.js';
import { hoptree, hoptreeJson, useScratchFolder } from '../support/cli.js';

const scratch = useScratchFolder();
const read = async (content, options) => (await readGraph(Buffer.from(content), options)).graph;

const EDGES = [
  { u: 'Zürich', v: 'Bern', weight: 1.5 },
  { u: 'Bern', v: 'Sion', weight: 20 },
  { u: 'Sion', v: 'Zürich', weight: 1234.25 },
];
const CLEAN = 'u,v,weight\nZürich,Bern,1.5\nBern,Sion,20\nSion,Zürich,1234.25\n';
const BARE = CLEAN.replace('u,v,weight\n', '');
const STP =
  '33D32945 STP File\nSECTION Comment\nName "x"\nEND\n\nSECTION Graph\nNodes 4\nEdges 2\nE 1 2 5\nE 2 3 7\nEND\n\n' +
  'SECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\n\nEOF\n';

describe('an edge list reads the same', () => {
  test.each([
    ['with a byte-order mark', `\ufeff${CLEAN}`],
    ['in UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['in big-endian UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['with CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['with CR', CLEAN.replaceAll('\n', '\r')],
    ['with no header', BARE],
    ['with no last line end', CLEAN.trimEnd()],
    ['with another header', `a,b,km\n${BARE}`],
    ['with a header in capitals', CLEAN.replace('u,v,weight', 'FROM,To,Cost')],
    ['with a title', `Rail network 2024\n${CLEAN}`],
    ['with a title and no header', `Rail network, 2024\n${BARE}`],
    ['with blank rows and comments', `# lines\n\n${CLEAN.replace('20\n', '20\n,,\n\n# more\n')}`],
    ['with tabs', CLEAN.replaceAll(',', '\t')],
    ['with aligned columns', CLEAN.replaceAll(',', '   ')],
    ['with spaces after commas', CLEAN.replaceAll(',', ', ')],
    ['with semicolons and decimal commas', `sep=;\n${CLEAN.replaceAll(',', ';').replaceAll('.', ',')}`],
    ['with grouped thousands', CLEAN.replaceAll(',', ';').replaceAll('.', ',').replace('1234', '1.234')],
    ['with quotes', CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ['with trailing separators', CLEAN.replaceAll('\n', ',\n')],
    [
      'with more columns in another order',
      ',cost,note,source,target\n0,1.5,x,Zürich,Bern\n1,20,,Bern,Sion\n2,1234.25,y,Sion,Zürich\n',
    ],
    ['with decomposed accents', CLEAN.normalize('NFD')],
  ])('%s', async (_, content) => expect((await read(content)).edges).toEqual(EDGES));

  test('in a code page, once that is named', async () => {
    const bytes = Buffer.from(CLEAN, 'latin1');
    await expect(read(bytes)).rejects.toThrow(/line 2: .*--encoding/);
    expect((await read(bytes, { encoding: 'windows-1252' })).edges).toEqual(EDGES);
  });

  test('with 1,234, once the mark is named', async () => {
    await expect(read('a\tb\t1,234\n')).rejects.toThrow(/line 1: .*two ways/);
    expect((await read('a\tb\t1,234\n', { decimal: 'point' })).edges[0].weight).toBe(1234);
    expect((await read('a\tb\t1,234\n', { decimal: 'comma' })).edges[0].weight).toBe(1.234);
  });
});

test.each([
  ['as it is', STP],
  ['in lower case, with CRLF and a mark', `\ufeff${STP.toLowerCase().replaceAll('\n', '\r\n')}`],
  ['as a PACE file', STP.slice(STP.indexOf('SECTION Graph'))],
])('an STP file reads %s', async (_, content) => {
  expect(await read(content)).toEqual({
    edges: [
      { u: '1', v: '2', weight: 5 },
      { u: '2', v: '3', weight: 7 },
    ],
    terminals: ['1', '3'],
    root: null,
  });
});

test.each([
  [CLEAN.replace('20', '-1e300'), /^line 3: the weight "-1e300" is too large/],
  [CLEAN.replace(',20', ''), /^line 3: the weight is missing/],
  [BARE.replace(',1.5', ','), /^line 1: the weight is missing/],
  ['1 2\n2 3 4\n1 3 5\n3 4 1\n', /^line 1: the weight is missing/],
  [BARE.replace('1.5', 'n/a'), /^line 1: the weight "n\/a" is not a number/],
  [CLEAN.replace('20', '1e999'), /^line 3: .* too large/],
  [CLEAN.replace('1.5', '1,5'), /^line 2: expected 3 fields, got 4/],
  [CLEAN.replace('Bern,Sion', ',Sion'), /^line 3: a vertex is missing/],
  [CLEAN.slice(0, -14), /^line 4: the weight is missing/],
  ['a;b;1,5\nb;c;2.5\n', /^line 2: .*decimal comma/],
  ['one\ntwo\n', /^line 1: .*not edges: an edge needs two vertices.*not points: .*not a matrix: /],
  ['', /empty/],
  [STP.slice(0, STP.indexOf('E 2 3')), /^line 9: the file ends inside its graph section/],
  [STP.slice(0, STP.indexOf('SECTION Terminals')), /^line 11: the file ends without EOF/],
  [STP.replace('E 2 3 7\n', ''), /^line 10: the section lists 1 edges, but declares 2/],
  [STP.replace('E 2 3 7', 'E 2 3'), /^line 10: the weight is missing/],
  [STP.replace('E 2 3 7', 'E 2 5 7'), /^line 10: a vertex must be a number from 1 to 4/],
  [STP.replace('E 2 3 7', 'D 2 3'), /^line 10: too many values/],
  [STP.replace('Edges 2', 'Edges 9000000'), /^line 8: .*at most 5,000,000/],
])('a broken file is refused with its line: %#', (content, message) => expect(read(content)).rejects.toThrow(message));

describe('hoptree solve', () => {
  test('reads standard input, and ignores a vertex that is isolated and not a terminal', async () => {
    expect(await hoptreeJson('solve -', { input: STP })).toMatchObject({ weight: 12, lowerBound: 12, optimal: true });
    expect((await hoptree('solve --terminals Bern,Zürich', { input: CLEAN })).stdout).toMatch(
      /weight +1.5 +proved optimal/,
    );
  });

  test('keeps names apart that differ only in case, and says so', async () => {
    const { stdout, stderr } = await hoptree('solve --json', { input: `${CLEAN}BERN,Sion,3\n` });
    expect(JSON.parse(stdout).spec.vertices).toBe(4);
    expect(stderr).toContain('"Bern" and "BERN" are read as two vertices');
    expect((await hoptree('solve --json', { input: CLEAN })).stderr).toBe('');
  });

  test('writes names as text, parents first', async () => {
    const input = 'u,v,weight\n"=1+1","a, b",2\n"a, b",-7,3\n';
    const result = await hoptreeJson(`solve --depth 2 --root -7 --backend cpu --tree-out ${scratch('tree.csv')}`, {
      input,
    });
    expect(result.edges.at(-1).v).toBe('=1+1');
    expect(readFileSync(scratch('tree.csv'), 'utf8')).toBe('u,v,weight\n-7,"a, b",3\n"a, b",\'=1+1,2\n');
  });

  test.each([
    ['--terminals Bern,Basel', CLEAN, /terminal "Basel" is not an end of any edge/],
    ['--depth 2 --root Basel', CLEAN, /the root "Basel"/],
    ['--depth 5', `${CLEAN}Oslo,Bergen,4\n`, /terminal "Oslo" cannot be reached from "Zürich"/],
    ['--depth 1', STP, /depth 1 is impossible: vertex "3" is 2 edges from the root "1"/],
    ['--diameter 1', CLEAN, /diameter 1 is impossible.*vertex "/],
    ['--diameter 2 --root Bern', CLEAN, /has no root/],
    ['--time-limit 0', CLEAN, /time limit must be a positive/],
    ['--depth 2.000', CLEAN, /depth "2.000" is ambiguous.*write 2000 or 2$/m],
    ['no-such-file', '', /no-such-file: .*no such file/],
  ])('refuses %s', async (flags, input, message) => {
    expect(await hoptree(`solve ${flags}`, { input })).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  test('will not write the tree over the graph', async () => {
    writeFileSync(scratch('graph.csv'), CLEAN);
    expect((await hoptree(`solve ${scratch('graph.csv')} --tree-out ${scratch('graph.csv')}`)).code).toBe(2);
    expect(readFileSync(scratch('graph.csv'), 'utf8')).toBe(CLEAN);
  });
});
