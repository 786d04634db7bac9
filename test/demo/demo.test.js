// The laboratory, and the command that serves the page.
import { writeFileSync } from 'node:fs';
import { csvParse } from 'd3-dsv';
import { expect, test } from 'vitest';
import { hoptree, hoptreeJson, start } from '../support/cli.js';
import { expectChartAndTrees } from './drawing.js';
import {
  download,
  expectCommandLineAgrees,
  ink,
  LAPTOP,
  NO_WEBGPU,
  page,
  reach,
  scratch,
  text,
  type,
  until,
  visit,
} from './page.js';
import { testSettings } from './settings.js';

test('it opens running, and draws the chart, and both trees with a plain canvas', () => expectChartAndTrees('', '2d'));

test("controls change the run; its numbers are the command line's; its URL brings it back", async () => {
  await visit('?n=60&trials=3&best=never');
  await page.select('[name=backend]', 'gpu');
  await type('n', '1.5e2');
  await page.select('[name=boundName]', 'diameter');
  await type('bound', '15');
  await page.select('[name=tree]', 'spliced');
  await page.select('[name=weights]', 'uniform');
  await type('terminals', '100');
  await type('seed', '7');
  await until(async () =>
    expect(`${await text('command')} ${await text('summary')} ${await text('right-label')}`).toMatch(
      /--seed 7 .* over 3 trials.* depth \d/s,
    ),
  );
  await page.click('#stop');
  await reach('stopped');
  expect(await text('command')).toBe(
    'hoptree run --n 150 --diameter 15 --terminals 100 --tree spliced --weights uniform --seed 7 --trials 3',
  );
  expect(await text('adapter')).toMatch(/^WebGPU, \w/);
  const result = await expectCommandLineAgrees();
  expect((await ink()).orange).toBeGreaterThan(100);

  const saved = {};
  for (const kind of ['csv', 'json', 'svg']) saved[kind] = await download(`#download-${kind}`, `hoptree.${kind}`);

  const weights = result.trials.map((trial) => trial.weight);
  expect(
    csvParse(saved.csv)
      .slice(0, 3)
      .map((row) => Number(row.weight)),
  ).toEqual(weights);
  expect(JSON.parse(saved.json)[0]).toMatchObject({ spec: result.spec, trials: weights.map((weight) => ({ weight })) });
  expect(JSON.parse(saved.json)[0].revision).toBe(result.revision);
  expect(saved.svg).toMatch(/^<svg xmlns=.*sliced and spliced/s);
  expect(saved.svg).toContain('n = 150, 100 terminals; uniform weights; seed 7');
  writeFileSync(scratch('saved.json'), saved.json);
  expect((await hoptree(`report ${scratch('saved.json')} --csv -`)).stdout).toBe(saved.csv);

  const summary = await text('summary');
  expect(page.url()).toMatch(/backend=gpu/);
  await page.reload();
  await until(async () => expect(await text('summary')).toBe(summary));
});

test('without WebGPU it says why, and the CPU gives the charts and the trees', async () => {
  await visit('?n=200&trials=4&best=never', NO_WEBGPU);
  await reach('done');
  expect(await text('notice')).toMatch(
    /Using the CPU, because there is no WebGPU on hardware: this browser has no WebGPU API/,
  );
  const { left, right } = await ink();
  expect(Math.min(left, right)).toBeGreaterThan(1000);
  expect((await page.$$('#size-chart circle')).length).toBe(5);
  await expectCommandLineAgrees();
});

test('on a software adapter it takes the CPU, and says how to ask for WebGPU', async () => {
  await visit('?n=50&trials=1');
  await until(async () => expect(await text('adapter')).toBe('the CPU'));
  expect(await text('notice')).toMatch(/^Using the CPU, .*software.*“Run on” asks for WebGPU/);
});

test('nonsense in the URL or a field gets a message, and stays text', async () => {
  await visit('?n=<img src=x>&depth=0&slice=4&trials=2');
  expect(await text('problem')).toMatch(
    /Only the command line takes “slice”\. n must be a whole number .* not “<img src=x>”\. The depth must be/,
  );
  expect(await page.$('img')).toBeNull();
  await type('terminals', '2001');
  await reach('stopped');
  expect(await text('problem')).toMatch(/Terminals must be a whole number from 2 to 2,000, not “2001”/);
  expect(await page.$eval('[aria-invalid=true]', (input) => input.name)).toBe('terminals');
  await type('n', '1e9');
  await page.select('[name=tree]', 'mst');
  await reach('failed');
  expect(await text('problem')).toMatch(/the largest n is/);
});

