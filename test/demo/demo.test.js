// Drives the built page, served from a sub-path.
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { csvParse } from 'd3-dsv';
import { PNG } from 'pngjs';
import sirv from 'sirv';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { browserCandidates, launch } from '../../src/node/launch.js';
import { serveOnLoopback } from '../../src/node/loopback.js';
import { hoptree, hoptreeJson, start, useScratchFolder } from '../support/cli.js';

const CANVAS_FLAGS = ['--enable-features=Vulkan', '--use-vulkan=swiftshader'];
const scratch = useScratchFolder();
let browser;
let server;
let page;
let complaints;

beforeAll(async () => {
  expect((await hoptree(`demo --out ${scratch('site/some/path')}`)).code).toBe(0);
  const files = sirv(scratch('site'));
  // A prelude can be put before the worker's script, to watch or to break its WebGPU.
  server = await serveOnLoopback((request, response) => {
    if (!server.prelude || !request.url.includes('/worker-')) return files(request, response);
    response
      .setHeader('content-type', 'text/javascript')
      .end(`${server.prelude};${readFileSync(scratch('site', request.url), 'utf8')}`);
  });
  browser = await launch(await browserCandidates(undefined, () => {})[0](), 'software', CANVAS_FLAGS);
});
afterAll(async () => {
  await browser?.close();
  server?.close();
});
afterEach(async () => {
  await page?.close();
  page = null;
  expect(complaints ?? []).toEqual([]);
});

async function visit(query, prelude = '') {
  server.prelude = prelude;
  complaints = [];
  page = await browser.newPage();
  await page.setCacheEnabled(false);
  await page.setViewport({ width: 1100, height: 2000 });
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on(
    'request',
    (request) =>
      /^http/.test(request.url()) &&
      !request.url().startsWith(`${server.origin}/some/path/`) &&
      complaints.push(request.url()),
  );
  await page.evaluateOnNewDocument(prelude);
  await page.goto(`${server.origin}/some/path/${query}`);
}

const text = (id) => page.$eval(`#${id}`, (element) => element.textContent);
const reach = (state) => page.waitForSelector(`body[data-state=${state}]`, { timeout: 150_000 });
const until = (check) => vi.waitFor(check, { timeout: 120_000, interval: 100 });

async function type(name, value) {
  await page.focus(`[name=${name}]`);
  await page.$eval(`[name=${name}]`, (input) => input.select());
  await page.keyboard.type(value);
  await page.keyboard.press('Enter');
}

async function expectCommandLineAgrees() {
  const result = await hoptreeJson(`${(await text('command')).replace('hoptree ', '')} --backend cpu`);
  expect(await text('summary')).toContain(`${result.mean.toFixed(6)} ± ${result.stderr.toFixed(6)}`);
  return result;
}

/** How many pixels are coloured in each half of the canvas, and how many are the splice edges' orange. */
async function ink() {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  const { width, data } = PNG.sync.read(Buffer.from(await (await page.$('#canvas')).screenshot()));
  const found = { left: 0, right: 0, orange: 0 };
  for (let pixel = 0; 4 * pixel < data.length; pixel++) {
    const [red, green, blue] = data.subarray(4 * pixel, 4 * pixel + 3);
    if (Math.max(red, green, blue) - Math.min(red, green, blue) < 40 || pixel % width < 8 || pixel % width > width - 8)
      continue;
    found[pixel % width < width / 2 ? 'left' : 'right']++;
    found.orange += Number(red > green + 60 && green > blue + 40);
  }
  return found;
}

const WATCH_GPU = `
  globalThis.liveBytes = 0;
  const { createBuffer } = GPUDevice.prototype;
  GPUDevice.prototype.createBuffer = function (descriptor) {
    globalThis.device = this;
    liveBytes += descriptor.size;
    return createBuffer.call(this, descriptor);
  };
  const { destroy } = GPUBuffer.prototype;
  GPUBuffer.prototype.destroy = function () {
    liveBytes -= this.size;
    destroy.call(this);
  }`;

test('it opens running, and draws the chart and both trees', async () => {
  await visit('');
  await reach('running');
  await until(async () => expect(await text('right-label')).toMatch(/Minimum spanning tree: depth \d+/));
  await until(async () =>
    expect(await text('threshold-chart')).toMatch(/log₂\(ln n\) = 2.93.*ζ\(3\).*greedy.*spliced.*Theorem 1.6/s),
  );
  await page.click('#stop');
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
  expect((await ink()).right).toBeLessThan(whole.right);
});

