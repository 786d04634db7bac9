// Step 5's options, hints, proofs and files.
import { utimesSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatTree, readGraph } from '../../src/index.js';
import { hoptreeJson } from '../support/cli.js';
import { edgeList } from '../support/reference.js';
import {
  choose,
  download,
  ink,
  LAPTOP,
  page,
  press,
  reach,
  scratch,
  text,
  texts,
  typeInto,
  until,
  visit,
} from './page.js';

const figures = () => texts('#own .figure b');
const field = (name) => `#own [name=${name}]`;
const focused = () => page.evaluate(() => document.activeElement.id || document.activeElement.name);

async function open() {
  await visit('?n=2&trials=1&best=never&backend=cpu#own', '', { viewport: LAPTOP });
  await press('#own summary', 'Enter');
}

async function expectProved(weight) {
  await reach('done', '#own');
  expect(await figures()).toEqual([weight, weight, '0%']);
}

async function followHint(hint) {
  await until(async () => expect(await texts('#own .hint')).toContain(hint));
  const buttons = await page.$$('#own .hint');
  await buttons[(await texts('#own .hint')).indexOf(hint)].press('Enter');
}

/** Points of a plane, from a graph's uniform weights. */
function scatter(count) {
  const numbers = edgeList({ n: 80, weights: 'uniform' }).map(({ weight }) => Math.round(1000 * weight));
  return `x,y\n${Array.from({ length: count }, (_, i) => `${numbers[2 * i]},${numbers[2 * i + 1]}\n`).join('')}`;
}

/** A Steiner problem that a search alone does not prove: every other corner of a cube is a terminal. */
function partOfCube(n) {
  const corners = [...Array(n).keys()];
  const edges = corners.flatMap((u) =>
    [0, 1, 2, 3, 4, 5]
      .filter((bit) => (u | (1 << bit)) > u && (u | (1 << bit)) < n)
      .map((bit) => `${u + 1} ${u + (1 << bit) + 1} ${100 + ((7 * u + 3 * bit) % 11)}`),
  );
  const terminals = corners.filter((v) => v.toString(2).split('1').length % 2).map((v) => v + 1);
  return [`${n} ${edges.length}`, ...edges, terminals.length, terminals.join(' ')].join('\n');
}

