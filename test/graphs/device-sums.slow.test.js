// Weights made in integers by the shaders that hardware gets, against the host's doubles.
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { TALLY_WORDS } from '../../src/device/generated/constants.js';
import { shaderSource } from '../../src/device/gpu/shader-source.js';
import { collect } from '../../src/engine/collect.js';
import { drawAt } from '../../src/graphs/draws.js';
import { LAW_NUMBERS, tallyAt } from '../../src/graphs/tallies.js';
import { drawn, philox } from '../../src/math/philox.js';
import { LAW_NAMES, weightFunction } from '../../src/model/laws.js';
import { BrowserEngine } from '../../src/node/browser-engine.js';
import { cpu, untimed } from '../support/engines.js';

let engine;
afterAll(() => engine?.close());
beforeAll(async () => {
  vi.stubEnv('HOPTREE_HARDWARE_SHADERS', '1');
  engine = await BrowserEngine.open().finally(() => vi.unstubAllEnvs());
});

const SOURCE = shaderSource('trees/weigh-tree', false);
const KEYS = 2 ** 32;

/** Runs weigh-tree in the page. Arrays travel as base 64. */
async function talliesInPage(code, job, keys, bands, tallyBytes) {
  const device = (window.testDevice ??= await (await navigator.gpu.requestAdapter()).requestDevice());
  const { STORAGE, UNIFORM, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const filled = (data, usage) => {
    const buffer = device.createBuffer({ size: data.byteLength, usage: usage | COPY_DST | COPY_SRC });
    device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  };
  const [keyBytes, bandBytes] = [keys, bands].map((text) => Uint8Array.from(atob(text), (c) => c.charCodeAt(0)));
  const buffers = [
    ...[[0, bandBytes.length, 0, 0], job].map((words) => filled(Uint32Array.from(words), UNIFORM)),
    ...[keyBytes, bandBytes, new Uint8Array(tallyBytes)].map((bytes) => filled(bytes, STORAGE)),
  ];
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
  const staging = device.createBuffer({ size: tallyBytes, usage: MAP_READ | COPY_DST });
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(Math.ceil(bandBytes.length / 64));
  pass.end();
  encoder.copyBufferToBuffer(buffers.at(-1), staging);
  device.queue.submit([encoder.finish()]);
  await staging.mapAsync(GPUMapMode.READ);
  return [...new Uint32Array(staging.getMappedRange())];
}

/** The keys round each place where a logarithm changes its power of two, and then seeded ones. */
function awkwardKeys(count) {
  const keys = new Uint32Array(count).map((_, at) => (philox({ seedLow: 1, seedHigh: 2 }, 0, 0, 0, at), drawn[0]));
  const places = [0];
  for (let power = 0; power < 32; power++) places.push(2 ** power, Math.round(Math.SQRT2 * 2 ** power));
  const near = places.flatMap((place) => Array.from({ length: 200 }, (_, step) => place + step - 100));
  keys.set([...near, ...near.map((key) => KEYS - 1 - key)], 1);
  return keys;
}

/** How many groups of n − 1 keys have an exact sum that is not the host's. */
async function wrongSums({ law, isLazy, n, count, code = SOURCE }) {
  const keys = awkwardKeys(count);
  const bands = new Uint8Array(count).map((_, at) => (at % 3 === 0 ? 0 : keys[count - 1 - at] & 255));
  if (isLazy) {
    // Times round each odd multiple of ln 2 / 2, where expm1 changes its power of two.
    for (let at = 0; at < 20 * 200; at++) {
      const place = n * (Math.floor(at / 200) + 0.5) * Math.LN2 + ((at % 200) - 100) / KEYS;
      if (place < 256) [bands[count - 1 - at], keys[count - 1 - at]] = [place, (place % 1) * KEYS];
    }
  }
  const texts = [keys, bands].map(({ buffer }) => Buffer.from(buffer).toString('base64'));
  const job = [n, LAW_NUMBERS[law], Number(isLazy), 0];
  const words = await engine.page.evaluate(talliesInPage, code, job, ...texts, (4 * TALLY_WORDS * count) / n);
  const source = isLazy ? { of: 'arrivals', keys, bands, n } : { of: 'dense edges', keys };
  const weightOf = weightFunction(law, isLazy ? 'exponential' : 'uniform');
  let wrong = 0;
  for (let group = 0; group < count / n; group++) {
    const { size, sum } = tallyAt(words, group);
    for (let at = group * n + 1; at < (group + 1) * n; at++) sum.add(-weightOf(drawAt(source, at)));
    wrong += Number(sum.value !== 0 || size !== n - 1);
  }
  return wrong;
}

test.each(LAW_NAMES)('sums of %s weights lose no bit, on a million keys with the extremes', async (law) => {
  expect(await wrongSums({ law, isLazy: false, n: 1000, count: 500_000 })).toBe(0);
  expect(await wrongSums({ law, isLazy: true, n: 37, count: 148_000 })).toBe(0);
  expect(await wrongSums({ law, isLazy: true, n: 100_001, count: 400_004 })).toBe(0);
});

test.each([
  ['ties rounded up', '0x3ffu + ((full.y >> 11u) & 1u)', '0x400u'],
  ['a lost carry', 'carry = u32(before + carry < before);', 'carry = 0u;'],
])('%s would be noticed', async (_, right, wrong) => {
  const code = SOURCE.replace(right, wrong);
  expect(await wrongSums({ law: 'exp', isLazy: false, n: 1000, count: 40_000, code })).toBeGreaterThan(0);
});

const PROBLEMS = [{}, { depth: 3 }, { diameter: 5 }, { diameter: 6, terminals: 40 }].flatMap((bound) =>
  ['dense', 'lazy'].flatMap((graph) => LAW_NAMES.map((weights) => ({ ...bound, graph, weights, n: 301, trials: 7 }))),
);

test.each(PROBLEMS)('trials weighed on the device equal those of the CPU: %j', async (problem) => {
  for (const tuning of [{}, { keyBits: 9, cutoffSigmas: 0.5, mostTrialsPerBatch: 3 }]) {
    const [ours, theirs] = await Promise.all([engine, cpu].map((each) => collect(each, problem, tuning)));
    expect(untimed(ours.trials)).toEqual(untimed(theirs.trials));
  }
});

test.each([
  { n: 1e6, depth: 4, graph: 'lazy' },
  { n: 1e5, graph: 'lazy' },
  { n: 5000, depth: 3, graph: 'dense' },
])('next to nothing is read back for each vertex: %j', async (problem) => {
  const [ours, theirs] = await Promise.all([engine, cpu].map((each) => collect(each, problem)));
  expect(untimed(ours.trials)).toEqual(untimed(theirs.trials));
  expect(ours.profile.bytesRead / problem.n).toBeLessThan(0.1);
});
