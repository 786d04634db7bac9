// Drives the built page, served from a sub-path.
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import sirv from 'sirv';
import { afterAll, afterEach, beforeAll, expect, vi } from 'vitest';
import { browserCandidates, launch } from '../../src/node/launch.js';
import { serveOnLoopback } from '../../src/node/loopback.js';
import { hoptree, hoptreeJson, useScratchFolder } from '../support/cli.js';

/** A WebGPU canvas shows only if the whole window is painted through the software adapter, which is slow. */
const PAINTING_FLAGS = {
  plain: ['--disable-gpu-compositing'],
  webgpu: ['--enable-features=Vulkan', '--use-vulkan=swiftshader'],
};
export const NO_WEBGPU = 'delete Object.getPrototypeOf(navigator).gpu';
/** Passes the software adapter off as a real GPU. */
export const AS_HARDWARE = `Object.defineProperty(GPUAdapter.prototype, 'info', {
  get: () => ({ vendor: 'acme', architecture: 'one', description: '' }),
})`;
export const LAPTOP = { width: 1366, height: 768 };
export const scratch = useScratchFolder();
export let page;
/** What the page has asked the server for. */
export let requests;
const browsers = {};
let server;
let complaints;

beforeAll(async () => {
  expect((await hoptree(`demo --out ${scratch('site/some/path')}`)).code).toBe(0);
  const files = sirv(scratch('site'));
  // A prelude can be put before the worker's script, to watch or to break its WebGPU.
  server = await serveOnLoopback((request, response) => {
    requests.push(`${request.method} ${request.url}`);
    if (!server.prelude || !request.url.includes('/worker-')) return files(request, response);
    response
      .setHeader('content-type', 'text/javascript')
      .end(`${server.prelude};${readFileSync(scratch('site', request.url), 'utf8')}`);
  });
});
afterAll(async () => {
  for (const browser of Object.values(browsers)) await browser.close();
  server?.close();
});
afterEach(async () => {
  await page?.close();
  page = null;
  expect(complaints ?? []).toEqual([]);
});

async function browserFor(painting) {
  const [candidate] = browserCandidates(undefined, () => {});
  return (browsers[painting] ??= await launch(await candidate(), 'software', PAINTING_FLAGS[painting]));
}

export async function visit(query, prelude = '', { viewport = { width: 1100, height: 2000 }, media = [] } = {}) {
  server.prelude = prelude;
  [complaints, requests] = [[], []];
  const browser = await browserFor(prelude.includes(AS_HARDWARE) ? 'webgpu' : 'plain');
  page = await browser.newPage();
  await page.setCacheEnabled(false);
  await page.setViewport(viewport);
  await page.emulateMediaFeatures(media);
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

export const text = (id) => page.$eval(`#${id}`, (element) => element.textContent);
export const texts = (selector) => page.$$eval(selector, (found) => found.map((element) => element.textContent));
export const reach = (state, part = 'body') =>
  page.waitForSelector(`${part}[data-state=${state}]`, { timeout: 150_000 });
export const until = (check) => vi.waitFor(check, { timeout: 120_000, interval: 100 });

export async function press(selector, ...keys) {
  await page.focus(selector);
  for (const key of keys) await page.keyboard.press(key);
}

export async function typeInto(selector, value) {
  await page.focus(selector);
  await page.$eval(selector, (input) => input.select());
  await page.keyboard.press('Backspace');
  await page.keyboard.type(value);
  await page.keyboard.press('Enter');
}

export const type = (name, value) => typeInto(`#controls [name=${name}]`, value);

/** Gives step 5 a graph, or a file of prizes. */
export async function choose(name, content, chooser = '#own-file') {
  writeFileSync(scratch(name), content);
  await (await page.$(chooser)).uploadFile(scratch(name));
  await until(async () => expect(await text('own')).toContain(name));
}

/** Presses a button, and returns the file that it saves. */
export async function download(button, name) {
  const downloadPath = mkdtempSync(scratch('saved-'));
  await (await page.createCDPSession()).send('Page.setDownloadBehavior', { behavior: 'allow', downloadPath });
  await press(button, 'Enter');
  await until(() => expect(readdirSync(downloadPath)).toEqual([name]));
  return readFileSync(`${downloadPath}/${name}`, 'utf8');
}

/** The laboratory's command must print each of its rows, caveats and all. */
export async function expectCommandLineAgrees() {
  const words = `${(await text('command')).replace('hoptree ', '')} --backend cpu`;
  const [result, { stdout }] = await Promise.all([hoptreeJson(words), hoptree(words)]);
  expect(await text('summary')).toContain(result.mean.toFixed(6));
  const printed = stdout.slice(stdout.search(/^(mean )?weight /m)).trim();
  expect((await texts('#summary td')).join(' ').trim().split(/\s+/)).toEqual(printed.split(/\s+/));
  return result;
}

/** The size on the screen of the band under `best`. */
export const bandBox = () =>
  page.$eval('#threshold-chart [aria-description="range of optimum"] > *', (band) => {
    const { width, height } = band.getBBox();
    return { width: width || parseFloat(getComputedStyle(band).strokeWidth), height };
  });

/** How many pixels are coloured in each half of a canvas, and how many are the splice edges' orange. */
export async function ink(selector = '#canvas') {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  const { width, data } = PNG.sync.read(
    Buffer.from(await (await page.$(selector)).screenshot({ captureBeyondViewport: false })),
  );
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

export const WATCH_GPU = `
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