export function testOwnGraph() {
  test('5: every digit is shown, and roots, a longest link, directions and prizes count', async () => {
    await open();
    await choose('roads.csv', 'from,to,km\nA,B,22445670\nB,C,4\nC,D,13\nD,B,20\nD,A,30000000\n');
    await expectProved('22445687');
    await typeInto('#own-root', 'C ');
    await expectProved('22445687');
    expect(await text('own-verdict')).toContain('depth 2 from “C”');
    await typeInto('#own-root', 'A, C');
    await expectProved('17');
    expect(await text('own-verdict')).toMatch(/^This forest has 2 edges and depth 1 from “A”, “C”/);
    const { left, right } = await ink('#own-tree');
    expect(left + right).toBeGreaterThan(100);

    await typeInto('#own-root', 'D');
    await press(field('directed'), 'Space');
    await expectProved('30000024');
    await typeInto(field('max-link'), '100');
    await reach('failed', '#own');
    expect(await figures()).toEqual(['…', '…', '…']);
    await followHint('--skip-unreachable');
    await expectProved('24');
    expect(await text('own-verdict')).toContain('1 terminal out of reach: “A”');

    await choose('prizes.csv', 'name,prize\nA,0.1\nB,30\nC,0.7\n', field('prizes'));
    await expectProved('20.8');
    expect(await text('own-verdict')).toContain('It weighs 20, and leaves out 2 prizes');
    await press('#own-no-prizes', 'Enter');
    await expectProved('24');

    writeFileSync(scratch('roads.csv'), 'from,to,km\nD,A,5\n');
    utimesSync(scratch('roads.csv'), 1e9, 1e9);
    await typeInto(field('max-link'), '50');
    await reach('failed', '#own');
    expect(await text('own-problem')).toMatch(/^"roads.csv" has been changed or moved; choose the file again/);
    await choose('roads.csv', 'from,to,km\nD,A,5\n');
    await until(async () => expect(await figures()).toEqual(['5', '5', '0%']));
    expect(await text('own-verdict')).toContain('from “D”');
  });

  test('5: a hint can be pressed or pasted, and the tree is saved in every format', async () => {
    await open();
    await choose('tolls.csv', "from,to,by road,it's $\na,b,1,10\nb,c,2,20\n");
    await followHint('--columns "from,to,by road"');
    await expectProved('3');
    expect(await focused()).toBe('columns');
    for (const [pasted, weight] of [
      [String.raw`'from,to,it'\''s $'`, '30'],
      ['"from,to,by road"', '3'],
      ['--skip 1 --columns 1,2,4', '30'],
    ]) {
      await typeInto(field('columns'), pasted);
      await expectProved(weight);
    }

    await choose('twins.csv', 'from,to,score\n1,2,5\n2.0,3,7\n1,3,1\n');
    await expectProved('6');
    await followHint('--names text');
    await expectProved('13');
    await followHint('--maximise');
    await expectProved('13');
    expect(await text('own')).toMatch(/no\s+tree\s+is\s+above.*proved to be the heaviest/s);
    expect(await page.$eval('#own-format [value=geojson]', (option) => option.disabled)).toBe(true);

    const towns = 'id,name,x,y\n1,Bern,7.45,46.95\n2,Basel,7.59,47.56\n3,Chur,9.53,46.85\n';
    await choose('towns.csv', towns);
    await followHint('--format lat-lon');
    await followHint('--name-column name');
    await reach('done', '#own');
    const result = await hoptreeJson(`solve ${scratch('towns.csv')} --format lat-lon --name-column name --depth 4`);
    const [weight, bound] = (await figures()).map(Number);
    expect([weight / result.weight, bound <= result.weight]).toEqual([expect.closeTo(1, 10), true]);
    const { points } = (await readGraph(towns, { format: 'lat-lon', nameColumn: 'name' })).graph;
    for (const format of ['csv', 'geojson', 'graphml', 'svg']) {
      await page.select('#own-format', format);
      expect(await download('#own-save', `tree.${format}`)).toBe(formatTree(result, format, points));
    }
  });
}

export function testLongSearches() {
  test('5: Stop answers at once, and keeps the best tree', async () => {
    await open();
    await choose('many.csv', scatter(1000));
    await until(async () => expect(await text('own-weight')).toMatch(/\d/));
    const atOnce = await page.$eval('#own-stop', (stop) => (stop.focus(), stop.click(), stop.textContent));
    expect(atOnce).toBe('Stopping…');
    await reach('done', '#own');
    expect(await text('own-verdict')).toMatch(/^Stopped early. This tree has 999 edges/);
    expect(await text('own-notices')).toMatch(/Not proved: interrupted/);
    expect(await focused()).toBe('own-save');
  });

  test('5: a search goes on to a proof, and a proof that is stopped loses nothing', async () => {
    await open();
    await page.select('#own-bound-name', 'none');
    await choose('cube.txt', partOfCube(40));
    await reach('done', '#own');
    const searched = await figures();
    expect(parseFloat(searched[2])).toBeGreaterThan(0);

    await page.evaluate(() => ['own-prove', 'own-stop'].forEach((id) => document.getElementById(id).click()));
    await reach('done', '#own');
    expect(await figures()).toEqual(searched);

    await press('#own-prove', 'Enter');
    await reach('done', '#own');
    const exact = await hoptreeJson(`solve ${scratch('cube.txt')} --exact --backend cpu`);
    const [weight, , gap] = await figures();
    expect([Number(weight), gap, exact.optimal]).toEqual([exact.weight, '0%', true]);
    expect(await text('own-verdict')).toMatch(/It is proved to be the lightest\.$/);
    expect(await page.$eval('#own-prove', (button) => button.hidden)).toBe(true);
  });
}
