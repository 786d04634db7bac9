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
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } = binaryen.Features;
  if (flags.includes('simd'))
    module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals);
  binaryen.setOptimizeLevel(flags.includes('simd') ? 3 : 1);
  binaryen.setShrinkLevel(0);
  // Keeps the functions' names for profilers.
  binaryen.setDebugInfo(true);
  binaryen.setFlexibleInlineMaxSize(LARGEST_INLINED);
  module.optimize();
  return module;
}

async function moduleText(entries) {
  const simd = await compile(entries, ['--enable', 'simd']);
  const plain = await compile(entries, ['--disable', 'bulk-memory,sign-extension,nontrapping-f2i']);
  return [
    `export const parameters = ${JSON.stringify(parametersOf(entries))};`,
    `export const base64 = '${Buffer.from(simd.emitBinary()).toString('base64')}';`,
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
