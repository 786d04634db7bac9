// For `npm install --global GIT_URL`, npm clones the repository and runs a second npm there, to fetch the build tools.
// That one inherits --global, so it makes the package's global folder a link to the clone, which is about to be deleted.
// Two things let the install work all the same. This file turns the link back into a folder. And `bundleDependencies`
// in package.json makes npm unpack the package before its dependencies, which would otherwise be landing there meanwhile.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './sources.js';

export function mendGlobalFolder() {
  const { _PACOTE_NO_PREPARE_: preparingClone, npm_config_global_prefix: prefix } = process.env;
  if (!preparingClone || !prefix) return;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/hoptree');
  if (!lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync(ROOT)) return;
  unlinkSync(folder);
  mkdirSync(folder);
}
