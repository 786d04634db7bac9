// Runs the library and the demo in Firefox on Mesa's lavapipe, and sets the library's time beside Chromium's.
// It needs Debian's firefox-esr and mesa-vulkan-drivers. Usage: node scripts/try-firefox.js [SCREENSHOT.png]
import './prepare.js';
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import puppeteer from 'puppeteer-core';
import sirv from 'sirv';
import { build, createServer } from 'vite';
import { lavapipeVariables } from './deno/command.js';
import { ROOT } from './sources.js';

const FIREFOX = process.env.FIREFOX ?? '/usr/bin/firefox-esr';
const TIMED = { n: 1e6, trials: 4 };
const MOST_RATIO = 3;
const DEMO_MILLISECONDS = 600_000;
const COMPARED = [
  { n: 2000, trials: 3 },
  { n: 50_000 },
  { n: 2000, depth: 3, trials: 3 },
  { n: 1e5, diameter: 7 },
  { n: 2000, depth: 12, tree: 'spliced' },
  { n: 500, terminals: 100 },
  { n: 200, depth: 4, tree: 'best', effort: 10 },
];

const sources = await createServer({
  root: ROOT,
  configFile: false,
  optimizeDeps: { noDiscovery: true },
  server: { middlewareMode: true, ws: false, watch: null },
});
const { browserCandidates, launch } = await sources.ssrLoadModule('/src/node/launch.ts');
const { serveOnLoopback } = await sources.ssrLoadModule('/src/node/loopback.ts');
const { run } = await import('../dist/node.js');

async function makeSite(folder) {
  const lib = { entry: join(ROOT, 'dist/index.js'), formats: ['es'], fileName: () => 'hoptree.js' };
  await build({ configFile: false, logLevel: 'error', build: { lib, outDir: folder, minify: false } });
  writeFileSync(join(folder, 'index.html'), '<!doctype html><title>hoptree</title>');
  cpSync(join(ROOT, 'dist/demo'), join(folder, 'demo'), { recursive: true });
}

/** Runs problems in a page, and checks every trial against the CPU's. */
async function runChecked(browser, origin, problems) {
  const page = await browser.newPage();
  await page.goto(origin);
  const results = await page.evaluate(async (problems) => {
    const simulator = await (await import('/hoptree.js')).createSimulator({ backend: 'gpu' });
    return JSON.stringify(await Promise.all(problems.map((problem) => simulator.run(problem))));
  }, problems);
  await page.close();
  const untimed = ({ trials }) => JSON.stringify(trials.map((trial) => ({ ...trial, seconds: 0 })));
  for (const result of JSON.parse(results))
    assert.equal(untimed(result), untimed(await run(result.spec, { backend: 'cpu' })), JSON.stringify(result.spec));
  return JSON.parse(results);
}

async function timeMst(browser, origin) {
  const [{ trials, device }] = await runChecked(browser, origin, [TIMED]);
  const seconds = Math.min(...trials.map((trial) => trial.seconds));
  console.log(`MST, n = ${TIMED.n}: ${seconds.toFixed(2)} s in ${await browser.version()}, on ${device.adapter}`);
  return seconds;
}

async function runDemo(browser, origin, screenshot) {
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.setViewport({ width: 1100, height: 1500 });
  const startedAt = performance.now();
  await page.goto(`${origin}/demo/?backend=gpu`);
  const progress = () => page.$eval('#progress', (bar) => `The demo is ${Math.round(100 * bar.value)}% done.`);
  const reporting = setInterval(async () => console.log(await progress().catch(String)), 20_000).unref();
  await page.waitForSelector('body[data-state=done], body[data-state=failed]', { timeout: DEMO_MILLISECONDS });
  clearInterval(reporting);
  const seconds = (performance.now() - startedAt) / 1000;
  if (screenshot) await page.screenshot({ path: screenshot });
  const text = (id) => page.$eval(`#${id}`, (element) => element.textContent);
  assert.deepEqual([await text('problem'), await text('tree-message'), errors], ['', '', []]);
  assert.match(await text('adapter'), /^WebGPU/);
  console.log(`The demo finished in ${seconds.toFixed(0)} s. ${await text('summary')}`);
}

async function using(opening, work) {
  const browser = await opening;
  return work(browser).finally(() => browser.close());
}

const site = mkdtempSync(join(tmpdir(), 'hoptree-firefox-'));
process.on('exit', () => rmSync(site, { recursive: true, force: true }));
await makeSite(site);
const server = await serveOnLoopback(sirv(site));
const { origin } = server;

const chromium = launch(await browserCandidates(undefined, console.error)[0](), 'software');
const inChromium = await using(chromium, (browser) => timeMst(browser, origin));
const firefox = puppeteer.launch({
  browser: 'firefox',
  executablePath: FIREFOX,
  protocolTimeout: DEMO_MILLISECONDS,
  env: { ...process.env, ...lavapipeVariables() },
  extraPrefsFirefox: { 'dom.webgpu.enabled': true, 'gfx.webgpu.ignore-blocklist': true },
});
await using(firefox, async (browser) => {
  await runChecked(browser, origin, COMPARED);
  console.log(`Firefox equals the CPU on ${COMPARED.length} kinds of problem.`);
  const ratio = (await timeMst(browser, origin)) / inChromium;
  console.log(`Firefox takes ${ratio.toFixed(2)} times Chromium's time.`);
  if (ratio > MOST_RATIO) process.exitCode = 1;
  await runDemo(browser, origin, process.argv[2]);
});
server.close();
await sources.close();
