// Reads the shaders, which alone define each kernel's job and the constants that it shares with the host and its twin.
// It writes them out for both, so that a mismatch is a type error or fails here.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const HEADER = '// Made from shaders/ by scripts/build-jobs.js.\n';

const textOf = (path) => readFileSync(join(ROOT, 'shaders', `${path}.wgsl`), 'utf8');
const nameOf = (path) => path.replace(/.*\//, '').replaceAll(/-(\w)/g, (_, letter) => letter.toUpperCase());

function shaderPaths() {
  const files = readdirSync(join(ROOT, 'shaders'), { recursive: true }).map((path) => path.replaceAll('\\', '/'));
  return files.flatMap((path) => (/(?<!-swiftshader)\.wgsl$/.test(path) ? path.slice(0, -5) : [])).sort();
}

/** The kernel's own file, and each that a line such as `// import lib/philox, lib/bits` names. */
function filesOf(path) {
  const paths = new Set([path]);
  for (const each of paths)
    for (const name of /^\/\/ import (.*)/m.exec(textOf(each))?.[1].split(',') ?? []) paths.add(name.trim());
  return [...paths];
}

/** The library cannot parse all of WGSL, and needs no function's body. */
function declarationsOf(source) {
  const declarations = source.match(/^struct [^}]*}|^@group.*|^@compute.*/gm);
  return declarations.map((text) => (text.startsWith('@compute') ? `${text} fn main() {}` : text)).join('\n');
}

function layoutOf(path) {
  const { uniforms, storage, entry } = new WgslReflect(declarationsOf(filesOf(path).map(textOf).join('\n')));
  const members = uniforms.find(({ name }) => name === 'job')?.members ?? [];
  const odd = members.find(({ type }) => !['u32', 'i32'].includes(type.name));
  if (odd) throw new Error(`${path}: the job's ${odd.name} is not one word`);
  return {
    workgroupSize: Number(entry.compute[0].attributes.find(({ name }) => name === 'workgroup_size').value),
    fields: members.map(({ name }) => name),
    buffers: storage.map(({ name, binding, access }) => ({ name, binding, writable: access === 'read_write' })),
  };
}

/** Those that are one whole number. A name must have one value in all shaders. */
function constantsOf(paths) {
  const constants = new Map();
  for (const path of paths) {
    for (const [, name, digits, suffix] of textOf(path).matchAll(/^const (\w+) = (-?(?:0x[\da-f]+|\d+))([ui]?);/gm)) {
      if ((constants.get(name)?.digits ?? digits) !== digits)
        throw new Error(`${path}: ${name} has another value elsewhere`);
      constants.set(name, { name, digits, type: suffix === 'u' ? 'u32' : 'i32' });
    }
  }
  return [...constants.values()];
}

function write(path, text) {
  const file = join(ROOT, path);
  mkdirSync(dirname(file), { recursive: true });
  if (!existsSync(file) || readFileSync(file, 'utf8') !== HEADER + text) writeFileSync(file, HEADER + text);
}

function hostKernel({ name, path, layout }) {
  const types = [
    ...layout.fields.map((field) => `${field}: number`),
    ...layout.buffers.map((buffer) => `${buffer.name}: Words`),
  ];
  const value = JSON.stringify({ name, shader: { path, ...layout } });
  return `export const ${name}: Kernel<{ ${types.join('; ')} }> = ${value};\n`;
}

/** Returns the kernels. */
export function buildJobs() {
  const paths = shaderPaths();
  const kernels = paths
    .filter((path) => !path.includes('lib/'))
    .map((path) => ({ name: nameOf(path), path, layout: layoutOf(path) }));
  const constants = constantsOf(paths);
  write(
    'src/device/generated/kernels.ts',
    `import type { Kernel, Words } from '../backend.js';\n${kernels.map(hostKernel).join('')}`,
  );
  write(
    'src/device/generated/constants.ts',
    constants.map(({ name, digits }) => `export const ${name} = ${digits};\n`).join(''),
  );
  write(
    'wasm/lib/generated/constants.ts',
    constants.map(({ name, digits, type }) => `export const ${name}: ${type} = ${digits};\n`).join(''),
  );
  return kernels;
}

/** A twin takes its range of items, and then any of its shader's numbers and buffers. */
export function checkTwins(kernels, parameters) {
  for (const { name, path, layout } of kernels) {
    const known = [...layout.fields, ...layout.buffers.map((buffer) => buffer.name)];
    const stray = parameters[name]?.slice(2).find((parameter) => !known.includes(parameter));
    if (stray) throw new Error(`the twin ${name} takes ${stray}, which is not in the job of shaders/${path}.wgsl`);
  }
}
