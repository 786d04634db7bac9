// PHYLIP's distance matrices: the number of rows, and then each row's name and cells, which may run over several lines.
import { InputError } from '../../model/errors.js';
import { words } from '../fields.js';
import type { GraphFile } from '../graph-file.js';
import { addMatrix, checkMatrixSize } from '../matrix.js';
import { ABSENT, isNumber, roughValue } from '../numbers.js';
import { type Line, lineError, quoted } from '../text.js';
import { detached } from '../vertex-names.js';

/** A row's first column, and the one after its last: a square, or a triangle with or without its diagonal. */
type Span = (row: number, n: number) => [number, number];
const SPANS: Span[] = [(_, n) => [0, n], (row) => [0, row], (row) => [0, row + 1], (row, n) => [row + 1, n]];
const MOST_TITLES = 4;
const SIZE = /^\s*(\d{1,9})[\s,;]*$/;

interface NamedRow extends Line {
  name: string;
  cells: string[];
}

const isCell = (text: string): boolean => isNumber(text) || ABSENT.test(text);

function* rowsOf(lines: Iterable<Line>, n: number, span: Span): Generator<NamedRow> {
  let row: NamedRow | null = null;
  let count = 0;
  for (const line of lines) {
    const values = words(line.text);
    if (values.length === 0) continue;
    const [first, end] = span(count - 1, n);
    if (row && row.cells.length < end - first && isNumber(values[0]) && !isNumber(row.name)) {
      row.cells = row.cells.concat(values);
      continue;
    }
    if (row) yield row;
    // A name may hold spaces.
    const cut = values.findIndex((value, at) => at > 0 && isCell(value));
    const cells = cut < 0 ? [] : values.splice(cut);
    row = { ...line, name: values.join(' '), cells };
    count++;
  }
  if (row) yield row;
}

/** The titles and the line of the size, which is 0 if there is none, and the lines after them. */
function opened(file: GraphFile): { head: Line[]; n: number; lines: Iterable<Line> } {
  const lines = file.lines();
  const head: Line[] = [];
  for (let next; head.length < MOST_TITLES && !(next = lines.next()).done;) {
    head.push(next.value);
    const size = SIZE.exec(next.value.text)?.[1];
    if (size) return { head, n: Number(size), lines };
  }
  return { head, n: 0, lines };
}

/** The layout that the first three rows bear out. */
function spanOf(file: GraphFile): Span | undefined {
  return SPANS.find((span) => {
    const { head, n, lines } = opened(file);
    if (n < 3 || head.slice(0, -1).some(({ text }) => words(text).every(isNumber))) return false;
    let seen = 0;
    for (const { name, cells } of rowsOf(lines, n, span)) {
      const [first, end] = span(seen, n);
      const isHollow = seen < first || seen >= end || roughValue(cells[seen - first]) === 0;
      // Numbered rows of any other layout, and short named ones, are as likely edges or points.
      const isTelling = span === SPANS[0] || !isNumber(name);
      if (cells.length !== end - first || !isHollow || !isTelling || !cells.every(isCell)) return false;
      if (++seen === 3) return true;
    }
    return false;
  });
}

export const isPhylip = (file: GraphFile): boolean => spanOf(file) !== undefined;

export function readPhylip(file: GraphFile): void {
  const span = spanOf(file) ?? SPANS[0];
  const { head, n, lines } = opened(file);
  checkMatrixSize(n);
  for (const line of head) file.skip(line);
  const names: string[] = [];
  const matrix = new Float64Array(n * n).fill(NaN);
  for (const row of rowsOf(lines, n, span)) {
    const [first, end] = span(names.length, n);
    if (names.length === n) throw lineError(row, `more rows follow than the ${n} declared`);
    if (row.cells.length !== end - first)
      throw lineError(row, `expected ${end - first} cells after ${quoted(row.name)}, got ${row.cells.length}`);
    const weights = row.cells.map((cell) => (ABSENT.test(cell) ? NaN : file.numbers.weight(cell, row)));
    matrix.set(weights, names.length * n + first);
    names.push(detached(row.name));
  }
  if (names.length < n)
    throw new InputError(`the matrix has ${names.length} rows, but declares ${n}: it seems cut short`);
  file.separator = 'space';
  addMatrix(file, names, (u, v) => matrix[u * n + v], 'weight');
}
