import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { csvParse } from 'd3-dsv';
import { SaxesParser } from 'saxes';
import { beforeAll, describe, expect, test } from 'vitest';
import { comparisonFigures } from '../../src/experiments/figures/comparisons.js';
import { figureSvg, namedFiles } from '../../src/experiments/figures/figure.js';
import { samplesOf } from '../../src/experiments/figures/samples.js';
import { widthOf } from '../../src/experiments/fit.js';
import { drawChart } from '../../src/experiments/page.js';
import { readResults } from '../../src/experiments/read-results.js';
import { summaryBlocks } from '../../src/experiments/tables.js';
import { run, theory } from '../../src/index.js';
import { meanAndError } from '../../src/model/result.js';
import { hoptree, hoptreeJson, useScratchFolder } from '../support/cli.js';

const scratch = useScratchFolder();
const here = { cwd: scratch() };
const text = (name) => readFileSync(scratch(name), 'utf8');

/** A cell with the mean that theory gives it. */
function cell(problem, numbers = {}) {
  const { spec, expected, asymptotic } = theory(problem);
  const revision = spec.tree === 'best' ? 2 : null;
  return {
    spec,
    revision,
    trials: 5,
    mean: expected ?? 2,
    stderr: 0.01,
    lowerBound: null,
    expected,
    asymptotic,
    ...numbers,
  };
}
const grid = (sizes, options) => sizes.flatMap((n) => options(n).map((own) => cell({ n, ...own })));
const depths = (list, rest) => list.map((depth) => ({ depth, ...rest }));
const filesOf = (cells) => namedFiles(comparisonFigures(cells));

describe('figures', () => {
  test('are whichever the cells allow', () => {
    const names = (cells) => [...filesOf(cells).keys()];
    expect(names(grid([1e3], () => depths([2, 3])))).toEqual([]);
    expect(names(grid([1e3, 1e5], () => depths([2])))).toEqual(['weight-by-n-depth-greedy-tree-exp.svg']);
    expect(names(grid([1234, 1e5], (n) => depths([2, 3], { terminals: Math.round(n / 10) })))).toEqual(
      ['weight-by-depth', 'collapse-depth', 'weight-by-n-depth'].map(
        (name) => `${name}-greedy-tree-10-percent-terminals-exp.svg`,
      ),
    );
    // With a fixed number of terminals, no collapse is known.
    expect(names(grid([1e3, 1e5], () => depths([2, 3], { terminals: 7 }))).join()).toMatch(
      /^weight-by-depth[^,]*,weight-by-n[^,]*$/,
    );
    expect(names(grid([1e3], () => [100, 500].map((terminals) => ({ depth: 2, terminals }))))).toEqual([
      'weight-by-share-depth-greedy-tree-n-1000-exp.svg',
    ]);
  });

  test('never join different laws, trees or settings', () => {
    for (const other of [{ weights: 'uniform' }, { levels: 'paper' }, { tree: 'best' }, { terminals: 50 }])
      expect(filesOf([cell({ n: 1e3, depth: 2 }), cell({ n: 1e4, depth: 2, ...other })]).size).toBe(0);
    const best = (n, revision) => cell({ n, depth: 2, tree: 'best' }, { revision });
    expect(filesOf([best(1e3, 1), best(1e4, 2)]).size).toBe(0);
  });

  test('pool the seeds of a problem as if they were one run', () => {
    const runs = [[1, 2, 4], [7], [3, 3.5]];
    const cells = runs.map((weights, seed) =>
      cell({ n: 50, seed }, { trials: weights.length, ...meanAndError(weights) }),
    );
    const { mean, stderr } = meanAndError(runs.flat());
    expect(samplesOf(cells)).toMatchObject([
      { trials: 6, mean: expect.closeTo(mean, 12), stderr: expect.closeTo(stderr, 12) },
    ]);
  });

  test('put each point at its depth less log2(ln n), on a logarithmic axis of weight', () => {
    const cells = grid([1e3, 1e8], () => depths([2, 3, 6]));
    const chart = drawChart(800, filesOf(cells).get('collapse-depth-greedy-tree-exp.svg').draw);
    const [x, y] = [chart.scale('x'), chart.scale('y')];
    const places = [...chart.querySelectorAll('[aria-label=dot] > *')].slice(0, cells.length).map((dot) =>
      dot.hasAttribute('cx')
        ? [dot.getAttribute('cx'), dot.getAttribute('cy')].map(Number)
        : dot
            .getAttribute('transform')
            .match(/[\d.]+/g)
            .map(Number),
    );
    expect(y.type).toBe('log');
    expect(places.map(([left, top]) => [x.invert(left), y.invert(top)])).toEqual(
      cells.map(({ spec, mean }) => [
        expect.closeTo(spec.depth - Math.log2(Math.log(spec.n)), 6),
        expect.closeTo(mean, 6),
      ]),
    );
  });

  test('stand alone: well-formed, free of CSS, and naming n, the law and the trials', () => {
    const files = filesOf(grid([1e3, 1e6], () => depths([2, 3, 6], { weights: 'uniform' })));
    expect(files.size).toBe(4);
    for (const svg of [...files.values()].map((figure) => figureSvg(figure, true))) {
      const parser = new SaxesParser({ xmlns: true });
      const spaces = new Set();
      parser.on('opentag', ({ uri }) => spaces.add(uri));
      parser.write(svg).close();
      expect([...spaces]).toEqual(['http://www.w3.org/2000/svg']);
      expect(svg).not.toMatch(/<style|style=|currentColor|NaN|undefined/);
      expect(svg).toContain('n = 1,000 and 1e6; uniform weights; 5 trials a point.');
    }
    expect(figureSvg(files.get('weight-by-n-depth-greedy-tree-uniform.svg'), true)).toMatch(
      /slope 1\/3<.*slope 1\/7<.*>depth 6</s,
    );
  });
});

