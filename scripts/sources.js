import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
/** Holds the digest of the sources that dist/ was built from. It is written last. */
export const STAMP = join(ROOT, 'dist/.sources');

const SOURCES = /^(src|shaders|wasm|demo|vite\.config\.ts|tsconfig.*\.json|package\.json)$/;

function filesUnder(path) {
  if (!statSync(join(ROOT, path), { throwIfNoEntry: false })?.isDirectory()) return [path];
  return readdirSync(join(ROOT, path))
    .filter((name) => !['node_modules', 'generated'].includes(name) && !name.startsWith('.'))
    .flatMap((name) => filesUnder(`${path}/${name}`));
}

export function sourceDigest() {
  const hash = createHash('sha256');
  const builders = readdirSync(join(ROOT, 'scripts')).filter((name) => name.startsWith('build'));
  const tops = [
    ...readdirSync(ROOT).filter((name) => SOURCES.test(name)),
    ...builders.map((name) => `scripts/${name}`),
  ];
  for (const file of tops.flatMap(filesUnder).sort()) hash.update(`${file}\0`).update(readFileSync(join(ROOT, file)));
  return hash.digest('hex');
}

export function isBuilt() {
  return existsSync(STAMP) && readFileSync(STAMP, 'utf8') === sourceDigest();
}
