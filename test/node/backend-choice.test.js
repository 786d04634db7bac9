import { describe, expect, test } from 'vitest';
import { costOfSearch, openEngine, openEngineFor } from '../../src/engine/backend-choice.js';
import { openSimulator, runOnce } from '../../src/engine/simulator.js';
import { DeviceLostError, NoWebGpuError } from '../../src/model/errors.js';
import { trialCost } from '../../src/plan/cost.js';
import { resolveSpec } from '../../src/plan/resolve-spec.js';
import { splitThreads } from '../../src/plan/sharing.js';
import { cpu } from '../support/engines.js';

const PROBLEM = { n: 100 };
const COST = trialCost(resolveSpec(PROBLEM), false);

/** Offers `adapters` in turn, of which `lost` dies at once. Ten trials of PROBLEM take as long as opening one. */
function standIn(adapters, more) {
  const notices = [];
  const open = async () => {
    const adapter = adapters.shift();
    if (!adapter) throw new NoWebGpuError('none is offered');
    return {
      device: { backend: 'gpu', adapter, software: adapter === 'software' },
      execute: (job, sink) =>
        adapter === 'lost' ? Promise.reject(new DeviceLostError('lost')) : cpu.execute(job, sink),
      close: async () => {},
    };
  };
  const openCpu = () => ({ device: cpu.device, execute: (job, sink) => cpu.execute(job, sink), close: async () => {} });
  const platform = { capacity: {}, gpuStartCost: 9.5 * COST, cpuThreads: 1, plainlyNoGpu: () => false, ...more };
  Object.assign(platform, { openGpu: open, openHardware: open, openCpu });
  const options = (backend) => ({ backend, onNotice: (message) => notices.push(message) });
  const run = (backend, problem) => runOnce(platform, { ...PROBLEM, ...problem }, options(backend));
  return { platform, notices, options, run };
}

const nameOf = ({ device }) => (device.backend === 'cpu' ? 'cpu' : device.adapter);

describe('auto', () => {
  test.each([
    ['a large job', { trials: 10 }, {}, 'real'],
    ['a small job', { trials: 9 }, {}, 'cpu'],
    ['a job that threads make small', { trials: 18 }, { cpuThreads: 2 }, 'cpu'],
    ['a custom law, whose trials take turns', { trials: 18, weights: (p) => p }, { cpuThreads: 2 }, 'real'],
    ['one large trial on two threads', { n: 2000 }, { cpuThreads: 2 }, 'real'],
    ["one trial whose threads beat a GPU's host", { n: 1e7, depth: 4 }, { cpuThreads: 128, gpuStartCost: 0 }, 'cpu'],
    ["many trials whose threads beat a GPU's host", { trials: 640 }, { cpuThreads: 64, gpuStartCost: 0 }, 'cpu'],
    ['the same in a page', { trials: 640 }, { cpuThreads: 8, gpuStartCost: 0, takesTurns: true }, 'real'],
    ['a machine with no GPU', { trials: 10 }, { plainlyNoGpu: () => true }, 'cpu'],
    ['a small job on a named GPU', { trials: 1 }, { gpuNamed: true }, 'real'],
  ])('for %s', async (_, problem, platform, expected) => {
    const adapters = ['real'];
    const { run, notices } = standIn(adapters, platform);
    expect(nameOf(await run('auto', problem))).toBe(expected);
    expect(adapters).toEqual(expected === 'cpu' ? ['real'] : []);
    expect(notices).toEqual(
      expected === 'cpu' ? [expect.stringMatching(/^using the CPU, .*'gpu' asks for WebGPU$/)] : [],
    );
  });

  test('prefers the CPU to a software adapter, unless it is to examine one', async () => {
    const { platform, run, notices, options } = standIn(['software', 'software']);
    expect(nameOf(await run('auto', { trials: 10 }))).toBe('cpu');
    expect(notices).toEqual([expect.stringMatching(/software/)]);
    expect(nameOf(await openEngine(platform, options('auto')))).toBe('software');
  });

  test("uses the caller's device, whatever it is", async () => {
    const { platform } = standIn(['software']);
    expect(nameOf(await openEngineFor(platform, { device: {} }, 0))).toBe('software');
  });

  test('moves to the GPU once small runs have added up', async () => {
    const { platform, options } = standIn(['real']);
    const simulator = await openSimulator(platform, options('auto'), []);
    const names = [];
    for (let run = 0; run < 4; run++) names.push(nameOf(await simulator.run({ ...PROBLEM, trials: 4 })));
    expect(names).toEqual(['cpu', 'cpu', 'real', 'real']);
  });

  test('opens the GPU at once when the work is unknown', async () => {
    const { platform, options } = standIn(['real']);
    expect(nameOf(await openSimulator(platform, options('auto')))).toBe('real');
  });

  test('counts only a bounded search as work for a device', () => {
    const task = { edges: { n: 50, low: new Int32Array(400) }, depth: null, diameter: null, effort: 100 };
    expect(costOfSearch(task)).toBe(0);
    expect(costOfSearch({ ...task, diameter: 6 })).toBe(costOfSearch({ ...task, depth: 3 }));
    expect(costOfSearch({ ...task, depth: 3 })).toBeGreaterThan(0);
  });
});

describe('where only a software adapter is left', () => {
  test.each([[['software']], [['lost', 'software']]])('hardware is an error: %j', async (adapters) => {
    await expect(standIn(adapters).run('hardware')).rejects.toThrow(/no hardware GPU to run on: .*software/);
  });

  test.each([
    ['auto', 'cpu', /using the CPU/],
    ['gpu', 'software', /runs on a software adapter/],
  ])('after a lost device, %s goes on and says where', async (backend, expected, notice) => {
    const { run, notices } = standIn(['lost', 'software']);
    expect(nameOf(await run(backend, { trials: 10 }))).toBe(expected);
    expect(notices).toEqual([expect.stringMatching(/starting again/), expect.stringMatching(notice)]);
  });
});

test.each([
  ['many trials go one to a thread', 64, 640, Infinity, 0.2, 64],
  ['few trials share the threads out', 64, 4, Infinity, 0.2, 4],
  ['no thread waits through a last round', 2, 3, Infinity, 0.2, 1],
  ['trials too small to share never do', 2, 3, Infinity, 1, 2],
  ['memory limits the trials at once', 64, 640, 2, 0.2, 2],
  ['one always runs', 64, 640, 0, 0.2, 1],
])('%s', (_, threads, pieces, most, serial, expected) => {
  expect(splitThreads(threads, pieces, most, { serial }).atOnce).toBe(expected);
});
