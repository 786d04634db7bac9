// What a table can be. Each reading fits it or says why not. The first that fits is taken, and the others are named.
import { InputError } from '../../model/errors.js';
import { readEdges } from '../formats/edge-list.js';
import { readMatrix } from '../formats/matrix-table.js';
import { isOrPoints, isOrSteiner, readOrPoints, readOrSteiner } from '../formats/or-library.js';
import { readPoints } from '../formats/point-list.js';
import { type Format, GraphFile } from '../graph-file.js';
import { withOwnMark } from '../numbers.js';
import { lineError, Text } from '../text.js';
import type { Choice } from './columns.js';
import { edgesByName, edgesByPosition, givenColumns } from './edge-columns.js';
import { findLayout, type Layout } from './layout.js';
import { looseMatrix, type MatrixShape, namedMatrix, plainMatrix } from './matrix-shape.js';
import { loosePoints, namedAxes, pointsByName, pointsByValue, wktPoints } from './point-columns.js';
import { Table } from './table.js';

interface Fit {
  format: Format;
  read(): void;
}

interface Reading {
  /** Those that `--format` can ask of it. */
  formats: Format[];
  /** A string says why the table does not fit. */
  fit(table: Table, layout: () => Layout): Fit | string;
  /** If it fits, no other is tried. */
  isConclusive?: boolean;
}

function readList(table: Table, layout: Layout, choice: Choice): void {
  const { file } = table;
  file.format = choice.format;
  for (const doubt of [...layout.doubts, choice.notice]) if (doubt) file.notice(doubt);
  (choice.format === 'edges' ? readEdges : readPoints)(table, layout, choice);
}

const counts = (format: Format, fits: (table: Table) => boolean, read: (table: Table) => void): Reading => ({
  formats: [format],
  fit: (table) =>
    table.file.options.format || fits(table) ? { format, read: () => read(table) } : 'its counts do not fit',
  isConclusive: true,
});

const matrix = (find: (table: Table) => MatrixShape | string): Reading => ({
  formats: ['matrix'],
  fit(table) {
    const shape = find(table);
    return typeof shape === 'string' ? shape : { format: 'matrix', read: () => readMatrix(table, shape) };
  },
});

const list = (formats: Format[], choose: (layout: Layout, said?: Format) => Choice | string): Reading => ({
  formats,
  fit(table, layout) {
    const choice = choose(layout(), table.file.options.format);
    return typeof choice === 'string' ? choice : { ...choice, read: () => readList(table, layout(), choice) };
  },
});

const READINGS: Reading[] = [
  counts('or-steiner', isOrSteiner, readOrSteiner),
  counts('or-points', isOrPoints, readOrPoints),
  { ...matrix(namedMatrix), isConclusive: true },
  matrix(plainMatrix),
  list(['edges'], edgesByName),
  list(['lat-lon'], (layout, said) => pointsByName(layout, 'lat-lon', said)),
  list(['points'], (layout, said) => pointsByName(layout, 'points', said)),
  { ...list(['points', 'lat-lon'], wktPoints), isConclusive: true },
  list(['points'], pointsByValue),
  list(['edges'], edgesByPosition),
  list(['points', 'lat-lon'], loosePoints),
  matrix(looseMatrix),
];

const TITLES: Partial<Record<Format, string>> = {
  edges: 'edges',
  points: 'points',
  'lat-lon': 'latitudes and longitudes',
  matrix: 'a matrix',
};

function readColumns(table: Table, wanted: (string | number)[]): void {
  const { format } = table.file.options;
  const layout = findLayout(table);
  const columns = givenColumns(wanted, layout);
  const found = columns.length === 1 ? wktPoints({ ...layout, columns }, format) : null;
  if (typeof found === 'string') throw new InputError('--columns takes two or three columns, or one of WKT points');
  if (format === 'points' || format === 'lat-lon') return readList(table, layout, { format, columns });
  const axes = found ?? (format ? null : (namedAxes(columns, 'lat-lon') ?? namedAxes(columns, 'points')));
  readList(table, layout, axes?.columns.length === columns.length ? axes : { format: 'edges', columns });
}

/** Whether the first rows can be read as this format, so that a notice may offer it. */
function isReadable({ file, sample, isWhole }: Table, format: Format): boolean {
  const text = isWhole ? file.text : new Text(new TextEncoder().encode(sample.map((row) => row.text).join('\n')));
  const options = { ...file.options, format, skip: isWhole ? file.options.skip : undefined };
  try {
    withOwnMark(options.decimal, (decimal) =>
      readTable(new Table(new GraphFile(text, { ...options, decimal }, Infinity))),
    );
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export function readTable(table: Table): void {
  const { file } = table;
  const { format: said, columns } = file.options;
  if (columns && (!said || /^(edges|points|lat-lon)$/.test(said))) return readColumns(table, columns);
  const fits: Fit[] = [];
  const reasons = new Map<Format, string>();
  let layout: Layout | undefined;
  for (const reading of READINGS.filter(({ formats }) => !said || formats.includes(said))) {
    try {
      const fit = reading.fit(table, () => (layout ??= findLayout(table)));
      if (typeof fit === 'string') reasons.set(said ?? reading.formats[0], fit);
      else if (fits.push(fit) === 1 && (said || reading.isConclusive)) break;
    } catch (error) {
      // A fault that one reading finds is no fault under another that fits.
      if (fits.length === 0 || !(error instanceof InputError)) throw error;
    }
  }
  if (fits.length === 0) {
    const each = (said ? [said] : (['edges', 'points', 'matrix'] as const)).map(
      (format) => `It is not ${TITLES[format]}: ${reasons.get(format)}`,
    );
    throw lineError(layout?.rows[0] ?? table.data[0] ?? { number: 1 }, `the table cannot be read. ${each.join('. ')}`);
  }
  const [taken] = fits;
  const others = new Set(fits.map(({ format }) => format).filter((format) => format !== taken.format));
  const hints = [...others]
    .filter((format) => isReadable(table, format))
    .map((format) => `if they are ${TITLES[format]}, give --format ${format}`);
  if (hints.length > 0) file.notice(`the rows are read as ${TITLES[taken.format]}; ${hints.join('; ')}`);
  file.format = taken.format;
  taken.read();
}
