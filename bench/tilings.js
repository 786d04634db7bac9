// Why the dense graph has 4 x 4 tiles of bytes. Each tiling counts the edges below one threshold:
// one call gives the top bits of a tile, and a second call completes each edge whose top bits are 0.
import { readFileSync } from 'node:fs';
import puppeteer from 'puppeteer-core';
import { createServer } from 'node:http';
import { once } from 'node:events';
import { hoptree, measure, printTable } from './measure.js';

const THREADS = 4096;
const TILES_PER_THREAD = 512;
const SHARE = 14 / 30_000;

const library = ['philox', 'multiply']
  .map((name) => readFileSync(new URL(`../shaders/lib/${name}.wgsl`, import.meta.url), 'utf8'))
  .join('\n');

function scanShader(bits) {
  const lowest = Number(0xffffffffn / ((1n << BigInt(bits)) - 1n));
  const highest = lowest * 2 ** (bits - 1);
  const limit = Math.floor(SHARE * 2 ** 32);
  const wholeWords = `found += dot(vec4u(words < vec4u(${limit}u)), vec4u(1u));`;
  const topBits = `
    let zero = ~(((words & vec4u(~${highest}u)) + vec4u(~${highest}u)) | words) & vec4u(${highest}u);
    waiting += dot(countOneBits(zero), vec4u(1u));`;
  return `${library}
    @group(0) @binding(0) var<storage, read_write> counts: array<u32>;
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) thread: vec3u) {
      let seed = vec2u(counts[thread.x], 0u);
      var found = 0u;
      var waiting = 0u;
      for (var tile = 0u; tile < ${TILES_PER_THREAD}u; tile++) {
        let words = philox(seed, vec4u(seed.x, thread.x, 0u, tile));
        ${bits === 32 ? wholeWords : topBits}
      }
      for (; waiting > 0u; waiting--) {
        found += u32(philox(seed, vec4u(seed.x, thread.x, 1u, waiting)).x >> ${bits % 32}u < ${limit}u);
      }
      counts[thread.x] = found;
    }`;
}

async function bestSeconds(code, threads) {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const pipeline = await device.createComputePipelineAsync({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const buffer = device.createBuffer({ size: 4 * threads, usage: globalThis.GPUBufferUsage.STORAGE });
  let best = Infinity;
  for (let repeat = 0; repeat < 6; repeat++) {
    const started = performance.now();
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(
      0,
      device.createBindGroup({
        layout: pipeline.getBindGroupLayout(0),
        entries: [{ binding: 0, resource: { buffer } }],
      }),
    );
    pass.dispatchWorkgroups(threads / 64);
    pass.end();
    device.queue.submit([encoder.finish()]);
    await device.queue.onSubmittedWorkDone();
    best = Math.min(best, (performance.now() - started) / 1000);
  }
  return best;
}

const { browser: found } = await measure(hoptree('doctor --backend gpu'));
const server = createServer((_, response) => response.end()).listen(0, '127.0.0.1');
await once(server, 'listening');
const args = [
  '--enable-unsafe-webgpu',
  '--disable-component-update',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];
const browser = await puppeteer.launch({ executablePath: found.replace(/ \(.*/, ''), args, pipe: true });
const page = await browser.newPage();
await page.goto(`http://127.0.0.1:${server.address().port}`);
const adapter = await page.evaluate(async () => (await navigator.gpu.requestAdapter()).info.architecture);
const rows = [];
for (const [name, bits] of [
  ['2 × 2, 32 bits', 32],
  ['4 × 4, 8 bits', 8],
  ['4 × 8, 4 bits', 4],
  ['8 × 8, 2 bits', 2],
]) {
  const seconds = await page.evaluate(bestSeconds, scanShader(bits), THREADS);
  rows.push([name, ((THREADS * TILES_PER_THREAD * (128 / bits)) / seconds / 1e6).toFixed(0)]);
}
printTable(`Scan of n = 30,000's light edges on ${adapter}`, ['tile', 'M edges/s'], rows);
await browser.close();
server.close();
