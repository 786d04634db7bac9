// Writes the declarations, so that they compile with or without the DOM library, and without `skipLibCheck`.
// From TypeScript 6 the DOM library has WebGPU, and @webgpu/types clashes with it.
// Before that, only @webgpu/types has it.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const FOLDER = 'dist/types/entries';
const ENTRIES = { index: '../index.js', node: '../node/index.js' };

/** Global names that our declarations use, and those that @webgpu/types uses. A project may lack any of them. */
const OUR_INTERFACES = ['AbortSignal', 'GPUDevice'];
const WEBGPU_INTERFACES = [
  ...['AddEventListenerOptions', 'DOMException', 'Event', 'EventInit', 'EventListenerOptions', 'EventTarget'],
  ...['HTMLImageElement', 'ImageBitmap', 'ImageData', 'VideoFrame'],
];
const WEBGPU_ALIASES = {
  BufferSource: 'ArrayBufferView | ArrayBuffer',
  EventListenerOrEventListenerObject: '(event: Event) => void',
  PredefinedColorSpace: "'display-p3' | 'srgb'",
};

function write(name, lines) {
  writeFileSync(`${FOLDER}/${name}`, `${lines.join('\n')}\n`);
  return `/// <reference path="./${name}" />`;
}

/** An empty interface merges with the real one, where there is one. */
const declareInterfaces = (name, names) =>
  write(
    name,
    names.map((each) => `interface ${each} {}`),
  );

/** An alias cannot merge, but a module's global name gives way to any other declaration of it. */
const declareAlias = ([name, type]) =>
  write(`${name}.d.cts`, [`type Fallback = ${type};`, 'export = Fallback;', `export as namespace ${name};`]);

export function buildTypes() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', 'tsconfig.types.json'], { stdio: 'inherit' });
  mkdirSync(FOLDER);
  const ours = declareInterfaces('globals.d.ts', OUR_INTERFACES);
  const webGpu = [
    '/// <reference types="@webgpu/types" />',
    declareInterfaces('webgpu-globals.d.ts', WEBGPU_INTERFACES),
    ...Object.entries(WEBGPU_ALIASES).map(declareAlias),
  ];
  for (const [name, target] of Object.entries(ENTRIES)) {
    write(`${name}.d.ts`, [ours, `export * from '${target}';`]);
    write(`${name}-ts5.d.ts`, [ours, ...webGpu, `export * from '${target}';`]);
  }
}
