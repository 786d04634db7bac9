// Each step of the story, driven from the keyboard and checked against answers from elsewhere.
import { csvParse } from 'd3-dsv';
import { expect, test } from 'vitest';
import { cavityLimit, storedEstimate } from '../../src/index.js';
import { hoptreeJson } from '../support/cli.js';
import { exactDepth } from '../support/exact-depth.js';
import { distancesFrom, edgeList, kruskal } from '../support/reference.js';
import {
  choose,
  download,
  ink,
  LAPTOP,
  page,
  press,
  reach,
  requests,
  scratch,
  text,
  texts,
  typeInto,
  until,
  visit,
} from './page.js';

const CALM = [{ name: 'prefers-reduced-motion', value: 'reduce' }];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const number = async (id) => Number(await text(id));
const onCommandLine = (words) => hoptreeJson(`run ${words} --backend cpu`);

/** The edges that the table shows, in hundredths. */
function dozenEdges() {
  return page.$$eval('#dozen-table tr:not(:last-child)', (rows) =>
    rows.flatMap((row, above) =>
      [...row.querySelectorAll('td')].map((cell, u) => ({
        u,
        v: above + 1,
        weight: Math.round(100 * cell.textContent),
        marked: cell.querySelector('mark') !== null,
      })),
    ),
  );
}

/** Goes through every depth. The recursion that checks a weight is slow, so it stops at `checkedDepth`. */
async function expectLightestTrees(seed, checkedDepth) {
  await press('#dozen-depth', 'Home');
  const shown = await dozenEdges();
  expect(shown).toHaveLength(66);
  for (const { u, v, weight } of edgeList({ n: 12, seed }))
    expect(
      Math.abs(shown.find((edge) => edge.u + edge.v === u + v && edge.u * edge.v === u * v).weight - 100 * weight),
    ).toBeLessThan(1);
  const deepest = Number(await page.$eval('#dozen-depth', (slider) => slider.max));
  const weights = [];
  for (let depth = 1; depth <= deepest; depth++) {
    const tree = (await dozenEdges()).filter(({ marked }) => marked);
    const levels = [...distancesFrom(0, tree).values()];
    expect([tree.length, levels.length]).toEqual([11, 12]);
    expect(Math.max(...levels)).toBeLessThanOrEqual(depth);
    const weight = sum(tree.map((edge) => edge.weight));
    if (depth <= checkedDepth) expect(weight).toBe(exactDepth(12, shown, 12, depth).root());
    expect(await text('dozen-weight')).toBe((weight / 100).toFixed(2));
    expect(sum((await texts('#dozen-tree .weight')).map((label) => Math.round(100 * label)))).toBe(weight);
    weights.push(weight);
    await page.keyboard.press('ArrowRight');
  }
  expect(weights.at(-1)).toBe(sum(kruskal(12, shown).map((edge) => edge.weight)));
  return weights;
}

/** Where a chart's mark lies on the screen. */
const boxOf = (selector) => page.$eval(selector, (mark) => mark.getBoundingClientRect().toJSON());

/** The x and y of each corner of a chart's curves. */
function cornersOf(description) {
  return page.$$eval(`#cliff-chart [aria-description=${description}] path`, (paths) =>
    paths.map((path) =>
      path
        .getAttribute('d')
        .split(/[MC]/)
        .slice(1)
        .map((part) => part.split(',').slice(-2).map(Number)),
    ),
  );
}

