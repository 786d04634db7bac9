import { execSync, spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { csvParse } from 'd3-dsv';
import fc from 'fast-check';
import { parseHTML } from 'linkedom';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { expandGrid } from '../../src/experiments/grid.js';
import { shardBlocks } from '../../src/experiments/shards.js';
import { run } from '../../src/index.js';
import { trialCost } from '../../src/plan/cost.js';
import { CLI, hoptree, hoptreeJson, start, useScratchFolder } from '../support/cli.js';

const scratch = useScratchFolder();
const here = { cwd: scratch() };
const text = (name) => readFileSync(scratch(name), 'utf8');
const records = (...names) =>
  names.flatMap((name) =>
    text(name)
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
/** What the seed fixes, in a fixed order. */
const results = (...names) =>
  records(...names)
    .map((record) => JSON.stringify({ ...record, seconds: 0, device: 0 }))
    .sort();

async function succeed(words) {
  const result = await hoptree(words, here);
  expect(result.code, result.stderr).toBe(0);
  return result;
}

const GRID = 'sweep --n 50,400 --depth 2..3,8 --tree greedy,mst,spliced';
beforeAll(() => succeed(`${GRID} --trials 12 --backend cpu --out whole.jsonl`));

describe('sweep', () => {
  test('writes one self-describing line for each trial, with the numbers of run', async () => {
    const lines = records('whole.jsonl');
    expect(lines).toHaveLength(2 * 7 * 12);
    const {
      spec: { trials, firstTrial, ...cell },
      device,
      trials: expected,
    } = await hoptreeJson('run --n 400 --depth 3 --trials 12 --backend cpu');
    expect([trials, firstTrial]).toEqual([12, 0]);
    expect(lines.filter(({ spec }) => spec.n === 400 && spec.depth === 3 && spec.tree === 'greedy')).toEqual(
      expected.map((trial) => ({ format: 1, spec: cell, seed: 1, device, ...trial, seconds: expect.any(Number) })),
    );
  });

  test('does only what is missing, extends, and starts no browser when there is nothing to do', async () => {
    await succeed(`${GRID} --trials 5 --backend cpu --out grown.jsonl`);
    const before = text('grown.jsonl');
    expect((await succeed(`${GRID} --trials 12 --backend cpu --out grown.jsonl`)).stderr).toMatch(
      /added 98 trials to grown.jsonl; 70 /,
    );
    expect(text('grown.jsonl').startsWith(before)).toBe(true);
    expect(results('grown.jsonl')).toEqual(results('whole.jsonl'));
    expect((await succeed(`${GRID} --trials 12 --backend gpu --browser /bin/false --out grown.jsonl`)).stderr).toMatch(
      /added 0 trials/,
    );
  });

  test('names and skips the cells that make no sense', async () => {
    const { stderr } = await succeed('sweep --n 10,100 --terminals 50,50% --depth 2 --backend cpu --out some.jsonl');
    expect(stderr).toMatch(
      /skipping tree greedy, n 10, terminals 50, depth 2: terminals \(50\) cannot exceed n \(10\)/,
    );
    expect(records('some.jsonl').map(({ spec }) => [spec.n, spec.terminals])).toEqual([
      [10, 5],
      [100, 50],
    ]);
  });

  test.each([
    ['--n 1', /no cell of the grid makes sense/],
    ['--n 10 --depth 8..2', /rising range/],
    ['--n 10 --weights exp,normal', /weights must be one of/],
    ['--n 10 --shard 4/4', /shard must be I\/COUNT/],
    ['--n 10 --depth 3 --effort 5', /effort applies to none/],
    ['--n 10 --backend tpu', /backend must be one of/],
  ])('refuses %s, and makes no file', async (options, message) => {
    expect(await hoptree(`sweep ${options} --out refused.jsonl`, here)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
    expect(existsSync(scratch('refused.jsonl'))).toBe(false);
  });

  test('killed at twenty random moments, it loses and doubles nothing', async () => {
    const grid =
      'sweep --n 100,2e4 --graph lazy --depth 2..4 --tree greedy,mst --trials 400 --backend cpu --threads 1 --out';
    const size = () => statSync(scratch('killed.jsonl'), { throwIfNoEntry: false })?.size ?? 0;
    let killedMidway = 0;
    // Half the kills fall just after a write, and half anywhere from the start.
    for (const [index, delay] of fc.sample(fc.noBias(fc.nat(400)), { seed: 7, numRuns: 20 }).entries()) {
      const before = size();
      const { child, ended } = start(`${grid} killed.jsonl`, here);
      if (index % 2 === 0)
        await vi.waitUntil(() => size() > before || child.exitCode !== null, { timeout: 60_000, interval: 2 });
      await sleep(index % 2 === 0 ? delay / 20 : delay);
      child.kill('SIGKILL');
      killedMidway += Number((await ended).code === null);
    }
    await Promise.all([succeed(`${grid} killed.jsonl`), succeed(`${grid} calm.jsonl`)]);
    expect(killedMidway).toBe(20);
    expect(results('killed.jsonl')).toEqual(results('calm.jsonl'));
    expect(readdirSync(scratch()).filter((name) => name.endsWith('.lock'))).toEqual([]);
  });

  test.each([
    ['inside a line', (whole) => whole.slice(0, -40)],
    ['before the line end', (whole) => whole.slice(0, -1)],
    ['inside the first line', (whole) => whole.slice(0, 5)],
    ['and padded with zeros', (whole) => `${whole.slice(0, -40)}\0\0\0`],
  ])('mends a file torn %s', async (_, tear) => {
    writeFileSync(scratch('torn.jsonl'), tear(text('whole.jsonl')));
    await succeed(`${GRID} --trials 12 --backend cpu --out torn.jsonl`);
    expect(results('torn.jsonl')).toEqual(results('whole.jsonl'));
  });

  test.each([
    ['damage in the middle', (lines) => lines.with(4, lines[4].slice(0, 50)).join('\n'), /line 5: it is not JSON/],
    [
      'a damaged spec',
      (lines) => lines.with(2, lines[2].replace('"exp"', '"ex"')).join('\n'),
      /line 3: its spec is damaged/,
    ],
    [
      'a later format',
      (lines) => lines.with(0, lines[0].replace('"format":1', '"format":2')).join('\n'),
      /line 1: it has format 2/,
    ],
    ["someone's notes", () => 'my notes', /line 1: it is not JSON/],
    ["someone's JSON", () => '{"a": 1}\n', /line 1: it is not a hoptree trial/],
  ])('leaves alone a file with %s', async (_, spoil, message) => {
    const content = spoil(text('whole.jsonl').split('\n'));
    writeFileSync(scratch('spoilt.jsonl'), content);
    expect(await hoptree(`${GRID} --trials 13 --backend cpu --out spoilt.jsonl`, here)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
    expect(text('spoilt.jsonl')).toBe(content);
  });

  test('a full disk is a clear error, and leaves whole lines to resume from', async () => {
    const full = spawnSync(
      'sh',
      ['-c', `ulimit -f 40; exec "${process.execPath}" "${CLI}" ${GRID} --trials 12 --backend cpu --out full.jsonl`],
      { ...here, encoding: 'utf8' },
    );
    expect(full).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/cannot write full.jsonl: a disk quota or file size limit is reached/),
    });
    expect(records('full.jsonl').length).toBeGreaterThan(10);
    await succeed(`${GRID} --trials 12 --backend cpu --out full.jsonl`);
    expect(results('full.jsonl')).toEqual(results('whole.jsonl'));
  });

  test('a second writer is refused, and Ctrl-C keeps what is done', async () => {
    const words = 'sweep --n 2000 --trials 1e5 --backend cpu --threads 1 --out busy.jsonl';
    const first = start(words, here);
    await vi.waitUntil(() => statSync(scratch('busy.jsonl'), { throwIfNoEntry: false })?.size, { timeout: 60_000 });
    expect(await hoptree(words, here)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(new RegExp(`another hoptree \\(process ${first.child.pid} `)),
    });
    first.child.kill('SIGINT');
    expect(await first.ended).toMatchObject({
      code: 130,
      stderr: expect.stringContaining(`interrupted: added ${records('busy.jsonl').length} trial`),
    });
  });
});

