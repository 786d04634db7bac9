import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

export const PACKAGE_VERSION = (require('hoptree/package.json') as { version: string }).version;

/** A file that the build wrote, wherever the package is installed. */
export function builtFile(name: string): string {
  return join(dirname(require.resolve('hoptree/package.json')), 'dist', name);
}
