// What no GPU can shorten: the processor time of the page's own process in a trial on WebGPU. Needs Linux.
// Usage: node bench/host.js LIBRARY PROBLEM. It prints JSON like a rival's, for compare.js.
import { pathToFileURL } from 'node:url';
import { startPageClock } from './processes.js';

const TRIALS = 3;

const [library, problemText] = process.argv.slice(2);
const problem = JSON.parse(problemText);
const simulator = await (await import(pathToFileURL(library))).createSimulator({ backend: 'gpu' });
// A first trial compiles the shaders, and warms the host's code.
await simulator.run({ ...problem, n: Math.min(problem.n, 1e6), firstTrial: TRIALS });
const trials = [];
for (let firstTrial = 0; firstTrial < TRIALS; firstTrial++) {
  const pageSeconds = startPageClock();
  const { mean } = await simulator.run({ ...problem, firstTrial });
  trials.push({ weight: mean, seconds: pageSeconds() });
}
await simulator.close();
console.log(JSON.stringify({ trials }));