describe('shards', () => {
  test('merged equal the whole sweep, whichever backend ran each', async () => {
    for (const [index, backend] of ['cpu', 'gpu', 'cpu'].entries())
      await succeed(`${GRID} --trials 12 --shard ${index}/3 --backend ${backend} --out shard${index}.jsonl`);
    expect(results('shard0.jsonl', 'shard1.jsonl', 'shard2.jsonl')).toEqual(results('whole.jsonl'));
    const cells = async (files) =>
      (await hoptreeJson(`report ${files}`, here)).cells.map((cell) => ({ ...cell, seconds: 0, devices: 0 }));
    expect(await cells('shard2.jsonl shard0.jsonl shard1.jsonl')).toEqual(await cells('whole.jsonl'));
  });

  test.each([
    [3, 10],
    [7, 100],
    [16, 5000],
  ])('%d of them share %d trials evenly by cost, and keep their trials when more are asked for', (count, trials) => {
    const cells = expandGrid({ n: [1e3, 1e4, 1e6], depth: [2, 3, 4, 8], tree: ['greedy', 'mst'] }, () => {});
    const shards = Array.from({ length: count }, (_, index) => [...shardBlocks(cells, trials, { index, count })]);
    const costs = shards.map((blocks) =>
      blocks.reduce((sum, { cell, first, end }) => sum + (end - first) * trialCost(cells[cell], false), 0),
    );
    expect(Math.max(...costs) / Math.min(...costs)).toBeLessThan(1.15);
    expect(shards.flat().reduce((sum, { first, end }) => sum + end - first, 0)).toBe(trials * cells.length);
    const extended = [...shardBlocks(cells, 2 * trials, { index: 1, count })].filter(({ first }) => first < trials);
    expect(extended.map((block) => ({ ...block, end: Math.min(block.end, trials) }))).toEqual(shards[1]);
  });
});

