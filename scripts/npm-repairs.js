// Two states that npm gets into by itself, and from which the `hoptree` command would never run.
import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './sources.js';

function linksHere(path) {
  return existsSync(path) && lstatSync(path).isSymbolicLink() && realpathSync(path) === realpathSync(ROOT);
}

/**
 * For `npm install --global GIT_URL`, npm clones the repository and runs a second npm there, to fetch the build tools.
 * That one inherits --global, so it makes the package's global folder a link to the clone, which is about to be
 * deleted. This turns the link back into a folder. It relies on `bundleDependencies` in package.json, which makes npm
 * unpack the package before its dependencies; they would otherwise be landing in that folder meanwhile.
 */
export function mendGlobalFolder() {
  const { _PACOTE_NO_PREPARE_: preparingClone, npm_config_global_prefix: prefix } = process.env;
  if (!preparingClone || !prefix) return;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/hoptree');
  if (!linksHere(folder)) return;
  unlinkSync(folder);
  mkdirSync(folder);
}

/**
 * In a clone of version 0.1, npx could fail to link the command. It keeps the half-made entry, and never tries again.
 * The cache is the user's, so this only names the entry.
 */
export function reportStuckNpx() {
  const cache = process.env.npm_config_cache && join(process.env.npm_config_cache, '_npx');
  if (!cache || !existsSync(cache)) return;
  for (const entry of readdirSync(cache).map((name) => join(cache, name))) {
    if (linksHere(join(entry, 'node_modules/hoptree')) && !existsSync(join(entry, 'node_modules/.bin/hoptree')))
      console.error(`hoptree: npx remembers a failed try in this clone, and will fail until you delete ${entry}`);
  }
}
