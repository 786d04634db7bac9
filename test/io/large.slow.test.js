import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readGraph } from '../../src/index.js';
import { readGraphFile } from '../../src/io/read-graph.js';
import { hoptree, hoptreeJson } from '../support/cli.js';

const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i)).join('\n');

test('five million edges are read, and one more is refused', async () => {
  const block = `${rows(100_000, (i) => `${i},${(7 * i + 1) % 100_000},${i % 97}.5`)}\n`;
  expect((await readGraphFile(block.repeat(50))).input).toMatchObject({ vertices: 100_000, edges: 5e6 });
  await expect(readGraphFile(`${block.repeat(50)}1,2,3`)).rejects.toThrow(/at most 5,000,000 edges/);
});

test('a gzip file that unpacks past the limit is refused', async () => {
  const member = gzipSync(Buffer.alloc(1e7, '1,2,3\n'));
  await expect(readGraph(Buffer.concat(Array(2000).fill(member)))).rejects.toThrow(/unpacks to more/);
});

test('too many points are refused', async () => {
  await expect(readGraph(`x,y\n${'1,2\n'.repeat(500_001)}`)).rejects.toThrow(/at most 500,000 points/);
});

test('too small a heap gives our message', async () => {
  const input = rows(400_000, (i) => `Town ${i},Town ${i + 1},1`);
  const { code, stderr } = await hoptree('solve', { input, env: { NODE_OPTIONS: '--max-old-space-size=48' } });
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^hoptree: .*--max-old-space-size=\d+\n$/)]);
});

// On a grid of unit steps the MST weighs n − 1, and the lightest star is plain to see.
const SIDE = 317;
const GRID = `x,y\n${rows(SIDE * SIDE, (i) => `${i % SIDE},${Math.floor(i / SIDE)}`)}`;
const place = (name) => [(name - 1) % SIDE, Math.floor((name - 1) / SIDE)];

test('100,000 points get their MST, and under a tight bound a tree of true distances', async () => {
  expect(await hoptreeJson('solve', { input: GRID })).toMatchObject({ weight: SIDE * SIDE - 1, optimal: true });
  const result = await hoptreeJson('solve --diameter 6 --effort 5 --time-limit 30 --backend cpu', { input: GRID });
  const depths = new Map([[result.edges[0].u, 0]]);
  let misweighed = 0;
  for (const { u, v, weight } of result.edges) {
    depths.set(v, depths.get(u) + 1);
    const [[x, y], [otherX, otherY]] = [place(u), place(v)];
    misweighed += Math.abs(weight - Math.hypot(x - otherX, y - otherY)) > 1e-9;
  }
  expect([depths.size, misweighed, new Set(depths.values())]).toEqual([SIDE * SIDE, 0, new Set([0, 1, 2, 3])]);
  expect(result.lowerBound).toBeGreaterThanOrEqual(SIDE * SIDE - 1);
  expect(result.lowerBound).toBeLessThan(result.weight);
});

const RUNS = [...`"',\t {}([#-1<.\n`, '1,', 'a1,', '"a",', ',"', '<a>', 'POINT (', '{"type":', 'node [ '];
const SETTINGS = [
  ['', ''],
  ['a,b,1\n', 'x\nb,c,2\n'],
  ["a b {'w': 1}\nc", 'd {}\n'],
  ['a b {', 'x\n'],
  ['0,1,2,3\n1,0,2,3\n2,2,0,3\n3,3,3,0', 'x'],
  ['3\na 0 1 1\n', 'x'],
  ['{"type":"Point",', 'x'],
  ['<graphml>', 'x'],
  ['p sp 2 1\na', 'x'],
  ['graph [\n', 'x'],
];

// Work in the square of such a run's length would pass the time allowed, and the process is given little heap.
test('a long run of any scrap gives a graph or an input error, in bounded time and memory', () => {
  const program = `
    import { InputError, readGraph } from ${JSON.stringify(new URL('../../dist/node.js', import.meta.url))};
    for (const run of ${JSON.stringify(RUNS)})
      for (const [before, after] of ${JSON.stringify(SETTINGS)})
        await readGraph(before + run.repeat(300_000 / run.length) + after).catch((error) => {
          if (!(error instanceof InputError) || error.message.length > 900) throw error;
        });`;
  const flags = ['--max-old-space-size=200', '--input-type=module', '--eval', program];
  const { status, stderr } = spawnSync(process.execPath, flags, { timeout: 170_000, encoding: 'utf8' });
  expect([status, stderr]).toEqual([0, '']);
});