describe('report', () => {
  test('counts a repeated trial once, and gives the mean of run', async () => {
    const { mean, stderr, expected } = await hoptreeJson('run --n 400 --depth 3 --trials 12 --backend cpu');
    const { cells } = await hoptreeJson('report whole.jsonl whole.jsonl', here);
    expect(cells.find(({ spec }) => spec.n === 400 && spec.depth === 3 && spec.tree === 'greedy')).toMatchObject({
      trials: 12,
      mean,
      stderr,
      expected,
    });
    expect((await succeed('report whole.jsonl')).stdout).toMatch(
      new RegExp(`400 +greedy +3 .* 12 +${mean.toFixed(6)}`),
    );
  });

  test.each([
    (record) => ({ ...record, weight: record.weight + 1e-12 }),
    (record) => ({ ...record, levels: record.levels.toReversed() }),
  ])('refuses two results for one trial, and writes nothing: %#', async (change) => {
    writeFileSync(scratch('other.jsonl'), `${JSON.stringify(change(records('whole.jsonl')[3]))}\n`);
    expect(await hoptree('report whole.jsonl other.jsonl --csv no.csv', here)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(/other.jsonl, line 1: trial 3 has two different results/),
    });
    expect(readdirSync(scratch()).filter((name) => name.startsWith('no.csv'))).toEqual([]);
  });

  test("writes a tidy CSV and a self-contained page, in which users' text stays text", async () => {
    const adapter = '=1+1,"<script>alert(1)</script>';
    writeFileSync(
      scratch('<b>.jsonl'),
      records('whole.jsonl')
        .map((record) => `${JSON.stringify({ ...record, device: { ...record.device, adapter } })}\n`)
        .join(''),
    );
    for (let repeat = 0; repeat < 2; repeat++) await succeed('report <b>.jsonl --csv trials.csv --html page.html');
    const rows = csvParse(text('trials.csv'));
    expect(rows.map((row) => Number(row.weight))).toEqual(records('whole.jsonl').map((record) => record.weight));
    expect(rows[0]).toMatchObject({
      n: '50',
      tree: 'greedy',
      depth: '2',
      diameter: '',
      trial: '0',
      adapter: `'${adapter}`,
    });
    const { document } = parseHTML(text('page.html'));
    expect(document.querySelectorAll('script, b, img, [src], link:not([href^="data:"])')).toHaveLength(0);
    expect(document.body.textContent).toContain(adapter);
    expect(document.querySelectorAll('svg[aria-label^="Tree weight against"]')).toHaveLength(2);
  });

  test('never writes over a file that is not its own', async () => {
    writeFileSync(scratch('thesis.html'), '<p>years of work');
    for (const output of ['--html thesis.html', '--csv thesis.html', '--csv whole.jsonl'])
      expect((await hoptree(`report whole.jsonl ${output}`, here)).code).toBe(2);
    expect(text('thesis.html')).toBe('<p>years of work');
  });

  test('reads a million trials in a small heap', () => {
    const [line] = text('whole.jsonl')
      .split('\n')
      .filter((each) => each.includes('"mst"'));
    for (let first = 0; first < 1e6; first += 1e4) {
      appendFileSync(
        scratch('million.jsonl'),
        Array.from({ length: 1e4 }, (_, i) => `${line.replace('"trial":0', `"trial":${first + i}`)}\n`).join(''),
      );
    }
    const output = execSync(`"${process.execPath}" --max-old-space-size=96 "${CLI}" report million.jsonl --json`, {
      ...here,
      encoding: 'utf8',
    });
    expect(JSON.parse(output).cells).toMatchObject([
      { trials: 1e6, mean: expect.closeTo(JSON.parse(line).weight, 14) },
    ]);
  });

  test.each([
    ['format-1.jsonl', 1, 0],
    ['format-1-revision-2.jsonl', 2, 2],
  ])('%s opens whole, and its trials are still what the seed gives', async (name, revision, others) => {
    const stored = readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8');
    writeFileSync(scratch('stored.jsonl'), stored);
    await succeed(
      'sweep --n 100 --depth 9 --terminals 100,40 --tree greedy,mst,spliced,best --graph dense,lazy ' +
        '--backend cpu --out fresh.jsonl',
    );
    const all = (await hoptreeJson('report stored.jsonl fresh.jsonl', here)).cells;
    const cells = all.filter(({ spec }) => spec.diameter === null && spec.n === 100);
    expect(all.length - cells.length).toBe(others);
    // The 8 fixed trees are repeats, and each of the 8 searches has a cell for each revision.
    expect(cells.map((cell) => cell.trials)).toEqual(new Array(24).fill(1));
    const searched = ({ spec }) => spec.tree === 'best' || (spec.terminals < spec.n && spec.tree !== 'greedy');
    expect(cells.filter((cell) => !searched(cell)).map((cell) => cell.revision)).toEqual(new Array(8).fill(null));
    const pairs = cells.filter(searched);
    expect(pairs.map((cell) => cell.revision)).toEqual(new Array(8).fill([revision, 3]).flat());
    for (const [index, old] of pairs.entries()) {
      if (old.revision !== revision || old.spec.tree !== 'best') continue;
      expect(pairs[index + 1].lowerBound).toBeLessThanOrEqual(old.mean);
      expect(pairs[index + 1].mean).toBeGreaterThanOrEqual(old.lowerBound);
    }
  });

  test('a sweep says that it met an older revision, keeps its lines, and runs those trials again', async () => {
    const stored = readFileSync(new URL('../fixtures/format-1.jsonl', import.meta.url), 'utf8');
    writeFileSync(scratch('older.jsonl'), stored);
    const words = 'sweep --n 100 --terminals 100,40 --backend cpu --out older.jsonl';
    expect((await succeed(words)).stderr).toMatch(/has 8 trials from revision 1 [^]*added 1 trial to older.jsonl; 1 /);
    expect((await succeed(words)).stderr).toMatch(/added 0 trials/);
    expect(text('older.jsonl').startsWith(stored)).toBe(true);
    const added = records('older.jsonl').at(-1);
    expect(added).toMatchObject({ revision: 3, spec: { terminals: 40 } });
    expect(await run(added.spec, { backend: 'cpu' })).toMatchObject({ revision: 3, mean: added.weight });

    // A CSV from before there were revisions is still ours to replace.
    await succeed('report older.jsonl --csv older.csv');
    writeFileSync(scratch('older.csv'), `${text('older.csv').split(',revision')[0]}\n`);
    await succeed('report older.jsonl --csv older.csv');
    const steiner = csvParse(text('older.csv')).filter((row) => row.tree === 'mst' && row.graph === 'dense');
    expect(steiner.map((row) => row.revision)).toEqual(['', '1', '3']);
  });

  test('spliced trees with the wrong root edge are named, run again, kept apart and not drawn', async () => {
    const words = 'sweep --n 20 --tree spliced --diameter 7..9 --slice 2 --split 0.9 --backend cpu --out root.jsonl';
    await succeed(words);
    expect(records('root.jsonl').map(({ revision }) => revision)).toEqual([2, undefined, 2]);
    const older = records('root.jsonl').map((record) => ({ ...record, revision: undefined, weight: 50 }));
    writeFileSync(scratch('root.jsonl'), older.map((record) => `${JSON.stringify(record)}\n`).join(''));
    expect((await succeed('report root.jsonl --figures wrong')).stderr).toMatch(
      /2 trials .* root edge wrongly[^]*no figure/,
    );
    expect((await succeed(words)).stderr).toMatch(/has 2 trials .* root edge wrongly[^]*added 2 trials/);
    const { cells } = await hoptreeJson('report root.jsonl', here);
    expect(cells.map(({ revision }) => revision)).toEqual([1, 2, null, 1, 2]);
  });
});
