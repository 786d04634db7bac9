// Times the demo page at 1366 × 768, in fresh browsers with no GPU. Usage: node bench/demo.js [emulated]
// With `emulated`, the browser also paints through the software adapter, which it does only when told to.
import '../scripts/prepare.js';
import { loadavg } from 'node:os';
import { fileURLToPath } from 'node:url';

import sirv from 'sirv';
import { createServer } from 'vite';

const VISITS = 3;
const FLAGS = process.argv[2] === 'emulated' ? [] : ['--disable-gpu-compositing', '--disable-gpu-rasterization'];
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Runs in the page from its start, and notes when each thing is first true. */
function watchLoading() {
  const has = (selector, count = 1) => document.querySelectorAll(selector).length >= count;
  const signs = {
    'first screen complete': () =>
      has('#dozen-tree .edge', 11) &&
      has('#thousands-chart [aria-description=spliced] title', 9) &&
      document.getElementById('thousands-level').textContent === 'level 4 of 4',
    'step 2 searched': () => has('#thousands[data-state=done]'),
    'all work over': () => has('[data-state=done]', 6),
  };
  globalThis.times = {};
  setInterval(() => {
    for (const [name, isTrue] of Object.entries(signs)) if (isTrue()) globalThis.times[name] ??= performance.now();
  }, 20);
}

/** Runs in the page: the median time from a slider's move to the end of the frame that shows it. */
async function timeDrag(id) {
  const slider = document.getElementById(id);
  slider.scrollIntoView({ block: 'center' });
  const times = [];
  for (let move = 0; move < 21; move++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
    const start = performance.now();
    slider.value = slider.max - (move % (slider.max - slider.min + 1));
    slider.dispatchEvent(new Event('input'));
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[10];
}

const vite = await createServer({
  configFile: false,
  optimizeDeps: { noDiscovery: true },
  server: { middlewareMode: true, ws: false, watch: null },
});
const { browserCandidates, launch } = await vite.ssrLoadModule(here('../src/node/launch.ts'));
const { serveOnLoopback } = await vite.ssrLoadModule(here('../src/node/loopback.ts'));
const server = await serveOnLoopback(sirv(here('../dist/demo')));
const visits = [];
for (let visit = 0; visit < VISITS; visit++) {
  const browser = await launch(await browserCandidates(undefined, console.error)[0](), 'software', FLAGS);
  try {
    const page = await browser.newPage();
    await page.setViewport({ width: 1366, height: 768 });
    await page.evaluateOnNewDocument(watchLoading);
    // A browser is busy for a while after it starts, and a visitor's has long been open.
    await new Promise((resolve) => setTimeout(resolve, 3000));
    await page.goto(server.origin);
    await page.waitForFunction(() => globalThis.times['all work over'], { timeout: 120_000, polling: 500 });
    const times = await page.evaluate(() => globalThis.times);
    for (const id of ['dozen-depth', 'thousands-depth', 'cliff-n']) times[id] = await page.evaluate(timeDrag, id);
    visits.push(times);
    console.log(`${await page.$eval('#notice', (notice) => notice.textContent)} Load ${loadavg()[0].toFixed(1)}.`);
  } finally {
    await browser.close();
  }
}
server.close();
await vite.close();
for (const name of Object.keys(visits[0]))
  console.log(`${name}: ${visits.map((times) => Math.round(times[name])).join(', ')} ms`);
