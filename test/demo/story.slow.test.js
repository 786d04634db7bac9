import { describe, expect, test } from 'vitest';
import { testLongSearches } from './own-graph.js';
import { AS_HARDWARE, LAPTOP, page, press, reach, text, until, visit } from './page.js';
import { testSteps } from './steps.js';

describe('on WebGPU', () => testSteps({ backend: 'gpu', prelude: '', device: /^WebGPU, \w/ }));

testLongSearches();

test('left alone, the page finishes every part and keeps its address; then the visitor picks the device', async () => {
  await visit('', '', { viewport: LAPTOP });
  await reach('done');
  for (const step of ['thousands', 'cliff', 'huge', 'own']) await reach('done', `#${step}`);
  expect(await page.$$('#thousands-chart title')).toHaveLength(11 + 9 + 11);
  expect(await text('graphs')).toMatch(/the same 30 graphs/);
  expect(page.url()).toMatch(/path\/$/);
  expect(await text('huge-device')).toMatch(/^Using the CPU, .*software/);

  await press('#huge-backend', 'ArrowDown');
  await press('#huge-n', 'Home');
  await press('#huge-run', 'Enter');
  await until(async () => expect(await text('huge-runs')).toMatch(/^1 million.*WebGPU, .*\(software\).*the CPU$/));
  expect(await page.$eval('[name=backend]', (menu) => menu.value)).toBe('gpu');
});

test('a hardware GPU is taken unasked, and is offered a billion vertices', async () => {
  await visit('?n=2&trials=1&best=never#huge', AS_HARDWARE, { viewport: LAPTOP });
  // Its warm-up runs the hardware's shaders, which would take this adapter a minute.
  await until(async () =>
    expect([await text('huge-device'), await text('huge-size')]).toEqual([
      'Using WebGPU, acme one (hardware).',
      '1 billion',
    ]),
  );
});
