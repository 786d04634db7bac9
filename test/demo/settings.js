// The laboratory's address, form, results and command must always speak of the same run.
import { expect, test } from 'vitest';
import { expectCommandLineAgrees, NO_WEBGPU, page, press, reach, text, texts, type, until, visit } from './page.js';

const QUICK = '?n=20&trials=2&best=never';
const valueOf = (name) => page.$eval(`#controls [name=${name}]`, (field) => field.value);
const downloads = () => page.$$eval('[id^=download-]', (buttons) => buttons.filter((each) => !each.disabled).length);

async function expectEverywhere(name, value) {
  await until(async () => expect(await text('command')).toContain(`--${name} ${value} `));
  expect([await valueOf(name), new URL(page.url()).searchParams.get(name)]).toEqual([value, value]);
}

async function expectNoResults() {
  expect([await text('command'), await text('left-label'), await downloads()]).toEqual(['', '', 0]);
  expect(await page.$$('#summary td, #laboratory .chart title')).toEqual([]);
}

export function testSettings() {
  test('Back, Forward and a reload keep the address, the form and the results together', async () => {
    await visit(QUICK);
    await press('#laboratory-head a', 'Enter');
    await type('seed', '5');
    await page.select('[name=weights]', 'uniform');
    await expectEverywhere('seed', '5');
    await page.goBack();
    await expectEverywhere('seed', '1');
    await expectEverywhere('weights', 'exp');
    await page.goForward();
    await expectEverywhere('seed', '5');
    await expectEverywhere('weights', 'uniform');

    await press('[name=seed]', 'x');
    expect(await page.$eval('#numbers', (part) => Number(getComputedStyle(part).opacity))).toBeLessThan(0.5);
    await page.keyboard.press('Enter');
    await expectNoResults();
    expect(await text('status')).toBe('There are no results for these settings.');
    // A browser that loads the page afresh would put this choice back, though the address never had it.
    await press('[name=tree]', 'ArrowDown');
    await page.evaluate(() => addEventListener('unload', () => {}));
    await page.goto(new URL('?n=2&trials=1&best=never', page.url()).href);
    await page.goBack();
    await reach('done');
    await expectEverywhere('tree', 'greedy');
    await type('seed', '6');
    await page.reload();
    await expectEverywhere('seed', '6');
  });

  test('a stopped run has the command and the caveats of its finished trials, and an empty one no files', async () => {
    await visit('?n=300&depth=3&trials=10000&weights=pareto&best=never');
    await until(async () => expect(await text('summary')).toContain('mean weight'));
    await page.click('#stop');
    await reach('stopped');
    expect((await expectCommandLineAgrees()).trials.length).toBeLessThan(10_000);
    expect(await text('summary')).toMatch(/heavy tail can make misleading.*only a rough guide.*this law has no mean/);
    expect(await text('graphs')).not.toContain('standard errors');
    expect(await downloads()).toBe(3);

    await page.evaluate(() => ['run', 'stop'].forEach((id) => document.getElementById(id).click()));
    await expectNoResults();
  });

  test('a device that works ends the errors of one that failed, in every part', async () => {
    const parts = ['#thousands', '#cliff', '#huge', '#own', '#laboratory'];
    await visit(`${QUICK}&backend=gpu`, NO_WEBGPU, { viewport: { width: 1200, height: 6000 } });
    for (const part of parts) await reach('failed', part);
    expect(await texts('[role=alert]')).toEqual(parts.map(() => expect.stringMatching(/no WebGPU API/)));
    expect([await text('thousands-note'), await text('huge-built')]).toEqual(['', 'No tree was built']);
    await page.select('#huge-backend', 'cpu');
    expect(await texts('[role=alert]')).toEqual(parts.map(() => ''));
    await reach('done');
    expect([await valueOf('backend'), await text('adapter')]).toEqual(['cpu', 'the CPU']);
    expect(page.url()).toContain('backend=cpu');
    await until(async () => expect(await text('thousands-weight')).toBe('2.829'));
  });
}