test("others' parameters raise no alert, and leave the visitor at the top", async () => {
  await visit('?utm_source=news&fbclid=1&constructor=x', '', { viewport: LAPTOP });
  await reach('running', '#thousands');
  expect(await page.evaluate(() => scrollY)).toBe(0);
  await page.focus('#n');
  await reach('running');
  expect(await text('problem')).toBe('');
});

test('terminals may be all, or a share that follows n', async () => {
  await visit('?n=200&terminals=10%&trials=2&best=never', '', { viewport: LAPTOP });
  await reach('done');
  expect(await page.$eval('#laboratory', (part) => Math.abs(part.getBoundingClientRect().top))).toBeLessThan(2);
  expect((await expectCommandLineAgrees()).spec.terminals).toBe(20);
  await type('n', '50');
  await until(async () => expect(await text('command')).toContain('--n 50 --depth 4 --terminals 5 '));
  expect(page.url()).toContain('terminals=10%25');
  await type('terminals', '150%');
  expect(await text('problem')).toBe('Terminals cannot exceed n, so a share is at most 100%; got 150%.');
  await type('terminals', 'all');
  await until(async () => expect(await text('command')).not.toContain('terminals'));
  expect(await text('problem')).toBe('');
});

/** Notes the caption and the points each time that the chart is drawn. */
const WATCH_CHART = `
  globalThis.charts = [];
  addEventListener('DOMContentLoaded', () => {
    const chart = document.getElementById('threshold-chart');
    const note = () => charts.push({
      caption: document.getElementById('graphs').textContent,
      points: [...chart.querySelectorAll('title')].map((title) => title.textContent),
    });
    new MutationObserver(note).observe(chart, { childList: true });
  })`;

test('at every moment all series share their graphs, so no tree is drawn below the MST', async () => {
  await visit('?n=10&trials=6', WATCH_CHART);
  await reach('done');
  const runs = JSON.parse(await download('#download-json', 'hoptree.json'));
  const { trials: unbounded } = await hoptreeJson('run --n 10 --trials 6 --backend cpu');
  const charts = (await page.evaluate(() => globalThis.charts)).filter(({ points }) => points.length > 0);
  const counts = charts.map(({ caption }) => Number(/the same (\d+) graph/.exec(caption)[1]));
  expect(counts[0]).toBeLessThan(6);
  expect(counts.at(-1)).toBe(6);
  expect(runs.filter(({ spec }) => spec.tree === 'best')).toHaveLength(9);
  charts.forEach(({ points }, i) => {
    const meanOf = (trials) => trials.slice(0, counts[i]).reduce((sum, { weight }) => sum + weight, 0) / counts[i];
    for (const mean of points.map(parseFloat)) {
      expect(mean).toBeGreaterThan(meanOf(unbounded) - 1e-5);
      expect(Math.min(...runs.map(({ trials }) => Math.abs(meanOf(trials) - mean)))).toBeLessThan(1e-5);
    }
  });
});

test('the wheel scrolls past the trees unless Ctrl is held, and the legend covers no data', async () => {
  await visit('?n=100&diameter=5&tree=best&trials=1&best=never', '', { viewport: LAPTOP });
  await reach('done');
  const before = await ink();
  await page.hover('#canvas');
  const top = await page.evaluate(() => scrollY);
  await page.keyboard.down('Control');
  await page.mouse.wheel({ deltaY: 100 });
  await page.keyboard.up('Control');
  await until(async () => expect((await ink()).left).toBeLessThan(before.left));
  expect(await page.evaluate(() => scrollY)).toBe(top);
  await page.mouse.wheel({ deltaY: 100 });
  await page.waitForFunction((start) => scrollY > start, {}, top);

  for (const width of [1366, 375]) {
    await page.setViewport({ width, height: 768 });
    await page.waitForFunction(() => {
      const chart = document.getElementById('threshold-chart');
      return Number(chart.firstChild.getAttribute('width')) === chart.clientWidth;
    });
    const clear = await page.$eval('#threshold-chart', (chart) => {
      const frame = chart.querySelector('[aria-label=y-grid]').getBoundingClientRect();
      const edge = chart.getBoundingClientRect().right;
      return [...chart.querySelectorAll('text')]
        .filter((label) => /greedy|spliced|best|MST|optimum|Theorem/.test(label.textContent))
        .map((label) => label.getBoundingClientRect())
        .map(({ left, top, right }) => (left > frame.right || top > frame.bottom) && right <= edge);
    });
    expect(clear).toEqual(Array(7).fill(true));
  }
});

testSettings();

test('hoptree demo serves the page on loopback, and will not write over a folder', async () => {
  const { child, output, ended } = start('demo');
  await until(() => expect(output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/));
  expect(await (await fetch(output.stdout.trim())).text()).toMatch(/How shallow/);
  child.kill('SIGINT');
  await ended;
  expect((await hoptree(`demo --out ${scratch('site')}`)).code).toBe(2);
});
