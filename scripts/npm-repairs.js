// Two states that npm gets into by itself, and from which the `hoptree` command would never run.
import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './sources.js';

function linksHere(path) {
  return existsSync(path) && lstatSync(path).isSymbolicLink() && realpathSync(path) === realpathSync(ROOT);
}

/**
 * For `npm install --global GIT_URL`, npm clones the repository and runs a second npm there, to fetch the build tools.
 * That one inherits --global, so it makes the package's global folder a link to the clone, which is about to be deleted.
 * This turns the link back into a folder. It relies on `bundleDependencies` in package.json, which makes npm unpack the
 * package before its dependencies; they would otherwise be landing in that folder meanwhile.
 */
export function mendGlobalFolder() {
  const { _PACOTE_NO_PREPARE_: preparingClone, npm_config_global_prefix: prefix } = process.env;
  if (!preparingClone || !prefix) return;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/hoptree');
  if (!linksHere(folder)) return;
  unlinkSync(folder);
  mkdirSync(folder);
}

/** If npx once failed to link this clone's command, it keeps the half-made entry in its cache, and never tries again. */
export function mendNpxCache() {
  const cache = process.env.npm_config_cache && join(process.env.npm_config_cache, '_npx');
  if (!cache || !existsSync(cache)) return;
  for (const entry of readdirSync(cache)) {
    const modules = join(cache, entry, 'node_modules');
    if (linksHere(join(modules, 'hoptree')) && !existsSync(join(modules, '.bin/hoptree')))
      rmSync(join(cache, entry), { recursive: true, force: true });
  }
}
