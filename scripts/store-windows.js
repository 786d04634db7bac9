// Solves the windows that ship with the package, and writes them into the source.
// They keep the revision that solved them.
// Usage: node scripts/store-windows.js FILE. The sweeps go to that result file, so it resumes.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Both sizes have the same cells, so that the size effect compares like with like. */
const GRIDS = [
  '--n 1e4,1e5 --depth 2..12 --root-share 1e-5,1e-4,1e-3,1e-2',
  '--n 1e4,1e5 --depth 13..21 --root-share 1e-4,1e-3,1e-2',
];
const TRIALS = 3;
/** More than any standard error needs, and half the size of all. */
const DIGITS = 7;

const [file] = process.argv.slice(2);
if (!file) throw new Error('name a result file for the windows');
const inClone = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const hoptree = (words, ...rest) =>
  execFileSync(process.execPath, [inClone('bin/hoptree.js'), ...words.split(' '), ...rest], { stdio: 'inherit' });

const sweeps = GRIDS.map((grid) => `sweep ${grid} --trials ${TRIALS} --out`);
for (const sweep of sweeps) hoptree(sweep, file);

const records = readFileSync(file, 'utf8').trimEnd().split('\n').map(JSON.parse);
const [{ revision, seed }] = records;
if (records.some((each) => each.revision !== revision || each.seed !== seed || !each.spec.rootShare))
  throw new Error(`${file} has other trials than these windows; start with a new file`);
const rows = records
  .map(({ spec, trial, weight, lowerBound, rootWeight, controlWeight }) => [
    ...[spec.n, spec.depth, spec.rootShare, trial],
    ...[weight, lowerBound, rootWeight, controlWeight].map((value) => Number(value.toPrecision(DIGITS))),
  ])
  .sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2] || a[3] - b[3]);
const commands = sweeps.map((sweep) => `hoptree ${sweep} windows.jsonl`);
const text = JSON.stringify({ commands, revision, seed, rows }).replace(/\[(?=\d)/g, '\n[');
writeFileSync(inClone('src/estimate/stored-windows.json'), `${text}\n`);
