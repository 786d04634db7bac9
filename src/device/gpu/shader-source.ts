const FILES = import.meta.glob<string>('../../../shaders/**/*.wgsl', { query: '?raw', import: 'default', eager: true });

/** A kernel's WGSL, with every file that a line such as `// import lib/philox, lib/edge` names. */
export function shaderSource(path: string, forSwiftShader: boolean): string {
  const paths = new Set([path]);
  let source = '';
  for (const each of paths) {
    const file = each === 'lib/multiply' && forSwiftShader ? 'lib/multiply-swiftshader' : each;
    const text = FILES[`../../../shaders/${file}.wgsl`] as string | undefined;
    if (text === undefined) throw new Error(`internal error: there is no shader ${file}`);
    source += `${text}\n`;
    for (const name of /^\/\/ import (.*)/m.exec(text)?.[1].split(',') ?? []) paths.add(name.trim());
  }
  return source;
}
