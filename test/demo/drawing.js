// The laboratory draws its trees with a plain canvas or with WebGPU, and both must pass the same test.
import { expect } from 'vitest';
import { ink, page, press, reach, text, until, visit } from './page.js';

export async function expectChartAndTrees(prelude, context) {
  await visit('?seed=1', prelude);
  await reach('running');
  await until(async () => expect(await text('right-label')).toMatch(/Minimum spanning tree: depth \d+/));
  await until(async () =>
    expect(await text('threshold-chart')).toMatch(/log₂\(ln n\) = 2.93.*ζ\(3\).*greedy.*spliced.*Theorem 1.6/s),
  );
  await page.click('#stop');
  await page.waitForFunction((kind) => document.querySelector('#canvas canvas').getContext(kind), {}, context);
  const whole = await ink();
  expect(Math.min(whole.left, whole.right)).toBeGreaterThan(3000);
  expect(whole.orange).toBe(0);

  await page.focus('#level');
  for (let step = 0; step < 3; step++) await page.keyboard.press('ArrowLeft');
  const firstLevel = await ink();
  expect(await text('level-shown')).toBe('1 of 4');
  expect(firstLevel.left).toBeGreaterThan(100);
  expect(firstLevel.left).toBeLessThan(whole.left / 4);

  await page.focus('#canvas');
  await page.keyboard.press('-');
  expect((await ink()).right).toBeLessThan(firstLevel.right);
  await press('#reset-view', 'Enter');
  await page.focus('#level');
  expect(await ink()).toEqual(firstLevel);
}
