import { expect, test } from 'vitest';
import { ink, page, reach, text, type, until, visit, WATCH_GPU } from './page.js';

test('during a run at n = 10^7 the controls answer, and a change frees the buffers', async () => {
  await visit('?n=1e7&tree=mst&backend=gpu', WATCH_GPU);
  const liveBytes = () => page.workers()[0].evaluate(() => globalThis.liveBytes);
  await until(async () => expect(await liveBytes()).toBeGreaterThan(1e8));
  expect(await text('tree-message')).toMatch(/Trees are drawn up to n = 200,000/);
  await type('n', '50');
  await until(async () => expect(await text('summary')).toMatch(/Mean weight/));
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
