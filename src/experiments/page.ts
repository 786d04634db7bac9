// Self-contained HTML: inline style, inline SVG, no script. Text goes in only through `tag`, which escapes it.
import { parseHTML } from 'linkedom';
import type { Frame } from '../charts/style.js';
import type { Block } from './fit.js';

/** Markup, as opposed to text. */
export interface Html {
  markup: string;
}

type Content = string | Html | false | Content[];

export const PAGE_START =
  '<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="hoptree">';

const STYLE = `
body { max-width: 960px; margin: 0 auto; padding: 16px 20px 48px; font: 16px/1.45 system-ui, sans-serif; }
h1, h2, h3 { font-family: Charter, Cambria, Georgia, serif; font-weight: 600; }
h2 { margin-top: 2em; }
h4 { margin: 1.2em 0 0; font-size: 0.9rem; }
svg { max-width: 100%; height: auto; }
figure { margin: 0 0 24px; }
figcaption, small { opacity: 0.75; font-size: 0.85rem; }
section { overflow-x: auto; }
table { border-collapse: collapse; margin: 12px 0; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 10px; border-bottom: 1px solid #8884; text-align: right; }
th:first-child, td:first-child { text-align: left; }`;

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escapeText(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ESCAPES[character]);
}

function render(content: Content): string {
  if (Array.isArray(content)) return content.map(render).join('');
  return typeof content === 'string' ? escapeText(content) : content ? content.markup : '';
}

export function tag(name: string, ...content: Content[]): Html {
  return { markup: `<${name}>${render(content)}</${name}>` };
}

export function htmlTable([header, ...rows]: string[][]): Html {
  return tag(
    'section',
    tag(
      'table',
      tag(
        'tr',
        header.map((cell) => tag('th', cell)),
      ),
      rows.map((row) =>
        tag(
          'tr',
          row.map((cell) => tag('td', cell)),
        ),
      ),
    ),
  );
}

export function htmlBlocks(blocks: Block[]): Html[] {
  return blocks.flatMap(({ heading, rows }) => [tag('h4', heading), htmlTable(rows)]);
}

export function drawChart(width: number, chart: (frame: Frame) => Element): Element {
  return chart({ width, document: parseHTML('<html></html>').document });
}

export function svg(width: number, chart: (frame: Frame) => Element): Html {
  return { markup: drawChart(width, chart).outerHTML };
}

export function page(title: string, ...content: Content[]): string {
  const head =
    '<meta name="viewport" content="width=device-width, initial-scale=1">' +
    `<meta name="color-scheme" content="light dark"><link rel="icon" href="data:,"><style>${STYLE}</style>`;
  return (
    `${PAGE_START}${head}${render(tag('title', title))}</head>\n` +
    `${render(tag('body', tag('h1', title), content))}</html>\n`
  );
}
