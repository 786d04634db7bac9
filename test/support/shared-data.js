import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const dataPath = (name) => fileURLToPath(new URL(`../../../shared/data/${name}`, import.meta.url));

/** Tests that need ../shared/data say so in their names, and are skipped without it. */
export const noSharedData = !existsSync(dataPath('README.md'));

export function dataRows(name) {
  if (noSharedData) return [];
  return readFileSync(dataPath(name), 'utf8')
    .split('\n')
    .filter((line) => /^[^#\s]/.test(line))
    .map((line) => line.trim().split(/\s+/));
}
