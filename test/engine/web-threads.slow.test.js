// Threads inside one trial, in a real page.
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { collect } from '../../src/engine/collect.js';
import { browserCandidates, launch } from '../../src/node/launch.js';
import { serveOnLoopback } from '../../src/node/loopback.js';
import { start } from '../support/cli.js';
import { cpu, untimed } from '../support/engines.js';

const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
const PROBLEMS = [{ n: 1e6 }, { n: 3e7, depth: 4 }];

let browser;
let library;
afterAll(() => browser?.close());
beforeAll(async () => {
  const entry = fileURLToPath(new URL('../../dist/index.js', import.meta.url));
  const lib = { entry, formats: ['iife'], name: 'library' };
  const [{ output }] = await build({ configFile: false, logLevel: 'warn', build: { lib, write: false } });
  library = output[0].code;
  browser = await launch(await browserCandidates(undefined, () => {})[0](), 'software', []);
});

/** Counts the parts that the page's own thread hands out, and those that it takes itself. */
async function runInPage(problems) {
  const { notify, sub } = Atomics;
  let [posted, taken] = [0, 0];
  Atomics.notify = (words, index, woken) => ((posted += index === 0 ? woken + 1 : 0), notify(words, index, woken));
  Atomics.sub = (words, index, one) => ((taken += Number(index !== 0)), sub(words, index, one));
  const simulator = await window.library.createSimulator({ backend: 'cpu', threads: 3 });
  const trials = [];
  for (const problem of problems) trials.push((await simulator.run(problem)).trials);
  await simulator.close();
  return { trials, wasHelped: posted > taken };
}

test.each([
  ['an isolated page', ISOLATED, true],
  ['a plain page', {}, false],
  ['a page that forbids workers', { ...ISOLATED, 'content-security-policy': "worker-src 'none'" }, false],
])('%s gets the same numbers', async (_, headers, helped) => {
  const server = await serveOnLoopback((_, response) =>
    response.writeHead(200, { ...headers, 'content-type': 'text/html' }).end('<!doctype html>'),
  );
  const page = await browser.newPage();
  try {
    await page.goto(server.origin);
    await page.addScriptTag({ content: library });
    const { trials, wasHelped } = await page.evaluate(runInPage, PROBLEMS);
    for (const [index, problem] of PROBLEMS.entries())
      expect(untimed(trials[index])).toEqual(untimed((await collect(cpu, problem)).trials));
    expect(wasHelped).toBe(helped);
  } finally {
    await page.close();
    server.close();
  }
});

test('the page that hoptree demo serves is isolated', async () => {
  const { child, output, ended } = start('demo');
  const page = await browser.newPage();
  try {
    await vi.waitFor(() => expect(output.stdout).toMatch(/^http/), { timeout: 60_000 });
    await page.goto(output.stdout.trim());
    expect(await page.evaluate(() => window.crossOriginIsolated)).toBe(true);
  } finally {
    await page.close();
    child.kill('SIGINT');
    await ended;
  }
});
