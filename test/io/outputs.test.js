import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, test } from 'vitest';
import { writeWhole } from '../../src/cli/output.js';
import { claimTreeOutput } from '../../src/cli/tree-output.js';
import { CLI, hoptree, useScratchFolder } from '../support/cli.js';

const scratch = useScratchFolder();
const GRAPH = 'u,v,weight\n0,1,1\n0,2,5\n1,2,2\n';
const TREE = 'u,v,weight\n0,1,1\n1,2,2\n';

function fileWith(name, content) {
  writeFileSync(scratch(name), content);
  return scratch(name);
}

describe('a tree does not replace', () => {
  test("a sweep's results, and the refusal comes before the work", async () => {
    const path = fileWith('results.jsonl', '{"format":1}\n');
    const { code, stderr } = await hoptree(`run --n 3e4 --trials 1e6 --backend cpu --tree-out ${path}`);
    expect([code, readFileSync(path, 'utf8')]).toEqual([2, '{"format":1}\n']);
    expect(stderr).toMatch(/is not a tree/);
  });

  test('a graph with the same header, though it does replace a tree or an empty file', () => {
    expect(() => claimTreeOutput(fileWith('graph.csv', GRAPH))).toThrow(/is not a tree/);
    for (const content of [TREE, '']) expect(() => claimTreeOutput(fileWith('tree.csv', content))).not.toThrow();
  });

  test('its input, under another name or as standard input', () => {
    const path = fileWith('input.csv', TREE);
    symlinkSync(path, scratch('link.csv'));
    expect(() => claimTreeOutput(scratch('link.csv'), false, [path])).toThrow(/also an input/);
    const stdio = [openSync(path, 'r'), 'pipe', 'pipe'];
    const { status, stderr } = spawnSync(process.execPath, [CLI, 'solve', '--tree-out', path], { stdio });
    expect([status, String(stderr)]).toEqual([2, expect.stringMatching(/also an input/)]);
  });
});

test('- is standard output, and then the summary goes to standard error', async () => {
  const { stdout, stderr } = await hoptree('solve --tree-out -', { input: GRAPH, cwd: scratch() });
  expect(stdout).toBe(TREE);
  expect(stderr).toMatch(/columns u, v, weight; 3 vertices, 3 edges; 0 lines skipped[^]*proved optimal/);
  expect(existsSync(scratch('-'))).toBe(false);
  expect(() => claimTreeOutput('-', true)).toThrow(/cannot share/);
});

test('a failed write leaves the old file whole, and a good one keeps its permissions', async () => {
  const path = fileWith('kept.csv', TREE);
  chmodSync(path, 0o600);
  function* failing() {
    yield 'u,v,weight\n';
    throw new Error('disk full');
  }
  await expect(writeWhole(path, failing())).rejects.toThrow(/disk full/);
  expect(readFileSync(path, 'utf8')).toBe(TREE);
  expect(readdirSync(scratch()).filter((name) => name.startsWith('kept'))).toEqual(['kept.csv']);
  await writeWhole(path, ['new']);
  expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['new', 0o600]);
});

test('the demo replaces its own output, and keeps what else is there', async () => {
  expect((await hoptree(`demo --out ${scratch('site')}`)).code).toBe(0);
  const [stale, own] = [fileWith('site/assets/index-0ldOld00.js', ''), fileWith('site/CNAME', 'mine')];
  expect((await hoptree(`demo --out ${scratch('site')}`)).code).toBe(0);
  expect([stale, own, scratch('site/index.html')].map(existsSync)).toEqual([false, true, true]);
  fileWith('site/index.html', '<title>Mine</title>');
  expect((await hoptree(`demo --out ${scratch('site')}`)).code).toBe(2);
});
