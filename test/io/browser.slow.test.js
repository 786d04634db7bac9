import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { BrowserEngine } from '../../src/node/browser-engine.js';

const FILES = [
  gzipSync('"from";"to";"km"\n"a; b";c;1,5\nc;d;2\n'),
  Buffer.from('<graphml><graph><edge source="a" target="b"/></graph></graphml>', 'utf16le'),
  Buffer.from('x,y\n0,0\n3,4\n'),
];

test('the built library, once bundled, reads files in a browser', async () => {
  const entry = fileURLToPath(new URL('../../dist/index.js', import.meta.url));
  const lib = { entry, formats: ['iife'], name: 'library' };
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'warn',
    build: { lib, write: false, minify: false },
  });
  const engine = await BrowserEngine.open();
  try {
    await engine.page.addScriptTag({ content: output[0].code });
    const weigh = async (bytes) => {
      const { graph, input } = await window.library.readGraph(new File([new Uint8Array(bytes)], 'graph'));
      return [input.format, (await window.library.solve(graph)).weight];
    };
    const results = await Promise.all(FILES.map((file) => engine.page.evaluate(weigh, [...file])));
    expect(results).toEqual([
      ['edges', 3.5],
      ['graphml', 1],
      ['points', 5],
    ]);
  } finally {
    await engine.close();
  }
});
