// Threads inside one CPU trial. Needs Linux and g++.
// Usage: node bench/threads.js [scaling] [kruskal] [baseline]
// For `baseline`, BASELINE names the folder of another built hoptree.
import { Session } from 'node:inspector/promises';
import { join } from 'node:path';
import { run } from '../dist/index.js';
import { threadedOf } from '../scripts/build-twins.js';
import { atMost, flagsOf, hoptree, measure, native, percent, printTable, runParts } from './measure.js';

const LARGE = {
  'Greedy tree, depth 5, n = 2 × 10^8': { n: atMost(1e6, 2e8), depth: 5 },
  'MST, n = 8 × 10^6': { n: atMost(1e5, 8e6) },
  '`best`, depth 8, n = 60,000': { n: atMost(100, 6e4), depth: 8, tree: 'best' },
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
const REPEATS = atMost(1, 7);

const onThreads = (flags, threads) => hoptree(`run ${flags} --backend cpu --threads ${threads}`);
const share = (value) => percent(value, 0);
const summed = ({ trials }) => trials.reduce((sum, trial) => sum + trial.seconds, 0);

/** Takes the measurements in turn, several times, so that a slow spell hits them all. Gives each one's median. */
async function medians(...measurements) {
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
    const [one, two, pair] = await medians(
      () => on(1),
      () => on(2),
      sideBySide,
    );
    if (one.mean !== two.mean) throw new Error(`${name}: two threads gave another weight`);
    const seconds = [one, two, pair].map((each) => each.seconds.toFixed(2));
    rows.push([
      name,
      ...seconds,
      share(pair.seconds / two.seconds),
      (two.peakBytes / one.peakBytes).toFixed(2),
      share(await serialShare(problem)),
    ]);
  }
  const head = ['Seconds a trial', 'One thread', 'Two threads', 'Two processes', 'Speed', 'Memory', 'Serial'];
  printTable('Speed is that of two threads over that of two processes; memory, over that of one thread', head, rows);
}

/** The samples in which other threads could have shared the work. Kruskal's `unite` is its longest ordered stage. */
function sharedSamples(nodes, node, isShared = false) {
  const name = node.callFrame.functionName.replace(/.*\//, '');
  const inside = name !== 'unite' && (isShared || name in THREADED);
  const below = (node.children ?? []).map((id) => sharedSamples(nodes, nodes.get(id), inside));
  return below.reduce((sum, each) => sum + each, inside ? node.hitCount : 0);
}

/** The share of one thread's time that more threads would not shorten, from its profile. */
async function serialShare(problem) {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.start');
  await run(problem, { backend: 'cpu', threads: 1 });
  const { nodes, samples } = (await session.post('Profiler.stop')).profile;
  session.disconnect();
  return 1 - sharedSamples(new Map(nodes.map((node) => [node.id, node])), nodes[0]) / samples.length;
}

async function kruskal() {
  const n = atMost(1e5, 1e6);
  const rival = native('kruskal')(n);
  const methods = {
    'C++ Kruskal, best of three': () => measure(rival),
    'Default options, best of three': () => measure(hoptree(`run --n ${n} --trials 3`)),
    'Default options, first trial of a process': () => measure(hoptree(`run --n ${n}`)),
    'One thread, best of three': () => measure(onThreads(`--n ${n} --trials 3`, 1)),
  };
  const results = await medians(...Object.values(methods));
  const rows = Object.keys(methods).map((name, index) => [
    name,
    results[index].seconds.toFixed(3),
    (results[index].seconds / results[0].seconds).toFixed(2),
  ]);
  printTable('MST at n = 10^6', ['MST, n = 10^6', 'Seconds', 'Ratio'], rows);
}

async function baseline() {
  if (!process.env.BASELINE) return console.log('\nSet BASELINE to compare one thread with another build.');
  const rows = [];
  for (const flags of SMALL) {
    const command = onThreads(flags, 1);
    const total = async (words) => ({ seconds: summed(await measure(words)) });
    const theirCommand = command.with(1, join(process.env.BASELINE, 'dist/cli.js'));
    const [ours, theirs] = await medians(
      () => total(command),
      () => total(theirCommand),
    );
    rows.push([flags, ours.seconds.toFixed(3), theirs.seconds.toFixed(3), (ours.seconds / theirs.seconds).toFixed(2)]);
  }
  printTable('Seconds on one thread', ['run', 'hoptree', 'baseline', 'ratio'], rows);
}

await runParts({ scaling, kruskal, baseline });
