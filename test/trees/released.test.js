// The digests were made by the release that fixed format 1, and may never change.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { outcome, useEngines } from '../support/engines.js';
import { digestOf } from '../support/tree-digest.js';

const engines = useEngines();
const fixture = readFileSync(new URL('../fixtures/format-1-trees.jsonl', import.meta.url), 'utf8');
const released = fixture
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.each(['gpu', 'cpu'])('every seed keeps its trees on the %s', async (backend) => {
  expect(released).toHaveLength(36);
  for (const { problem, digest } of released) {
    const { trials, trees } = await outcome(engines[backend], problem, { treesKept: 1 });
    expect(digestOf({ trials, tree: trees[0] }), JSON.stringify(problem)).toBe(digest);
  }
});

test('and where WebAssembly is forbidden', () => {
  const url = (path) => JSON.stringify(new URL(path, import.meta.url).href);
  const script = `
    delete globalThis.WebAssembly;
    const { run } = await import(${url('../../dist/index.js')});
    const { digestOf } = await import(${url('../support/tree-digest.js')});
    for (const problem of ${JSON.stringify(released.map(({ problem }) => problem))}) {
      const result = await run(problem, { backend: 'cpu', keepTree: true });
      console.log(result.device.adapter, digestOf(result));
    }`;
  const printed = execFileSync(process.execPath, ['--input-type=module'], { input: script, encoding: 'utf8' });
  expect(printed.trim().split('\n')).toEqual(released.map(({ digest }) => `JavaScript ${digest}`));
});
