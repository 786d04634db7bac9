const FILES = import.meta.glob<string>('../../../shaders/**/*.wgsl', { query: '?raw', import: 'default', eager: true });

function fileAt(path: string): string | undefined {
  return FILES[`../../../shaders/${path}.wgsl`];
}

/**
 * A kernel's WGSL, with every file that a line such as `// import lib/philox, lib/bits` names.
 * SwiftShader gets `x-swiftshader.wgsl` in place of `x.wgsl`, where there is one.
 */
export function shaderSource(path: string, forSwiftShader: boolean): string {
  const paths = new Set([path]);
  let source = '';
  for (const each of paths) {
    const text = (forSwiftShader ? fileAt(`${each}-swiftshader`) : undefined) ?? fileAt(each);
    if (text === undefined) throw new Error(`internal error: there is no shader ${each}`);
    source += `${text}\n`;
    for (const name of /^\/\/ import (.*)/m.exec(text)?.[1].split(',') ?? []) paths.add(name.trim());
  }
  return source;
}
