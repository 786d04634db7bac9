import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Starts hoptree. `words` is a list, or a string to split at spaces. */
export function start(words, { input, env, ...options } = {}) {
  const child = spawn(process.execPath, [CLI, ...(Array.isArray(words) ? words : words.split(' '))], {
    env: { ...process.env, ...env },
    ...options,
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.on('error', () => {}).end(input);
  return { child, output, ended: new Promise((resolve) => child.on('close', (code) => resolve({ code, ...output }))) };
}

export const hoptree = (words, options) => start(words, options).ended;

export async function hoptreeJson(words, options) {
  const { code, stdout, stderr } = await hoptree(
    Array.isArray(words) ? [...words, '--json'] : `${words} --json`,
    options,
  );
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

export function parseEdges(csv) {
  const [header, ...rows] = csv.trimEnd().split('\n');
  expect(header).toBe('u,v,weight');
  return rows.map((row) => row.split(',').map(Number)).map(([u, v, weight]) => ({ u, v, weight }));
}

/** A folder that lasts for the file's tests. Returns the function that names paths in it. */
export function useScratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'hoptree-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}
