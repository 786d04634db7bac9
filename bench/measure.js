// Runs a program that prints hoptree's JSON, and watches its memory. Linux only.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { dataRows, noSharedData } from '../test/support/shared-data.js';
import { descendants } from './processes.js';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const SAMPLE_MILLISECONDS = 100;

/** With --quick a script only shows that it works: each table gets one row, from a small problem. */
export const QUICK = process.argv.includes('--quick');
export const operands = process.argv.slice(2).filter((word) => word !== '--quick');
export const atMost = (quickValue, value) => (QUICK ? Math.min(quickValue, value) : value);
export const some = (items) => [...items].slice(0, atMost(1, Infinity));

export const scratch = mkdtempSync(join(tmpdir(), 'hoptree-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** Where a script writes a file of the repository. A quick run must leave those alone. */
export const output = (path) => (QUICK ? join(scratch, basename(path)) : here(path));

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

export const ONE_THREAD = '--backend cpu --threads 1';
export const hoptree = (words) => [process.execPath, here('../dist/cli.js'), ...words.split(' '), '--json'];
export const solve = (file, flags) =>
  measure([...hoptree(`solve ${ONE_THREAD} ${QUICK ? '--effort 1 ' : ''}${flags}`.trim()), file]);
export const python = (...words) => [process.env.PYTHON ?? '/usr/bin/python3', here('rivals/python.py'), ...words];

/** Compiles a rival, and returns the function that makes its command. */
export function native(name) {
  execFileSync('g++', ['-O3', '-march=native', '-ffast-math', '-o', join(scratch, name), here(`rivals/${name}.cpp`)]);
  return (...words) => [join(scratch, name), ...words];
}

/** As the manual writes numbers. */
export const fixed = (value, digits) =>
  value
    .toFixed(digits)
    .replace(/^-(?=[0.]+$)/, '')
    .replace('-', '−');
export const rounded = (value, digits = 2) => Number(value.toPrecision(digits)).toLocaleString('en-US');
export const count = (n) => (n >= 1e4 && Number.isInteger(Math.log10(n)) ? `10^${Math.log10(n)}` : rounded(n, 15));
export const withError = (value, error, digits) => `${fixed(value, digits)} ± ${fixed(error, digits)}`;
export const percent = (share, digits = 2) => `${fixed(100 * share, digits)}%`;
export const flagsOf = (problem) =>
  Object.entries(problem)
    .map(([name, value]) => `--${name} ${value}`)
    .join(' ');
export const gapOf = ({ weight, objective = weight, lowerBound, optimal }) =>
  optimal ? '0' : percent(1 - lowerBound / objective, 1);

export function written(name, lines) {
  writeFileSync(join(scratch, name), `${lines.join('\n')}\n`);
  return join(scratch, name);
}

export function knownRows(name) {
  if (noSharedData) throw new Error('the instances are read from ../shared/data, which is missing');
  return dataRows(name);
}

/** In Markdown, so that its rows can go into the manual as they are. */
export function printTable(title, head, rows) {
  const line = (cells) => `|${cells.map((cell) => (cell === '' ? ' ' : ` ${cell} `)).join('|')}|`;
  console.log(['', title, '', line(head), `|${'---|'.repeat(head.length)}`, ...rows.map(line)].join('\n'));
}

export async function inTurn(items, work) {
  const results = [];
  for (const item of some(items)) results.push(await work(item));
  return results;
}

/** Runs the parts named on the command line, or all of them. */
export async function runParts(parts, asked = operands) {
  const unknown = asked.find((name) => !Object.hasOwn(parts, name));
  if (unknown) throw new Error(`unknown part ${unknown}; the parts are ${Object.keys(parts).join(', ')}`);
  for (const name of asked.length > 0 ? asked : Object.keys(parts)) await parts[name]();
}
