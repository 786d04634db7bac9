// Intervals, pairs and controlled means, against exact values over many seeded trials.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { chunk } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { errorBar } from '../../src/charts/style.js';
import { mstSeries } from '../../src/experiments/mst-mean.js';
import { controlledMeans, pairsAgainst } from '../../src/experiments/paired.js';
import { cellOf, recordLine, toRecord } from '../../src/experiments/record.js';
import { CellTally } from '../../src/experiments/tally.js';
import { run, theory } from '../../src/index.js';
import { studentFactor } from '../../src/math/student.js';
import { summarize } from '../../src/plan/summarize.js';
import { exactMstMean } from '../../src/plan/theory/mst-moments.js';
import { hoptree, hoptreeJson, useScratchFolder } from '../support/cli.js';
import { expectCoverage } from '../support/statistics.js';

const inScratch = useScratchFolder();
const runOf = (problem) => run({ n: 40, trials: 4000, ...problem }, { backend: 'cpu' });
const [greedy, mst] = [await runOf({ depth: 4 }), await runOf({})];
const recordsOf = ({ spec, device }, trials) => trials.map((trial) => toRecord(cellOf(spec), device, trial));

function tallyOf(result, trials) {
  const records = recordsOf(result, trials);
  const tally = new CellTally(records[0]);
  for (const record of records) tally.add(record);
  return tally;
}

const groups = chunk(greedy.trials, 4).map((trials, i) => [
  tallyOf(greedy, trials),
  // One more than the greedy tree has, so that pairs must go by the trial's number.
  tallyOf(mst, mst.trials.slice(Math.max(0, 4 * i - 1), 4 * i + 4)),
]);

test.each([
  [1, 0.95, 12.706205],
  [2, 0.95, 4.302653],
  [7, 0.95, 2.364624],
  [30, 0.99, 2.749996],
  [11, 0.999, 4.436979],
  [Infinity, 0.95, 1.959964],
])("Student's t with %d degrees at %d", (degrees, confidence, factor) => {
  expect(studentFactor(degrees, confidence) / factor).toBeCloseTo(1, degrees === Infinity ? 3 : 5);
});

describe('95% intervals hold the exact value', () => {
  test('in a run of three trials, and in its error bar', () => {
    const runs = chunk(greedy.trials.slice(0, 3000), 3).map((trials) => summarize(greedy.spec, greedy.device, trials));
    expectCoverage(
      runs.map(({ interval }) => interval),
      greedy.expected,
    );
    expectCoverage(
      runs.map((each) => errorBar({ ...each, trials: 3 })),
      greedy.expected,
    );
  });

  test("in a report's cells, differences, ratios and controlled means", () => {
    const pairs = groups.map((tallies) => pairsAgainst(tallies, 'mst')[0]);
    expectCoverage(
      groups.map(([tally]) => tally.summary().interval),
      greedy.expected,
    );
    expectCoverage(
      pairs.map(({ difference }) => difference.interval),
      greedy.expected - mst.expected,
    );
    expectCoverage(
      pairs.map(({ ratio }) => ratio.interval),
      greedy.expected / mst.expected,
    );
    expectCoverage(
      groups.map((tallies) => controlledMeans(tallies).get(tallies[0]).interval),
      greedy.expected,
    );
  });
});

test.each(['exp', 'uniform'])("the series for the MST's mean meets the exact one under %s weights", (law) => {
  for (const n of [30, 40]) {
    const { mean, error } = mstSeries(n, law);
    expect(Math.abs(mean - exactMstMean(n, law))).toBeLessThan(error);
  }
});

test('report gives variances, pairs and controlled means, and figures with no title', async () => {
  const file = inScratch('pairs.jsonl');
  const records = [greedy, mst].flatMap((result) => recordsOf(result, result.trials));
  writeFileSync(file, records.map(recordLine).join(''));
  const { cells, pairs } = await hoptreeJson(`report ${file} --against mst --control`);
  const [{ variance, stderr, controlled }] = cells;
  expect(variance / theory(greedy.spec).variance).toBeCloseTo(1, 1);
  expect(controlled.stderr).toBeLessThan(0.9 * stderr);
  expect(pairs).toMatchObject([{ trials: 4000, difference: { value: expect.closeTo(greedy.mean - mst.mean, 9) } }]);

  const { stdout } = await hoptree(
    `report ${file} --against mst --control --variance --figures ${inScratch('bare')} --no-title`,
  );
  expect(stdout).toMatch(/Variance of one trial.*With the MST as a control.*On the same graphs as mst.*ratio/s);
  const [name] = readdirSync(inScratch('bare', 'cells'));
  expect(readFileSync(inScratch('bare', 'cells', name), 'utf8')).not.toMatch(/font-weight="bold"|seed 1.*<\/text>/);
  expect(await hoptree(`report ${file} --against best`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/needs that tree/),
  });
});

test('a greedy tree on the lazy graph is paired with nothing', async () => {
  const results = [await runOf({ graph: 'lazy', depth: 3, trials: 3 }), await runOf({ graph: 'lazy', trials: 3 })];
  expect(
    pairsAgainst(
      results.map((result) => tallyOf(result, result.trials)),
      'mst',
    ),
  ).toEqual([]);
});

test.each([
  ['--trials 1e6', /99,900 cells of 1,000,000 trials, and a sweep or a shard takes at most/],
  ['--trials 1e6 --shard 0/10000', /too many to deal to 10,000 shards/],
])('a sweep too large to plan is refused at once: %s', async (words, message) => {
  const { code, stderr } = await hoptree(`sweep --n 2..1000 --depth 1..100 ${words} --out ${inScratch('huge.jsonl')}`);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
