import { expect, test } from 'vitest';
import { expectChartAndTrees } from './drawing.js';
import {
  AS_HARDWARE,
  bandBox,
  expectCommandLineAgrees,
  ink,
  page,
  reach,
  text,
  type,
  until,
  visit,
  WATCH_GPU,
} from './page.js';

test('it draws both trees with WebGPU', () => expectChartAndTrees(AS_HARDWARE, 'webgpu'));

test('a lost device gets a message, and the run goes on', async () => {
  await visit('?n=3000&trials=1000&backend=gpu', `${AS_HARDWARE};${WATCH_GPU}`);
  await until(async () => expect(await text('right-label')).toMatch(/Minimum/));
  await page.waitForFunction(() => globalThis.device);
  await page.evaluate(() => globalThis.device.destroy());
  await until(async () => {
    await page.workers()[0].evaluate(() => globalThis.device.destroy());
    expect(await text('notice')).toMatch(/The WebGPU device was lost .* starting again/);
  });
  await until(async () => expect(await text('renderer-message')).toMatch(/device that draws the tree was lost/));
  await page.click('#stop');
  expect((await ink()).left).toBeGreaterThan(3000);
});

test('during a run at n = 10^7 the controls answer, and a change frees the buffers', async () => {
  await visit('?n=1e7&tree=mst&backend=gpu', WATCH_GPU);
  const liveBytes = () => page.workers()[0].evaluate(() => globalThis.liveBytes);
  await until(async () => expect(await liveBytes()).toBeGreaterThan(1e8));
  expect(await text('tree-message')).toMatch(/Trees are drawn up to n = 200,000/);
  await type('n', '50');
  await until(async () => expect(await text('summary')).toMatch(/mean weight/));
  await page.click('#stop');
  await reach('stopped');
  await until(async () => expect(await liveBytes()).toBeLessThan(1e7));
});

test('it draws 100,000 vertices', async () => {
  await visit('?n=1e5&trials=1');
  await until(async () => expect(await text('right-label')).toMatch(/Minimum/));
  await page.click('#stop');
  await until(async () => expect((await ink()).left).toBeGreaterThan(10_000));
});

test.each([6, 7])('best has its band, and under diameter %i is drawn from its centre', async (diameter) => {
  await visit(`?n=120&diameter=${diameter}&tree=best&trials=2`);
  await until(async () => expect(await text('threshold-chart')).toMatch(/range of optimum/));
  await until(async () => expect((await bandBox()).width).toBeGreaterThan(40));
  await page.click('#stop');
  expect(await text('left-label')).toMatch(/^Best tree: depth 3,/);
  expect(await text('level-shown')).toBe('3 of 3');
  expect((await ink()).left).toBeGreaterThan(1000);
});

test('the legend names a band only if one can be seen, and a lone point has one too', async () => {
  await visit('?n=100&diameter=5&tree=best&trials=1&best=never');
  await reach('done');
  const { trials } = await expectCommandLineAgrees();
  const [, bound] = /lower bound([\d.]+)/.exec(await text('summary'));
  expect(Number(bound)).toBeLessThanOrEqual(trials[0].lowerBound);
  expect(await text('threshold-chart')).toContain('range of optimum');
  expect(await text('threshold-chart')).not.toContain('NaN');
  const { width, height } = await bandBox();
  expect([width > 20, height > 2]).toEqual([true, true]);

  await type('n', '8');
  await until(async () => expect(await text('summary')).toContain('proved optimal'));
  expect(await text('threshold-chart')).not.toContain('range of optimum');
});