/** `device` matches the page's name for what does the work. */
export function testSteps({ backend, prelude, device }) {
  // A link with settings starts only the step in view, and the smallest run in the laboratory.
  const open = (step, media = CALM) =>
    visit(`?n=2&trials=1&best=never&backend=${backend}#${step}`, prelude, { viewport: LAPTOP, media });

  test('1: the small tree is the lightest at each depth, in the graph on show', async () => {
    await visit(`?n=2&trials=1&best=never&backend=${backend}#dozen`, prelude, {
      viewport: { width: 375, height: 700 },
      media: CALM,
    });
    const weights = await expectLightestTrees(75, 4);
    expect(new Set(weights).size).toBe(5);
    await press('#dozen-new', 'Enter');
    await expectLightestTrees(76, 2);
  });

  test('2: the first screen has the tree beside the chart, and both follow the depth and the kind', async () => {
    await open('opening', []);
    await page.evaluate(() => scrollTo(0, 0));
    await until(async () => expect(await text('thousands-level')).toBe('level 4 of 4'));
    const [tree, chart] = [await boxOf('#thousands-tree'), await boxOf('#thousands-chart')];
    expect(tree.right).toBeLessThan(chart.left);
    expect(Math.max(tree.bottom, chart.bottom, (await boxOf('#dozen')).bottom)).toBeLessThan(LAPTOP.height);
    const expectWeight = async (options) => {
      const { mean } = await onCommandLine(`--n 2000 ${options}`);
      await until(async () => expect(await text('thousands-weight')).toBe(mean.toFixed(3)));
      await until(async () => expect((await texts('#thousands-chart title')).join()).toContain(`: ${mean}`));
    };
    await expectWeight('--depth 4');

    await page.evaluate(() => {
      const label = document.getElementById('thousands-level');
      globalThis.levels = new Set();
      new MutationObserver(() => globalThis.levels.add(label.textContent)).observe(label, { childList: true });
    });
    await press('#thousands-grow', 'Enter');
    await page.waitForFunction(() => globalThis.levels.has('level 4 of 4'));
    expect(await page.evaluate(() => [...globalThis.levels])).toEqual([0, 1, 2, 3, 4].map((i) => `level ${i} of 4`));
    await page.emulateMediaFeatures(CALM);

    const marker = '#thousands-chart [aria-description="marked depth"]';
    const { x } = await boxOf(marker);
    await press('#thousands-depth', 'End');
    await expectWeight('--depth 12');
    expect((await boxOf(marker)).x).toBeGreaterThan(x + 200);
    expect((await ink('#thousands-tree')).orange).toBe(0);
    await press('[name=kind]:checked', 'ArrowRight');
    await expectWeight('--depth 12 --tree spliced');
    expect(await text('thousands-note')).toContain('150 pieces');
    expect((await ink('#thousands-tree')).orange).toBeGreaterThan(50);
    await press('[name=kind]:checked', 'ArrowRight');
    await expectWeight('--depth 12 --tree best --effort 50');
    expect(await text('thousands-note')).toMatch(/proved that no tree is over 0\.\d+% lighter/);
  });

  test('3: the cliff moves on fixed axes, collapses, and meets live trials', async () => {
    await open('cliff');
    const live = () => texts('#cliff-chart [aria-description=live] title');
    const { mean: best } = await onCommandLine('--n 1000 --depth 2 --tree best --effort 50');
    await until(async () => expect(await live()).toContain(`best, depth 2: ${best}`));
    expect(await text('cliff')).toMatch(/stored\s+estimates/);
    const axes = () => page.$$eval('#cliff-chart [aria-label*=axis]', (found) => found.map((axis) => axis.innerHTML));
    const firstAxes = await axes();

    await press('#cliff-n', 'ArrowRight', 'ArrowRight', 'ArrowRight');
    const { mean: greedy } = await onCommandLine('--n 1e6 --depth 3');
    await until(async () => expect(await live()).toContain(`greedy, depth 3: ${greedy}`));

    await press('#cliff-n', 'End');
    await until(async () => expect(await live()).toEqual([]));
    expect([await text('cliff-size'), await text('cliff-threshold')]).toEqual(['101,000,000', '21.1']);
    expect(await axes()).toEqual(firstAxes);
    const near = await number('cliff-near');
    const [before, after] = [near - 1, near].map((depth) => storedEstimate({ n: '1e1000000', depth }).weight);
    expect([before > 1.1 * 1.2020569, after > 1.1 * 1.2020569]).toEqual([true, false]);

    // Read off the picture: the weight at depth 22, between the ticks for 1 and 10.
    const tick = (axis, label) =>
      page.$$eval(
        `#cliff-chart [aria-label="${axis}-axis tick label"] text`,
        (labels, wanted, side) => labels.find((each) => each.textContent === wanted).transform.baseVal[0].matrix[side],
        label,
        axis === 'x' ? 'e' : 'f',
      );
    const [depthX, one, ten] = [await tick('x', '22'), await tick('y', '1'), await tick('y', '10')];
    const [, height] = (await cornersOf('estimate'))[0].find(([x]) => Math.abs(x - depthX) < 1);
    expect((height - one) / (ten - one)).toBeCloseTo(storedEstimate({ n: '1e1000000', depth: 22 }).log10Weight, 2);

    const [limit] = await cornersOf('"cavity limit"');
    const perLevel = (depthX - (await tick('x', '20'))) / 2;
    expect(limit).toHaveLength(cavityLimit().length);
    cavityLimit().forEach(({ delta, weight }, i) => {
      expect(22 + (limit[i][0] - depthX) / perLevel).toBeCloseTo(Math.log2(1e6 * Math.LN10) + delta, 1);
      expect((limit[i][1] - one) / (ten - one)).toBeCloseTo(Math.log10(weight), 2);
    });
    expect(await text('cliff')).toMatch(/cavity method's\s+prediction\.\s+Neither\s+is\s+proved/);

    const spread = async () => {
      const falls = (await cornersOf('landmark')).map((corners) => corners.find(([, y]) => y > ten)[0]);
      return Math.max(...falls) - Math.min(...falls);
    };
    const apart = await spread();
    await press('#cliff-collapse', 'Space');
    expect(await text('cliff-chart')).toContain('k − log₂(ln n)');
    expect(await spread()).toBeLessThan(apart / 5);
  });

  test('4: a huge trial gives its time, its rate and the command for its weight, and can be stopped', async () => {
    await open('huge');
    await reach('done', '#huge');
    await press('#huge-n', 'End');
    await press('#huge-run', 'Enter');
    await reach('running', '#huge');
    await page.keyboard.press('Enter');
    await reach('stopped', '#huge');
    expect([await text('huge-weight'), await text('huge-command')]).toEqual(['…', '']);

    await press('#huge-n', 'Home', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowRight');
    await press('#huge-run', 'Enter');
    await reach('done', '#huge');
    expect(await text('huge-built')).toBe('Trial 2 on 20 million vertices');
    const { mean, expected } = await onCommandLine((await text('huge-command')).replace('hoptree run ', ''));
    expect([await text('huge-weight'), await text('huge-expected')]).toEqual([mean.toFixed(6), expected.toFixed(6)]);
    const [size, time, rate, on] = await texts('#huge-runs tr:first-child td');
    expect([size, time, rate]).toEqual(['20 million', await text('huge-time'), await text('huge-rate')]);
    expect((parseFloat(time) * parseFloat(rate) * (rate.includes('million') ? 1e6 : 1e3)) / 2e7).toBeCloseTo(1, 1);
    expect(on).toMatch(device);
  });

  test("5: the visitor's graph gets a tree within its bound and a true gap, and is sent nowhere", async () => {
    await open('own');
    await reach('done', '#own');
    expect(await text('own-account')).toMatch(/a point list .* 100 vertices/);
    expect((await ink('#own-tree')).left).toBeGreaterThan(500);
    await reach('done');
    const asked = requests.length;

    const names = ['<img src=x>', '=SUM(A1)', ...'cdefghi'];
    const edges = edgeList({ n: 9, seed: 5 }).map((edge) => ({ ...edge, weight: Math.ceil(1000 * edge.weight) }));
    await typeInto('#own-bound', '2');
    await choose(
      '<b>roads.csv',
      `from,to,km\n${edges.map(({ u, v, weight }) => `${names[u]},${names[v]},${weight}\n`).join('')}`,
    );
    for (const depth of [2, 3]) {
      await reach('done', '#own');
      const optimum = exactDepth(9, edges, 9, depth).root();
      const [weight, lower] = [await number('own-weight'), await number('own-lower')];
      expect(weight).toBe(optimum);
      expect(lower).toBeLessThanOrEqual(optimum);
      expect(parseFloat(await text('own-gap'))).toBeCloseTo((100 * (weight - lower)) / weight, 1);
      const saved = csvParse(await download('#own-save', 'tree.csv'));
      expect(sum(saved.map((row) => Number(row.weight)))).toBe(optimum);
      expect(saved.map((row) => row.v)).toContain("'=SUM(A1)");
      await press('#own-slider', 'ArrowRight');
    }
    await reach('done', '#own');
    expect(await text('own-verdict')).toContain('from “<img src=x>”');
    expect(await page.$('img, #own-name *')).toBeNull();

    await page.evaluate(() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['a,b,1\nb,c,1\nc,d,1\nd,e,1\ne,f,1\n'], 'path.csv'));
      document.getElementById('own-drop').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    });
    await reach('failed', '#own');
    expect(await texts('#own [role=alert]')).toEqual([
      expect.stringMatching(/^Depth 4 is impossible: vertex "f" is 5 edges from the root "a". .* Depth 5 would reach/),
    ]);
    await press('#own summary', 'Enter');
    await typeInto('#own-root', 'c');
    await reach('done', '#own');
    expect(await text('own-verdict')).toBe(
      'This tree has 5 edges and depth 3 from “c”. It is proved to be the lightest.',
    );

    await choose('towns.csv', 'name,lat,lon\nBern,46.95,7.45\nBasel,47.56,7.59\nChur,46.85,9.53\nSion,46.23,7.36\n');
    await page.select('#own-bound-name', 'diameter');
    await reach('done', '#own');
    const towns = await hoptreeJson(`solve ${scratch('towns.csv')} --diameter 4 --backend cpu`);
    expect(await number('own-weight')).toBeCloseTo(towns.weight, 3);
    await typeInto('#own [name=columns]', 'lat,height');
    await reach('failed', '#own');
    expect((await texts('#own [role=alert]'))[0]).toMatch(/height/);
    expect(requests).toHaveLength(asked);
  });
}
