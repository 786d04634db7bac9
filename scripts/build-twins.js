// Compiles the AssemblyScript in wasm/ to the module `virtual:twins`, twice: to WebAssembly with SIMD, and
// to plain JavaScript for a page that forbids WebAssembly.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildJobs, checkTwins } from './build-jobs.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const CACHE = join(ROOT, 'node_modules', '.cache', 'twins');
const MODULE = 'virtual:twins';
/** Large enough for ten unrolled rounds of Philox. */
const LARGEST_INLINED = 1500;
const FEATURES = 'SIMD128 Atomics BulkMemory BulkMemoryOpt SignExt NontrappingFPToInt MutableGlobals'.split(' ');

function sources() {
  const paths = readdirSync(join(ROOT, 'wasm'), { recursive: true }).map(
    (path) => `wasm/${path.replaceAll('\\', '/')}`,
  );
  return paths
    .filter((path) => path.endsWith('.ts'))
    .sort()
    .map((path) => ({ path, text: readFileSync(join(ROOT, path), 'utf8') }));
}

/** The names of each exported function's parameters, by which a job's fields are bound. */
function parametersOf(entries) {
  const parameters = {};
  for (const { path, text } of entries) {
    for (const [, name, list] of text.matchAll(/^export function (\w+)\(([^)]*)\)/gm)) {
      if (name in parameters) throw new Error(`${path}: another file in wasm/ exports ${name} too`);
      parameters[name] = [...list.replaceAll(/\/\/.*|\/\*.*?\*\//g, '').matchAll(/(\w+):/g)].map(([, each]) => each);
    }
  }
  return parameters;
}

/** The functions tagged `@threads`, each with the parameter that `summing` names, or null. See wasm/lib/threads.ts. */
export function threadedOf(entries = sources()) {
  const tags = entries.flatMap(({ text }) => [
    ...text.matchAll(/@threads(?: summing (\w+))?\s*\*\/\s*export function (\w+)/g),
  ]);
  return Object.fromEntries(tags.map(([, summed = null, name]) => [name, summed]));
}

/** The place of the byte that makes the imported memory a shared one. It follows the import's name and its kind. */
function sharingByteOf(binary) {
  const name = '\x03env\x06memory\x02';
  const at = binary.indexOf(name) + name.length;
  if (binary[at] !== 1) throw new Error('the twins do not import an unshared memory with a largest size');
  return at;
}

async function compile(entries, flags) {
  const { default: asc } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  let bytes;
  const { error, stderr } = await asc.main(
    [
      ...entries.map(({ path }) => path),
      '--baseDir',
      ROOT,
      '--runtime',
      'stub',
      '--noAssert',
      '--debug',
      '--exportStart',
      'start',
      '--use',
      'abort=',
      '-o',
      'out',
      ...flags,
    ],
    { writeFile: (_, written) => void (bytes = written) },
  );
  if (error) throw new Error(`${error.message}\n${stderr}`);
  const module = binaryen.readBinary(bytes);
  if (flags.includes('simd')) module.setFeatures(FEATURES.reduce((all, name) => all | binaryen.Features[name], 0));
  binaryen.setOptimizeLevel(flags.includes('simd') ? 3 : 1);
  binaryen.setShrinkLevel(0);
  // Keeps the functions' names for profilers.
  binaryen.setDebugInfo(true);
  binaryen.setFlexibleInlineMaxSize(LARGEST_INLINED);
  module.optimize();
  return module;
}

async function moduleText(entries) {
  const simd = await compile(entries, '--enable simd --enable threads --importMemory --maximumMemory 65536'.split(' '));
  const binary = Buffer.from(simd.emitBinary());
  const plain = await compile(entries, ['--disable', 'bulk-memory,sign-extension,nontrapping-f2i']);
  return [
    `export const parameters = ${JSON.stringify(parametersOf(entries))};`,
    `export const threaded = ${JSON.stringify(threadedOf(entries))};`,
    `export const base64 = '${binary.toString('base64')}';`,
    `export const sharingByte = ${sharingByteOf(binary)};`,
    `export function plainTwins() {\n${plain.emitAsmjs().replaceAll(/^export .*/gm, '')}\nreturn retasmFunc;\n}`,
  ].join('\n');
}

/** The Vite plugin. Compiling takes seconds and every bundle needs it, so the result is kept by its sources' hash. */
export const twins = {
  name: 'twins',
  resolveId: (id) => (id === MODULE ? `\0${MODULE}` : null),
  async load(id) {
    if (id !== `\0${MODULE}`) return null;
    const kernels = buildJobs();
    const all = sources();
    const entries = all.filter(({ path }) => !path.includes('/lib/'));
    checkTwins(kernels, parametersOf(entries));
    const hash = createHash('sha256')
      .update(JSON.stringify(all))
      .update(readFileSync(join(ROOT, 'scripts/build-twins.js')));
    const cached = join(CACHE, `${hash.digest('hex')}.js`);
    if (!existsSync(cached)) {
      mkdirSync(CACHE, { recursive: true });
      writeFileSync(`${cached}.${process.pid}`, await moduleText(entries));
      renameSync(`${cached}.${process.pid}`, cached);
    }
    return readFileSync(cached, 'utf8');
  },
};
