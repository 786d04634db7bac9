// Installs what a clone lacks, and builds it if its sources have changed, so that any command can be the first.
// It prints only to stderr, because stdout may be carrying results.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mendGlobalFolder, reportStuckNpx } from './npm-repairs.js';
import { isBuilt, ROOT } from './sources.js';

function lacksAny(packages) {
  return Object.keys(packages).some((name) => !existsSync(join(ROOT, 'node_modules', name, 'package.json')));
}

function step(doing, program, words, options) {
  console.error(`hoptree: ${doing}…`);
  if (spawnSync(program, words, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options }).status === 0) return;
  console.error(`hoptree: ${doing} failed in ${ROOT}`);
  process.exit(1);
}

function install() {
  // An npm that runs this script hands down its own flags. Those that say where and whether to install are overruled.
  const here = '--prefix=. --global=false --location=project --dry-run=false --package-lock-only=false --package-lock';
  const what = '--include=dev --ignore-scripts --no-save --no-audit --no-fund --loglevel=error';
  step('installing the dependencies', `npm install ${here} ${what}`, [], { shell: true });
}

// npx hides this script's output, and does not recover from its failure. The command itself prepares a moment later.
if (process.env.npm_command === 'exec' && process.env.npm_lifecycle_event === 'prepare') process.exit();

mendGlobalFolder();
reportStuckNpx();
const { dependencies, devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const built = isBuilt();
if (lacksAny(dependencies) || ((!built || process.argv[2] === '--with-tools') && lacksAny(devDependencies))) install();
if (!built) step('building', process.execPath, [join(ROOT, 'scripts/build.js')]);