test('tables fit their width, and every cell keeps its row and its settings', () => {
  const cells = [1e3, 123_456].flatMap((n) =>
    ['exp', 'pareto'].flatMap((weights) =>
      [
        {},
        { terminals: 100 },
        { depth: 2 },
        { diameter: 19, tree: 'spliced', split: 0.25 },
        { depth: 2, tree: 'best' },
      ].map((options) =>
        cell(
          { n, weights, seed: 2 ** 53 - 1, ...options },
          { trials: 1e6, lowerBound: options.tree === 'best' ? 1 : null },
        ),
      ),
    ),
  );
  const blocks = summaryBlocks(cells, 80);
  expect(Math.max(...blocks.map(({ rows }) => widthOf(rows)))).toBeLessThanOrEqual(80);
  const lines = blocks.flatMap(({ heading, rows }) => rows.slice(1).map((row) => `${heading} ${row.join(' ')}`));
  expect([lines.length, new Set(lines).size]).toEqual([cells.length, cells.length]);
  for (const line of lines) expect(line).toMatch(/(?=.*(exp|pareto))(?=.*(dense|lazy))(?=.*9007199254740991)/);
  expect(lines.filter((line) => /effort/.test(line) && /^(greedy|mst|spliced),/.test(line))).toEqual([]);
});

describe('report', () => {
  let runs;
  beforeAll(async () => {
    const problems = [
      { n: 50, depth: 2 },
      { n: 50, depth: 3 },
      { n: 500, depth: 2 },
      { n: 12, terminals: 4 },
    ];
    runs = [];
    for (const problem of problems) runs.push(await run({ ...problem, trials: 3, firstTrial: 2 }, { backend: 'cpu' }));
    runs[0].device = { ...runs[0].device, adapter: 'a "}] \\' };
    writeFileSync(scratch('runs.json'), JSON.stringify(runs));
  });

  async function read(content) {
    writeFileSync(scratch('input'), content);
    const records = [];
    await readResults(scratch('input'), (record) => records.push(record), { runsToo: true });
    return records;
  }

  test.each([
    ["the demo's list", () => JSON.stringify(runs)],
    ['a run on each line', () => runs.map((each) => `${JSON.stringify(each)}\n`).join('')],
    ['indented runs', () => runs.map((each) => JSON.stringify(each, null, 2)).join('\r\n')],
    ['fields in another order', () => JSON.stringify(runs.map(({ trials, ...rest }) => ({ trials, ...rest })))],
    ['UTF-16', () => Buffer.from(`\uFEFF${JSON.stringify(runs)}\r\n`, 'utf16le')],
  ])('reads %s', async (_, content) => {
    const expected = runs.flatMap(({ spec, revision, device, trials }) =>
      trials.map((trial) => ({ ...trial, revision, device, spec: { n: spec.n, depth: spec.depth } })),
    );
    expect(await read(content())).toMatchObject(expected);
  });

  test('reads a run that is longer than any line of a sweep', async () => {
    const trials = Array.from({ length: 30_000 }, (_, trial) => ({ ...runs[0].trials[0], trial }));
    expect(await read(`${JSON.stringify({ ...runs[0], trials })}\n`)).toHaveLength(30_000);
  });

  test.each([
    [() => JSON.stringify(runs[0]).slice(0, -200), /cut short/],
    [() => JSON.stringify(runs).slice(0, -1), /cut short/],
    [() => '[{"trials": [{}]}]', /not a hoptree trial/],
    [() => 'n,terminals,tree,depth\n', /it is a CSV.*JSON/],
  ])('refuses damage and other files: %#', (content, message) => expect(read(content())).rejects.toThrow(message));

  test('takes run --json on standard input, and a sweep never appends to it', async () => {
    const { stdout: input } = await hoptree('run --n 60 --depth 3 --trials 4 --backend cpu --json');
    const { cells } = await hoptreeJson('report -', { input });
    expect(cells).toMatchObject([{ trials: 4, mean: JSON.parse(input).mean }]);
    writeFileSync(scratch('run.json'), input.slice(0, -30));
    expect((await hoptree('sweep --n 60 --backend cpu --out run.json', here)).code).toBe(2);
    expect(text('run.json')).toBe(input.slice(0, -30));
  });

  test('writes the cells as CSV and the figures as files, but never over those of others', async () => {
    const words = 'report runs.json --cells cells.csv --figures paper/figures';
    const { cells } = await hoptreeJson(words, here);
    expect(csvParse(text('cells.csv')).map((row) => [row.n, row.trials, row.mean, row.stderr].map(Number))).toEqual(
      cells.map(({ spec, trials, mean, stderr }) => [spec.n, trials, mean, stderr]),
    );
    const name = 'collapse-depth-greedy-tree-exp.svg';
    expect(readdirSync(scratch('paper/figures'))).toContain(name);
    expect((await hoptree(words, here)).code).toBe(0);

    mkdirSync(scratch('mine'));
    writeFileSync(scratch('mine', name), '<svg>my drawing</svg>');
    for (const output of ['--figures mine', '--figures runs.json', '--cells runs.json', '--cells a.csv --csv a.csv'])
      expect((await hoptree(`report runs.json ${output}`, here)).code).toBe(2);
    expect(readdirSync(scratch('mine'))).toEqual([name]);
  });
});