test("controls change the run; its numbers are the command line's; its URL brings it back", async () => {
  await visit('?n=60&trials=3');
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
      /--seed 7 .* over 3 trials.* depth \d/,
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

  mkdirSync(scratch('saved'));
  await (
    await page.createCDPSession()
  ).send('Page.setDownloadBehavior', { behavior: 'allow', downloadPath: scratch('saved') });
  const saved = {};
  for (const kind of ['csv', 'json', 'svg']) {
    await page.click(`#download-${kind}`);
    await until(() => expect(readdirSync(scratch('saved'))).toContain(`hoptree.${kind}`));
    saved[kind] = readFileSync(scratch('saved', `hoptree.${kind}`), 'utf8');
  }
  const weights = result.trials.map((trial) => trial.weight);
  expect(
    csvParse(saved.csv)
      .slice(0, 3)
      .map((row) => Number(row.weight)),
  ).toEqual(weights);
  expect(JSON.parse(saved.json)[0]).toMatchObject({ spec: result.spec, trials: weights.map((weight) => ({ weight })) });
  expect(JSON.parse(saved.json)[0].revision).toBe(result.revision);
  expect(saved.svg).toMatch(/^<svg xmlns=.*sliced and spliced/s);

  const summary = await text('summary');
  expect(page.url()).toMatch(/backend=gpu/);
  await page.reload();
  await until(async () => expect(await text('summary')).toBe(summary));
});

test.each([6, 7])('best has its band, and under diameter %i is drawn from its centre', async (diameter) => {
  await visit(`?n=120&diameter=${diameter}&tree=best&trials=2`);
  await until(async () => expect(await text('threshold-chart')).toMatch(/range of optimum/));
  await until(async () =>
    expect(await page.$eval('#threshold-chart [aria-label=area] path', (band) => band.getBBox().width)).toBeGreaterThan(
      20,
    ),
  );
  await page.click('#stop');
  expect(await text('left-label')).toMatch(/^Best tree: depth 3,/);
  expect(await text('level-shown')).toBe('3 of 3');
  expect((await ink()).left).toBeGreaterThan(1000);
});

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
  expect((await ink()).left).toBeGreaterThan(10_000);
});

test('without WebGPU it says why, and the CPU gives the charts', async () => {
  await visit('?n=200&trials=4', 'delete Object.getPrototypeOf(navigator).gpu');
  await reach('done');
  expect(await text('notice')).toMatch(
    /Using the CPU, because there is no WebGPU on hardware: this browser has no WebGPU API/,
  );
  expect(await text('tree-message')).toMatch(/needs WebGPU/);
  expect((await page.$$('#size-chart circle')).length).toBe(5);
  await expectCommandLineAgrees();
});

test('on a software adapter it takes the CPU, and says how to ask for WebGPU', async () => {
  await visit('?n=50&trials=1');
  await until(async () => expect(await text('adapter')).toBe('the CPU'));
  expect(await text('notice')).toMatch(/^Using the CPU, .*software.*“Run on” asks for WebGPU/);
});

test('a lost device gets a message, and the run goes on', async () => {
  await visit('?n=3000&trials=1000&backend=gpu', WATCH_GPU);
  await until(async () => expect(await text('right-label')).toMatch(/Minimum/));
  await page.evaluate(() => globalThis.device.destroy());
  await until(async () => {
    await page.workers()[0].evaluate(() => globalThis.device.destroy());
    expect(await text('notice')).toMatch(/The WebGPU device was lost .* starting again/);
  });
  await until(async () => expect(await text('tree-message')).toMatch(/device that draws the tree was lost/));
});

test('nonsense in the URL or a field gets a message, and stays text', async () => {
  await visit('?n=<img src=x>&depth=0&colour=red&trials=2');
  expect(await text('problem')).toMatch(
    /“colour” is not a setting\. n must be a whole number .* not “<img src=x>”\. The depth must be/,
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

test('hoptree demo serves the page on loopback, and will not write over a folder', async () => {
  const { child, output, ended } = start('demo');
  await until(() => expect(output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/));
  expect(await (await fetch(output.stdout.trim())).text()).toMatch(/How shallow/);
  child.kill('SIGINT');
  await ended;
  expect((await hoptree(`demo --out ${scratch('site')}`)).code).toBe(2);
});
