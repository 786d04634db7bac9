import { describe, expect, test } from 'vitest';
import { testOwnGraph } from './own-graph.js';
import { NO_WEBGPU, page, visit } from './page.js';
import { testSteps } from './steps.js';

describe('without WebGPU', () => testSteps({ backend: 'auto', prelude: NO_WEBGPU, device: /^the CPU$/ }));

testOwnGraph();

test('on a phone nothing overflows, and Tab reaches every control', async () => {
  await visit('?n=20&trials=1&best=never', NO_WEBGPU, { viewport: { width: 360, height: 700 } });
  await page.waitForSelector('body[data-state=done]');
  await page.$eval('#own details', (options) => (options.open = true));
  const controls = await page.$$eval('a, button, input, select, summary, [tabindex]', (found) => {
    const usable = found.filter(
      (control) =>
        control.checkVisibility({ visibilityProperty: true }) &&
        !control.disabled &&
        !(control.type === 'radio' && !control.checked),
    );
    for (const control of usable) control.addEventListener('focus', () => control.removeAttribute('data-unreached'));
    for (const control of usable) control.setAttribute('data-unreached', '');
    usable[0].focus();
    return usable.length;
  });
  expect(controls).toBeGreaterThan(50);
  // A few controls appear as their step starts.
  for (let step = 0; step < controls + 3; step++) await page.keyboard.press('Tab');
  expect(await page.$$eval('[data-unreached]', (found) => found.map((control) => control.outerHTML))).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(await page.$eval('nav a', (link) => link.href)).toBe('https://arxiv.org/abs/0810.4908');
});
