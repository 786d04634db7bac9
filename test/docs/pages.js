// The README and the manual, as syntax trees.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parsers } from 'prettier/plugins/markdown';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A node and all below it in reading order, each with its `ancestors`. */
function flatten(node, ancestors = []) {
  return [{ ...node, ancestors }, ...(node.children ?? []).flatMap((child) => flatten(child, [...ancestors, node]))];
}

export const textOf = (node) => node.value ?? (node.children ?? []).map(textOf).join('');

/** As GitHub makes it. */
export const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

export async function parsePage(path, text = readFileSync(join(ROOT, path), 'utf8')) {
  const nodes = flatten(await parsers.markdown.parse(text));
  const headings = nodes.filter(({ type }) => type === 'heading').map(textOf);
  return { path, text, nodes, headings };
}

const names = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
export const PAGES = await Promise.all(
  ['README.md', ...names.map((name) => `docs/${name}`)].map((path) => parsePage(path)),
);
export const pageAt = (path) => PAGES.find((page) => page.path === path);
