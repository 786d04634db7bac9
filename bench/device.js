// What a software adapter can tell of a real GPU: counts, and the host's own time. Every ratio is from one run.
// Usage: node bench/device.js [atomics] [host] [growth] [weighing]. Needs Linux.
import { readFileSync } from 'node:fs';
import { countInPage } from './count-in-page.js';
import { atMost, count, here, inTurn, printTable, runParts, some } from './measure.js';
import { descendants, startPageClock } from './processes.js';
import { fromSource } from './source.js';

const { browserCandidates, launch } = await fromSource('node/launch');
const { openPage } = await fromSource('node/page-server');
const { RemoteEngine } = await fromSource('engine/remote-engine');
const { collect } = await fromSource('engine/collect');
const { createSimulator } = await import('../dist/node.js');

const greedy = (n) => ({ n: atMost(1e5, n), depth: 5, graph: 'lazy' });
const mst = (n) => ({ n: atMost(1e4, n), graph: 'lazy' });
const nameOf = ({ n, depth, graph, tree }) => `${graph} ${tree ?? (depth ? 'greedy' : 'MST')}, n = ${count(n)}`;
const milliseconds = (seconds) => (1000 * seconds).toFixed(1);

/** Lends an engine on SwiftShader, whose page is prepared before it loads. */
async function withEngine({ hardwareShaders, prepare }, use) {
  const program = await browserCandidates(undefined, console.error)[0]();
  const browser = await launch(program, 'software', [], { unobserved: !prepare });
  try {
    const [page] = await browser.pages();
    await prepare?.(page);
    const { channel, device } = await openPage(async (url) => {
      await page.goto(`${url.split('?')[0]}${hardwareShaders ? '?hardware-shaders' : ''}`);
      const death = new Promise((resolve) => browser.once('disconnected', () => resolve(new Error('no browser'))));
      return { death, close: () => browser.close() };
    });
    return await use(Object.assign(new RemoteEngine(channel, device), { page }));
  } finally {
    await browser.close();
  }
}

/** Compiles the problem's shaders, and lets the pacer learn their speed. */
const warmUp = (engine, problem) => collect(engine, { ...problem, n: Math.min(1e5, problem.n / 10), firstTrial: 9 });

async function atomics() {
  const problems = [mst(200_000), { n: atMost(100, 2000), depth: 6, tree: 'best', graph: 'lazy' }];
  const prepare = (page) => page.evaluateOnNewDocument(countInPage);
  const counts = await withEngine({ hardwareShaders: true, prepare }, (engine) =>
    inTurn(problems, async (problem) => {
      await collect(engine, { ...problem, firstTrial: 9 });
      await engine.page.evaluate(() => window.takeCounts());
      await collect(engine, problem);
      return engine.page.evaluate(() => window.takeCounts());
    }),
  );
  const rows = Object.keys(counts[0]).map((name) => [name, ...counts.map((of) => of[name].toLocaleString('en-US'))]);
  printTable("One trial on SwiftShader, with the hardware's shaders", ['', ...problems.map(nameOf)], rows);
}

/** The page's time for a submit, from a bare Philox loop, in which the host does nothing else. */
async function submitSeconds(engine) {
  const loop = () =>
    engine.philox({ seedLow: 1, seedHigh: 0, counter: [0, 0, 0, 0], threads: 1 << 13, calls: atMost(1 << 9, 1 << 12) });
  await engine.page.evaluate(() => {
    const { submit } = GPUQueue.prototype;
    GPUQueue.prototype.submit = function (commands) {
      window.submits++;
      submit.call(this, commands);
    };
  });
  // A browser is busy just after it starts, and too high a cost would flatter the host.
  const costs = [];
  while (costs.length < 4) {
    await engine.page.evaluate(() => (window.submits = 0));
    const clock = startPageClock();
    await loop();
    costs.push(clock() / (await engine.page.evaluate(() => window.submits)));
  }
  return Math.min(...costs);
}

async function oneThread(problem) {
  const simulator = await createSimulator({ backend: 'cpu', threads: 1 });
  const runs = [];
  for (let firstTrial = 0; firstTrial < 3; firstTrial++) runs.push(await simulator.run({ ...problem, firstTrial }));
  await simulator.close();
  return { weight: runs[0].mean, seconds: Math.min(...runs.map(({ trials }) => trials[0].seconds)) };
}

/**
 * Runs in the page. The greedy kernel then counts the offers that it takes, but does not weigh them. The host does
 * just the same work, while SwiftShader is many times quicker, so that n = 10^8 takes seconds.
 */
