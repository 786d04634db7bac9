import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test } from 'vitest';
import { DeviceError } from '../../src/index.js';
import { checkSize } from '../../src/plan/footprint.js';
import { resolveSpec } from '../../src/plan/resolve-spec.js';
import { BrowserEngine } from '../../src/node/browser-engine.js';
import { collect } from '../../src/engine/collect.js';
import { runOnce } from '../../src/engine/simulator.js';
import { solveGraph } from '../../src/engine/solve.js';
import { cpu, untimed } from '../support/engines.js';

const PROBLEM = { n: 1500, trials: 40 };
const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((engine) => engine.close())));

/** Opens a browser whose page exposes its device, and optionally has a WebGPU call sabotaged. */
async function openWatched(sabotage = () => {}) {
  const engine = await BrowserEngine.open();
  opened.push(engine);
  await engine.page.evaluate(() => {
    const { createBuffer } = GPUDevice.prototype;
    GPUDevice.prototype.createBuffer = function (descriptor) {
      window.device = this;
      return createBuffer.call(this, window.alter?.(descriptor) ?? descriptor);
    };
  });
  await engine.page.evaluate(sabotage);
  return engine;
}

const DISASTERS = {
  'a killed browser': (engine) => engine.browser.process().kill('SIGKILL'),
  'a lost device': (engine) => void engine.page.evaluate(() => window.device.destroy()).catch(() => {}),
};

function runThrough(disaster, strikes, notices = []) {
  const platform = { capacity: {}, openGpu: openWatched };
  const struck = new Set();
  const onTrial = () => {
    const engine = opened.at(-1);
    if (struck.size === strikes || struck.has(engine)) return;
    struck.add(engine);
    DISASTERS[disaster](engine);
  };
  return runOnce(platform, PROBLEM, { backend: 'gpu', onTrial, onNotice: (text) => notices.push(text) });
}

test.each(Object.keys(DISASTERS))('%s is retried, with the same result', async (disaster) => {
  const notices = [];
  const result = await runThrough(disaster, 1, notices);
  expect(opened).toHaveLength(2);
  expect(notices.at(-1)).toMatch(/starting again/);
  expect(untimed(result.trials)).toEqual(untimed((await collect(cpu, PROBLEM)).trials));
});

test.each(Object.keys(DISASTERS))('%s twice is an error', async (disaster) => {
  const error = await runThrough(disaster, 2).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(DeviceError);
  expect(error.message).toMatch(/second failure: the (browser|WebGPU device)/);
});

test.each([{ n: 500 }, { n: 500, depth: 3 }, { n: 50_000 }, { n: 50_000, depth: 3 }])(
  'a failed allocation is an error, never a number: %j',
  async (problem) => {
    const engine = await openWatched(() => {
      window.alter = (descriptor) => (descriptor.size > 1000 ? { ...descriptor, size: 2 ** 40 } : descriptor);
    });
    await expect(collect(engine, problem)).rejects.toThrow(/could not allocate \d+ bytes on the GPU/);
  },
);

test('work that the device rejects is an error, never a number', async () => {
  const engine = await openWatched();
  const problem = { n: 50_000, depth: 3 };
  await collect(engine, problem);
  await engine.page.evaluate(() => {
    const { dispatchWorkgroups } = GPUComputePassEncoder.prototype;
    GPUComputePassEncoder.prototype.dispatchWorkgroups = function () {
      GPUComputePassEncoder.prototype.dispatchWorkgroups = dispatchWorkgroups;
      this.dispatchWorkgroups(2 ** 30);
    };
  });
  await expect(collect(engine, problem)).rejects.toThrow(/could not run kernels on the GPU/);
});

test('a shader that does not compile is an error', async () => {
  const engine = await openWatched(() => {
    const { createShaderModule } = GPUDevice.prototype;
    GPUDevice.prototype.createShaderModule = function ({ code }) {
      return createShaderModule.call(this, { code: `${code} }` });
    };
  });
  await expect(collect(engine, { n: 10 })).rejects.toThrow(/could not compile denseScan/);
});

test('a page waits for a slow caller to take a tree', async () => {
  const engine = await openWatched();
  const heard = [];
  const tree = () => sleep(500).then(() => void heard.push('tree'));
  const sink = { progress() {}, tree, trials: () => void heard.push('trials') };
  await engine.execute({ spec: resolveSpec({ n: 100 }), treesKept: 1, tuning: {} }, sink);
  expect(heard).toEqual(['tree', 'trials']);
});

test("a search's large tree arrives, though the page never pauses again", async () => {
  const engine = await openWatched(() => {
    const { send } = WebSocket.prototype;
    WebSocket.prototype.send = function (piece) {
      send.call(this, piece);
      if (typeof piece === 'string' && /"standing".*"typedArray"/.test(piece))
        queueMicrotask(() => {
          for (;;);
        });
    };
  });
  const n = 40_000;
  const edges = Array.from({ length: n - 1 }, (_, v) => ({ u: v >> 3, v: v + 1, weight: 1 + v }));
  edges.push({ u: n - 2, v: n - 1, weight: 1 });
  const stop = new AbortController();
  const onProgress = ({ weight }) => weight !== null && stop.abort();
  const platform = { openCpu: () => cpu, openGpu: () => engine };
  const result = await solveGraph(platform, { edges, depth: 6 }, { backend: 'gpu', stop: stop.signal, onProgress });
  expect(result.edges).toHaveLength(n - 1);
});

test('a crashed page is named as the cause', async () => {
  const engine = await openWatched();
  const running = collect(engine, { n: 1e5, trials: 1e4 });
  engine.page.goto('chrome://crash').catch(() => {});
  await expect(running).rejects.toThrow(/the browser page crashed/);
});

test("a device's buffer limit refuses an MST at once, with the largest n", async () => {
  await expect(collect(cpu, { n: 5e7 }, { maxBufferWords: 2 ** 25 })).rejects.toThrow(
    /128 MiB buffer limit: the largest n is 33,554,432/,
  );
});

test("a machine's memory refuses a tree at once, with the largest n", () => {
  const spec = resolveSpec({ n: 1e8, depth: 5 });
  expect(() => checkSize(spec, true, { memoryBytes: 2 ** 31 })).toThrow(
    /2,048 MiB of memory: the largest n is 33,554,432/,
  );
  expect(() => checkSize(spec, false, { memoryBytes: 2 ** 31 })).not.toThrow();
});
