// Runs a program that prints hoptree's JSON, and watches its memory. Linux only.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Table from 'cli-table3';
import { dataRows, noSharedData } from '../test/support/shared-data.js';
import { descendants } from './processes.js';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const SAMPLE_MILLISECONDS = 100;

export const scratch = mkdtempSync(join(tmpdir(), 'hoptree-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** The resident memory of a process and its descendants. Shared pages count once for each. */
function residentBytes(root) {
  return descendants(root).reduce((sum, { bytes }) => sum + bytes, 0);
}

/** The program's JSON, with its best trial's `seconds`, its `wholeSeconds` and its `peakBytes`. */
export async function measure([command, ...words]) {
  const child = spawn(command, words.map(String), { stdio: ['ignore', 'pipe', 'pipe'] });
  const startedAt = performance.now();
  let peakBytes = 0;
  const timer = setInterval(() => (peakBytes = Math.max(peakBytes, residentBytes(child.pid))), SAMPLE_MILLISECONDS);
  const [stdout, stderr, code] = await Promise.all([
    child.stdout.toArray(),
    child.stderr.toArray(),
    new Promise((resolve) => child.on('close', resolve)),
  ]);
  clearInterval(timer);
  if (code !== 0) throw new Error(`${command} ${words.join(' ')} failed: ${Buffer.concat(stderr)}`);
  const result = JSON.parse(Buffer.concat(stdout));
  const wholeSeconds = (performance.now() - startedAt) / 1000;
  return {
    ...result,
    peakBytes,
    wholeSeconds,
    seconds: Math.min(...(result.trials ?? [result]).map((trial) => trial.seconds)),
  };
}

export const hoptree = (words) => [process.execPath, here('../dist/cli.js'), ...words.split(' '), '--json'];
export const solve = (file, flags) => measure([...hoptree(`solve --backend cpu ${flags}`.trim()), file]);
export const python = (...words) => [process.env.PYTHON ?? '/usr/bin/python3', here('rivals/python.py'), ...words];

/** Compiles a rival, and returns the function that makes its command. */
export function native(name) {
  execFileSync('g++', ['-O3', '-march=native', '-ffast-math', '-o', join(scratch, name), here(`rivals/${name}.cpp`)]);
  return (...words) => [join(scratch, name), ...words];
}

export const percent = (share) => `${(100 * share).toFixed(2)}%`;
export const gapOf = ({ weight, objective = weight, lowerBound, optimal }) =>
  optimal ? 'proved' : percent(1 - lowerBound / objective);

export function written(name, lines) {
  writeFileSync(join(scratch, name), `${lines.join('\n')}\n`);
  return join(scratch, name);
}

export function knownRows(name) {
  if (noSharedData) throw new Error('the instances are read from ../shared/data, which is missing');
  return dataRows(name);
}

export function printTable(title, head, rows) {
  const table = new Table({ head, style: { head: [], border: [], compact: true } });
  table.push(...rows);
  console.log(`\n${title}\n${table}`);
}

/** Runs the parts named on the command line, or all of them. */
export async function runParts(parts) {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
  const unknown = names.find((name) => !Object.hasOwn(parts, name));
  if (unknown) throw new Error(`unknown part ${unknown}; the parts are ${Object.keys(parts).join(', ')}`);
  console.log(`WebGPU adapter: ${(await measure(hoptree('run --n 2 --backend gpu'))).device.adapter}`);
  for (const name of names) await parts[name]();
}