function countWithoutWeighing() {
  const { createShaderModule } = GPUDevice.prototype;
  const counting = 'addWord(offers.slot, TALLY_COUNT, countOneBits(offers.taken), offers.slot == gatheredTally);';
  GPUDevice.prototype.createShaderModule = function ({ label, code }) {
    const changed = code.replace(/for \(var left = offers\.taken[^]*?\n {2}}/, counting);
    return createShaderModule.call(this, { label, code: label === 'lazySums' ? changed : code });
  };
}

/** Runs in the page. The pacer then takes the adapter for one 30 times as fast, and fills each submit to match. */
function slowTheClock() {
  const now = performance.now.bind(performance);
  const since = now();
  performance.now = () => since + (now() - since) / 30;
}

/** Each case is a problem, and the number of trials whose best is shown. The first finds the code cold. */
async function hostTable(title, weighs, cases) {
  await withEngine({ hardwareShaders: true }, async (engine) => {
    if (!weighs) await engine.page.evaluate(countWithoutWeighing);
    const eachSubmit = await submitSeconds(engine);
    await engine.page.evaluate(slowTheClock);
    const rows = [];
    for (const [problem, repeats] of some(cases)) {
      const cpu = await oneThread(problem);
      await warmUp(engine, problem);
      const runs = [];
      while (runs.length < repeats) {
        const clock = startPageClock();
        const { trials, profile } = await collect(engine, problem);
        runs.push({ ...profile, seconds: clock() });
        if (weighs && trials[0].weight !== cpu.weight) throw new Error(`${nameOf(problem)} is not as on the CPU`);
      }
      const { seconds, submissions, bytesRead } = runs.sort((a, b) => a.seconds - b.seconds)[0];
      const rest = seconds - submissions * eachSubmit;
      const times = [seconds, rest, cpu.seconds].map(milliseconds);
      const ratios = [rest, seconds].map((time) => (time / cpu.seconds).toFixed(3));
      rows.push([nameOf(problem), (bytesRead / problem.n).toFixed(4), submissions, ...times, ...ratios]);
    }
    const head = ['trial', 'bytes a vertex', 'submits', 'host, ms', 'less submits', 'CPU thread', 'ratio', 'with them'];
    printTable(`${title}. A submit costs the host ${(1000 * eachSubmit).toFixed(2)} ms`, head, rows);
  });
}

const host = () =>
  hostTable("SwiftShader with the hardware's shaders", true, [
    [greedy(1e7), 2],
    [mst(2e6), 1],
  ]);

const growth = () =>
  hostTable("SwiftShader with the hardware's shaders, less the arithmetic of the weights", false, [
    [greedy(1e7), atMost(2, 4)],
    [greedy(1e8), atMost(2, 4)],
  ]);

/** Gives the page a script with SwiftShader's own library files, but the device's weigher. */
async function weighOnDevice(page) {
  const [script, choice] = [readFileSync(here('../dist/page.js'), 'utf8'), 'this.weighs = !this.forSwiftShader'];
  if (!script.includes(choice)) throw new Error(`the page's script no longer has "${choice}"`);
  const changed = { contentType: 'text/javascript', body: script.replace(choice, 'this.weighs = true') };
  await page.setRequestInterception(true);
  page.on('request', (request) => (request.url().endsWith('page.js') ? request.respond(changed) : request.continue()));
}

async function weighing() {
  const problems = some([greedy(1e6), mst(5e5), { n: 1e4, depth: 3, graph: 'dense' }]);
  const ticks = () => descendants(process.pid).reduce((sum, each) => sum + each.ticks, 0);
  const timesOf = async (engine) => {
    const times = [];
    for (const problem of problems) {
      await warmUp(engine, problem);
      const [runs, before] = [[], ticks()];
      while (runs.length < 3) runs.push((await collect(engine, problem)).trials[0].seconds);
      times.push({ seconds: Math.min(...runs), ticks: ticks() - before });
    }
    return times;
  };
  const onHost = await withEngine({ hardwareShaders: false }, timesOf);
  const onDevice = await withEngine({ hardwareShaders: false, prepare: weighOnDevice }, timesOf);
  const rows = problems.map((problem, at) => [
    nameOf(problem),
    ...[onHost, onDevice].map((times) => milliseconds(times[at].seconds)),
    ...['seconds', 'ticks'].map((measure) => (onDevice[at][measure] / onHost[at][measure]).toFixed(2)),
  ]);
  const head = ['trial', 'the host, ms', 'the device', 'ratio', 'ratio of processor time'];
  printTable('Whole trials on SwiftShader, by who weighs', head, rows);
}

await runParts({ atomics, host, growth, weighing });
