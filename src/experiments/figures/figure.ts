// A chart with its words, as part of a page or as a file of its own.
import type { Frame } from '../../charts/style.js';
import { wrap } from '../fit.js';
import { drawChart, escapeText, type Html, svg, tag } from '../page.js';

export interface Figure {
  /** For its file. */
  name: string;
  subfolder?: string;
  title: string;
  /** Names n, the law and the trials, so that the figure can stand alone. */
  caption: string;
  width: number;
  draw: (frame: Frame) => Element;
}

export const SVG_START = '<?xml version="1.0" encoding="UTF-8"?>\n<!-- hoptree figure -->\n';
export const WIDE = 860;

const NARROWEST_FILE = 520;
const MARGIN = 12;
const FONTS = "Helvetica, Arial, 'Liberation Sans', sans-serif";
const TITLE = { size: 15, letterWidth: 8.4, attributes: ' font-weight="bold"' };
const CAPTION = { size: 12, letterWidth: 6.3, attributes: '' };

export function figureHtml({ title, caption, width, draw }: Figure): Html {
  return tag('figure', svg(width, draw), tag('figcaption', `${title}. ${caption}`));
}

/** Styled by attributes alone, since programs that make PDFs know little CSS. */
export function figureSvg({ title, caption, width: pageWidth, draw }: Figure, titled: boolean): string {
  const width = Math.max(pageWidth, NARROWEST_FILE);
  const chart = drawChart(width, draw);
  chart.querySelector('style')?.remove();
  let y = MARGIN;
  const paragraph = (text: string, { size, letterWidth, attributes }: typeof TITLE): string[] =>
    (titled ? wrap(text, Math.floor(width / letterWidth)) : []).map((line) => {
      y += Math.round(1.35 * size);
      return `<text x="${MARGIN}" y="${y}" font-size="${size}"${attributes}>${escapeText(line)}</text>`;
    });
  const heading = paragraph(title, TITLE);
  const body =
    `<g transform="translate(${MARGIN},${y + MARGIN})" font-size="13" text-anchor="middle">` +
    `${chart.innerHTML.replaceAll('currentColor', '#000')}</g>`;
  y += MARGIN + Number(chart.getAttribute('height'));
  const footing = paragraph(caption, CAPTION);
  const [right, bottom] = [width + 2 * MARGIN, y + MARGIN];
  return [
    `${SVG_START}<svg xmlns="http://www.w3.org/2000/svg" width="${right}" height="${bottom}" ` +
      `viewBox="0 0 ${right} ${bottom}" font-family="${FONTS}">`,
    `<title>${escapeText(title)}</title>`,
    ...(titled ? [] : [`<desc>${escapeText(caption)}</desc>`]),
    `<rect width="${right}" height="${bottom}" fill="#fff"/>`,
    ...heading,
    body,
    ...footing,
    '</svg>\n',
  ].join('\n');
}

/** Each figure under a file name that no other has. */
export function namedFiles(figures: Figure[]): Map<string, Figure> {
  const files = new Map<string, Figure>();
  for (const figure of figures) {
    const stem = figure.name
      .toLowerCase()
      .replaceAll('%', ' percent')
      .replace(/(?<=\d),(?=\d)|['’]/g, '')
      .replace(/[^a-z0-9.]+/g, '-')
      .replace(/^-|-$/g, '');
    const path = figure.subfolder ? `${figure.subfolder}/${stem}` : stem;
    let name = `${path}.svg`;
    for (let copy = 2; files.has(name); copy++) name = `${path}-${copy}.svg`;
    files.set(name, figure);
  }
  return files;
}
