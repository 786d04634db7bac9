// Threads inside one CPU trial. Needs Linux and g++.
// Usage: node bench/threads.js [scaling] [serial] [kruskal] [baseline]
// For `baseline`, BASELINE names the folder of another built hoptree.
import { Session } from 'node:inspector/promises';
import { join } from 'node:path';
import { run } from '../dist/index.js';
import { threadedOf } from '../scripts/build-twins.js';
import { hoptree, measure, native, printTable, runParts } from './measure.js';

const LARGE = {
  'Greedy tree, depth 5, n = 2 × 10^8': { n: 2e8, depth: 5 },
  'MST, n = 8 × 10^6': { n: 8e6 },
  '`best`, depth 8, n = 60,000': { n: 6e4, depth: 8, tree: 'best' },
};
const SMALL = [
  '--n 10 --trials 100000',
  '--n 100 --trials 10000',
  '--n 100 --depth 3 --trials 10000',
  '--n 100 --depth 3 --graph lazy --trials 20000',
  '--n 1e4 --trials 20',
  '--n 1e4 --depth 3 --trials 20',
  '--n 1e5 --trials 20',
  '--n 1e6 --trials 4',
  '--n 1e7 --depth 5 --trials 4',
  '--n 3e6 --depth 5 --tree-out /dev/null',
  '--n 1e6 --depth 16 --tree spliced --trials 2',
  '--n 1e4 --depth 6 --tree best',
];
const THREADED = threadedOf();
const REPEATS = Number(process.env.REPEATS ?? 3);

const flagsOf = (problem) =>
  Object.entries(problem)
    .map(([name, value]) => `--${name} ${value}`)
    .join(' ');
const onThreads = (flags, threads) => hoptree(`run ${flags} --backend cpu --threads ${threads}`);
const share = (value) => `${(100 * value).toFixed(0)}%`;
const summed = ({ trials }) => trials.reduce((sum, trial) => sum + trial.seconds, 0);

/** Takes the measurements in turn, several times, so that a slow spell hits them all. Gives each one's median. */
async function inTurn(...measurements) {
  const results = measurements.map(() => []);
  for (let repeat = 0; repeat < REPEATS; repeat++)
    for (const [index, take] of measurements.entries()) results[index].push(await take());
  return results.map((all) => all.sort((a, b) => a.seconds - b.seconds)[Math.floor(REPEATS / 2)]);
}

async function scaling() {
  const rows = [];
  for (const [name, problem] of Object.entries(LARGE)) {
    const on = (threads) => measure(onThreads(flagsOf(problem), threads));
    const sideBySide = async () => {
      const [first, second] = await Promise.all([on(1), on(1)]);
      return { seconds: 1 / (1 / first.seconds + 1 / second.seconds) };
    };
    const [one, two, pair] = await inTurn(
      () => on(1),
      () => on(2),
      sideBySide,
    );
    if (one.mean !== two.mean) throw new Error(`${name}: two threads gave another weight`);
    const seconds = [one, two, pair].map((each) => each.seconds.toFixed(2));
    rows.push([name, ...seconds, share(pair.seconds / two.seconds), (two.peakBytes / one.peakBytes).toFixed(2)]);
  }
  const head = ['', 'one thread', 'two threads', 'two processes', 'speed, of theirs', 'memory, one thread = 1'];
  printTable('Seconds a trial', head, rows);
}

/** The samples in which other threads could have shared the work. Kruskal's `unite` is its longest ordered stage. */
function sharedSamples(nodes, node, isShared = false) {
  const name = node.callFrame.functionName.replace(/.*\//, '');
  const inside = name !== 'unite' && (isShared || name in THREADED);
  const below = (node.children ?? []).map((id) => sharedSamples(nodes, nodes.get(id), inside));
  return below.reduce((sum, each) => sum + each, inside ? node.hitCount : 0);
}

async function serial() {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  const rows = [];
  for (const [name, problem] of Object.entries(LARGE)) {
    await session.post('Profiler.start');
    await run(problem, { backend: 'cpu', threads: 1 });
    const { nodes, samples } = (await session.post('Profiler.stop')).profile;
    const left = 1 - sharedSamples(new Map(nodes.map((node) => [node.id, node])), nodes[0]) / samples.length;
    rows.push([name, share(left), (1 / left).toFixed(0)]);
  }
  printTable("From one thread's profile", ['', 'serial', 'most speed-up'], rows);
}

async function kruskal() {
  const rival = native('kruskal')(1e6);
  const warm = async () => {
    const { createSimulator } = await import('../dist/node.js');
    const simulator = await createSimulator();
    const seconds = [];
    for (let seed = 1; seed <= 3; seed++) seconds.push(summed(await simulator.run({ n: 1e6, seed })));
    await simulator.close();
    return { seconds: Math.min(...seconds) };
  };
  const methods = {
    'C++ Kruskal, best of three': () => measure(rival),
    'default options, best of three runs': warm,
    'default options, a fresh process': () => measure(hoptree('run --n 1e6')),
    'one thread, best of three': () => measure(onThreads('--n 1e6 --trials 3', 1)),
  };
  const results = await inTurn(...Object.values(methods));
  const rows = Object.keys(methods).map((name, index) => [
    name,
    results[index].seconds.toFixed(3),
    (results[index].seconds / results[0].seconds).toFixed(2),
  ]);
  printTable('MST at n = 10^6', ['', 'seconds', 'first = 1'], rows);
}

async function baseline() {
  if (!process.env.BASELINE) return console.log('\nSet BASELINE to compare one thread with another build.');
  const rows = [];
  for (const flags of SMALL) {
    const command = onThreads(flags, 1);
    const total = async (words) => ({ seconds: summed(await measure(words)) });
    const theirCommand = command.with(1, join(process.env.BASELINE, 'dist/cli.js'));
    const [ours, theirs] = await inTurn(
      () => total(command),
      () => total(theirCommand),
    );
    rows.push([flags, ours.seconds.toFixed(3), theirs.seconds.toFixed(3), (ours.seconds / theirs.seconds).toFixed(2)]);
  }
  printTable('Seconds on one thread', ['run', 'hoptree', 'baseline', 'ratio'], rows);
}

await runParts({ scaling, serial, kruskal, baseline });
