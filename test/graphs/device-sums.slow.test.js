// Weights made in integers by the shaders that hardware gets, against the host's doubles.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { shaderSource } from '../../src/device/gpu/shader-source.js';
import { collect } from '../../src/engine/collect.js';
import { LAW_NAMES } from '../../src/model/laws.js';
import { SUM_CASES, wrongSums } from '../support/awkward-sums.js';
import { cpu, openWithHardwareShaders, outcome, untimed } from '../support/engines.js';

let engine;
afterAll(() => engine?.close());
beforeAll(async () => {
  engine = await openWithHardwareShaders();
});

const SOURCE = shaderSource('trees/weigh-tree', false);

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

function onDevice(code = SOURCE) {
  return ({ n, law, isLazy }, keys, bands, words) => {
    const texts = [keys, bands].map(({ buffer }) => Buffer.from(buffer).toString('base64'));
    return engine.page.evaluate(talliesInPage, code, [n, law, isLazy, 0], ...texts, 4 * words);
  };
}

test.each(LAW_NAMES)('sums of %s weights lose no bit, on a million keys with the extremes', async (law) => {
  for (const each of SUM_CASES) expect(await wrongSums(onDevice(), { law, ...each })).toBe(0);
});

test.each([
  ['ties rounded up', '0x3ffu + ((full.y >> 11u) & 1u)', '0x400u'],
  ['a lost carry', 'carry = u32(before + carry < before);', 'carry = 0u;'],
])('%s would be noticed', async (_, right, wrong) => {
  const code = SOURCE.replace(right, wrong);
  expect(await wrongSums(onDevice(code), { law: 'exp', isLazy: false, n: 1000, count: 40_000 })).toBeGreaterThan(0);
});

const PROBLEMS = [{}, { depth: 3 }, { diameter: 5 }, { diameter: 6, terminals: 40 }].flatMap((bound) =>
  ['dense', 'lazy'].flatMap((graph) => LAW_NAMES.map((weights) => ({ ...bound, graph, weights, n: 301, trials: 7 }))),
);

test.each(PROBLEMS)('trials weighed on the device equal those that the host weighs: %j', async (problem) => {
  for (const tuning of [{}, { keyBits: 9, cutoffSigmas: 0.5, mostTrialsPerBatch: 3 }]) {
    const [ours, theirs] = [await collect(engine, problem, tuning), await outcome(cpu, problem, tuning)];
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
