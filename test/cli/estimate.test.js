import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { storedEstimate } from '../../src/index.js';
import { hoptree, hoptreeJson, useScratchFolder } from '../support/cli.js';

const inScratch = useScratchFolder();
const GRID = 'sweep --n 1000 --depth 4 --root-share 1e-3,4e-3 --terminals all --trials 2 --backend cpu';
const shards = [0, 1].map((index) => inScratch(`shard-${index}.jsonl`));

beforeAll(async () => {
  for (const [index, file] of shards.entries())
    expect((await hoptree(`${GRID} --shard ${index}/2 --out ${file}`)).code).toBe(0);
});

test("a stored estimate is the library's, is called an estimate, and names its windows' command", async () => {
  const words = 'estimate --n 1e1000000 --diameter 45 --stored';
  const expected = storedEstimate({ n: '1e1000000', diameter: 45 });
  expect(await hoptreeJson(words)).toEqual({ ...expected, stored: true });
  const { stdout } = await hoptree(words);
  expect(stdout).toContain(`${expected.weight.toFixed(4)} ± ${expected.stderr.toFixed(4)}`);
  expect(stdout).toMatch(/^Estimate of .* n = 1e1000000, diameter ≤ 45.*\n\d+ stored windows/);
  expect(stdout).toMatch(/proved gap of \d.*\nsize effect +[+−]0\.\d+ ± .*hoptree sweep --n 1e4,1e5/s);
});

test('a weight too large for a number is printed from its logarithm', async () => {
  // √8 exp(2^12), by Theorem 1.6.
  expect((await hoptree('estimate --delta -12')).stdout).toMatch(/estimate +2\.098e1779 +Theorem 1\.6/);
});

test('a list of deltas gives a result for each', async () => {
  const results = [-1, 0, 1, 2.5].map((delta) => storedEstimate({ delta }));
  expect(await hoptreeJson('estimate --delta -1..1,2.5 --stored')).toEqual({ results });
  expect((await hoptree('estimate --delta -1..1,2.5 --stored')).stdout).toContain(
    `2.5  ${results[3].weight.toFixed(4)}`,
  );
});

test('a prediction says that it is one, and whether the stability test passed', async () => {
  const words = '--members 1024 --trials 3 --error 10% --backend cpu';
  expect((await hoptree(`estimate --terminals all ${words}`)).stdout).toMatch(
    /^Prediction for .* no bound.*not a proved value.*stability test +passed/s,
  );
  expect((await hoptree(`estimate --delta 3 --method cavity ${words}`)).stdout).toMatch(
    /^Prediction for .*stability test +failed.*level +share +weight.*degree/s,
  );
});

test('shards of windows resume, and make a table in any order', async () => {
  expect((await hoptree(`${GRID} --shard 0/2 --out ${shards[0]}`)).stderr).toMatch(/added 0 trials/);
  const found = await hoptreeJson(`estimate --delta 2 --table ${shards[0]} ${shards[1]}`);
  expect(await hoptreeJson(`estimate --delta 2 --table ${shards[1]} ${shards[0]} ${shards[1]}`)).toEqual(found);
  expect(found).toMatchObject({ stored: false, sizeEffect: null, windows: { length: 4 } });
  expect(found.weight / storedEstimate({ delta: 2 }).weight).toBeCloseTo(1, 1);
});

test('a report keeps windows apart from whole trees', async () => {
  const { stdout, stderr } = await hoptree(`report ${shards.join(' ')} --figures ${inScratch('none')}`);
  expect(stdout).toMatch(/root share[^]*window .* 1e-3[^]*window .* 4e-3/);
  expect(stderr).toMatch(/no figure can be drawn/);
});

test.each([
  [() => `--delta 9 --table ${shards.join(' ')}`, /do not cover this bound; a sweep with --depth \d+ --root-share/],
  [() => `--delta 2 --terminals 10% --table ${shards[0]}`, /a sweep with --terminals 10% --depth/],
  [() => '--delta 2 --terminals 10% --stored', /stored windows are of spanning trees/],
  [() => '--delta 2 --stored --seed 3', /cannot be used with/],
  [() => '--delta 2 --stored --method cavity', /cannot go with --method cavity/],
  [() => '--delta 4..2', /must be a rising range/],
  [() => '--delta 0..1e9', /at most 1,000 values/],
  [() => '--delta 0..40', /at most 32 levels/],
  [() => '--n 1e1e9 --depth 3', /n must be a number such as/],
])('estimate refuses bad input %#', async (words, message) => {
  expect(await hoptree(`estimate ${words()}`)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('the figures have a curve for each n, and say that they are estimates', async () => {
  expect((await hoptree(`estimate --figures ${inScratch('figures')}`)).code).toBe(0);
  const names = readdirSync(inScratch('figures')).sort();
  expect(names).toEqual([
    'estimate-by-depth.svg',
    'estimate-collapse.svg',
    'estimate-excess.svg',
    'estimate-threshold.svg',
  ]);
  for (const name of names) {
    const svg = readFileSync(inScratch('figures', name), 'utf8');
    const curves = name.includes('excess') ? />cavity prediction<.*>windows</s : />n = 1e3<.*>n = 1e1000000</s;
    expect(svg).toMatch(curves);
    expect(svg).toMatch(/Estimates, from stored windows/);
    expect(svg).not.toMatch(/NaN|Infinity/);
  }
});

test.each([
  ['10%', 15],
  ['all', 150],
])('run takes %s for its terminals', async (terminals, count) => {
  expect((await hoptreeJson(`run --n 150 --depth 2 --terminals ${terminals} --backend cpu`)).spec.terminals).toBe(
    count,
  );
});
