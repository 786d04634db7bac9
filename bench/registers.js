// Each kernel's registers and spills on a real AMD card, with no such card: the browser's own compiler makes SPIR-V
// from the hardware's shaders, and Mesa's RADV compiles that for the family that is named. Needs Linux.
// Usage: node bench/registers.js [FAMILY], such as navi21 (Radeon RX 6800 to 6950, the default), vega10 or polaris10.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { here, operands, printTable, scratch, some } from './measure.js';
import { fromSource } from './source.js';

const [family = 'navi21'] = operands;
const DUMP_MILLISECONDS = 10_000;
const COLUMNS = {
  VGPRs: 'vector registers',
  SGPRs: 'scalar registers',
  'Spilled VGPRs': 'vector spills',
  'Spilled SGPRs': 'scalar spills',
  'Scratch size': 'scratch bytes',
  'Subgroups per SIMD': 'waves a SIMD',
  Instructions: 'instructions',
};

function stop(message) {
  console.error(message);
  process.exit(1);
}

/** The program's output. If it fails, the script ends with the advice. */
function output(advice, [program, ...words], options) {
  const { stdout, stderr, error, status } = spawnSync(program, words, { maxBuffer: Infinity, ...options });
  if (status !== 0) stop(`${advice}\n${error?.message ?? stderr}`);
  return stdout;
}

const driver = [`radeon_icd.${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}.json`, 'radeon_icd.json']
  .map((name) => `/usr/share/vulkan/icd.d/${name}`)
  .find(existsSync);
if (!driver) stop("Mesa's RADV is missing. On Debian or Ubuntu: apt install mesa-vulkan-drivers");
output('spirv-as is missing. On Debian or Ubuntu: apt install spirv-tools', ['spirv-as', '--version']);
const compiler = join(scratch, 'registers');
output("A C compiler and Vulkan's headers are needed. On Debian or Ubuntu: apt install gcc libvulkan-dev", [
  ...['cc', '-o', compiler, here('registers.c'), '-lvulkan'],
]);

function statisticsOf(name, disassembly) {
  // Older drivers do not know this extension, which changes no code of these kernels.
  const text = disassembly
    .replaceAll(/.*(maximal_reconvergence|MaximallyReconverges).*/g, '')
    .replace(/(OpEntryPoint GLCompute \S+) "\w+"/, '$1 "main"');
  const letters = [];
  for (const [, variable, binding] of text.matchAll(/OpDecorate (\S+) Binding (\d+)/g))
    letters[binding] = new RegExp(`${variable} = OpVariable \\S+ Uniform`).test(text) ? 'u' : 's';
  const assemble = ['spirv-as', '--target-env', 'spv1.4', '-o', '-', '-'];
  const input = output(`spirv-as could not read ${name}. It may be too old.`, assemble, { input: text });
  const env = { ...process.env, VK_ICD_FILENAMES: driver, RADV_FORCE_FAMILY: family, RADV_DEBUG: 'nocache' };
  const compile = [compiler, Array.from(letters, (letter) => letter ?? 's').join('')];
  const lines = output(`RADV could not compile ${name} for the family ${family}.`, compile, { input, env });
  return Object.fromEntries(`${lines}`.split('\n').map((line) => line.split('=')));
}

async function compileInPage(code) {
  window.device ??= await (await navigator.gpu.requestAdapter()).requestDevice();
  const module = window.device.createShaderModule({ code });
  await window.device.createComputePipelineAsync({ layout: 'auto', compute: { module } });
}

const { browserCandidates, launch } = await fromSource('node/launch');
const { serveOnLoopback } = await fromSource('node/loopback');
const { shaderSource } = await fromSource('device/gpu/shader-source');
const kernels = Object.values(await fromSource('device/generated/kernels'));

const program = await browserCandidates(undefined, console.error)[0]();
const browser = await launch(program, 'software', ['--enable-dawn-features=dump_shaders']);
const server = await serveOnLoopback((_, response) => response.end());
const rows = [];
for (const { name, shader } of some(kernels)) {
  // A page's console takes only so many dumps.
  const page = await browser.newPage();
  await page.goto(server.origin);
  const dumped = new Promise((resolve) =>
    page.on('console', (message) => message.text().includes('; SPIR-V') && resolve(message.text())),
  );
  await page.evaluate(compileInPage, shaderSource(shader.path, false));
  const text = await Promise.race([dumped, sleep(DUMP_MILLISECONDS, null, { ref: false })]);
  if (!text) stop(`${program.path} shows no SPIR-V. On Debian: apt install chromium`);
  await page.close();
  const statistics = statisticsOf(name, text.slice(text.indexOf('; SPIR-V')));
  rows.push([name, ...Object.keys(COLUMNS).map((column) => statistics[column] ?? '?')]);
}
printTable(`RADV for ${family}, from ${await browser.version()}`, ['kernel', ...Object.values(COLUMNS)], rows);
await browser.close();
server.close();
