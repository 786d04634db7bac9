// Reads a table whose shape as a matrix is known.
import { InputError } from '../../model/errors.js';
import { counted } from '../describe.js';
import type { GraphFile } from '../graph-file.js';
import { addMatrix, checkMatrixSize, namesFromOne } from '../matrix.js';
import { DIGITS, isNumber } from '../numbers.js';
import { asNumeral, isAside, isBlank, likeness, type MatrixShape, slope } from '../table/matrix-shape.js';
import { HASHTAG, type Row, type Table } from '../table/table.js';
import { lineError, quoted } from '../text.js';
import { detached } from '../vertex-names.js';

interface MatrixRow {
  number: number;
  name: string;
  /** NaN where a cell is blank. Blanks at the end are left out. */
  cells: Float64Array;
  /** How many cells the line has a place for. Only a separator can show that a cell is blank. */
  room: number;
}

function readRows(table: Table, shape: MatrixShape): MatrixRow[] {
  const { file, separator } = table;
  const { header, first, left, end, hasRowNames } = shape;
  const rows: MatrixRow[] = [];
  for (const row of table.rows()) {
    const { number, fields, text } = row;
    if (number === header?.number) continue;
    if (row.isComment || number < first.number || isAside(row, shape)) {
      file.skip(row);
      continue;
    }
    const texts = fields.slice(left, end);
    checkMatrixSize(Math.max(texts.length, rows.length + 1));
    if (hasRowNames && !fields[left - 1]) throw lineError(row, 'the row has no name');
    const cells = Float64Array.from(texts, (cell) => (isBlank(cell) ? NaN : file.numbers.weight(asNumeral(cell), row)));
    const room = separator !== ' ' && /[\t,;|"] *$/.test(text) ? text.split(separator).length - left : cells.length;
    rows.push({ number, name: detached(fields[left - 1] ?? ''), cells, room });
  }
  return rows;
}

/** The rows of the whole square. A triangle without its diagonal lacks its empty row, unless that has a name. */
function squared(rows: MatrixRow[], { names, hasRowNames }: MatrixShape, step: number): Float64Array[] {
  const square = rows.map(({ cells }) => cells);
  const widest = Math.max(...square.map(({ length }) => length));
  if (!hasRowNames && step > 0) {
    const lacksDiagonal = names
      ? names.length > rows.length
      : square.some((cells) => Math.abs(cells[cells.length - 1]) > 0);
    if (lacksDiagonal && square[0].length === 1) square.unshift(new Float64Array());
  } else if (!hasRowNames) {
    const isUpper = square.every((cells, u) => cells.subarray(0, u + 1).every(Number.isNaN));
    if (step < 0 ? square.some((cells) => Math.abs(cells[0]) > 0) : isUpper && widest > rows.length)
      square.push(new Float64Array());
  }
  const n = square.length;
  const width = Math.max(
    widest,
    names?.length ?? 0,
    ...(names || step !== 0 ? [] : rows.map(({ room }) => Math.min(n, room))),
  );
  const isCut = step < 0 && rows[rows.length - 1].cells.length > 1;
  if (width > n || isCut || (width < n && (names || step === 0)))
    throw new InputError(
      `a matrix must be square, and this one has ${counted(n, 'row')} and ${counted(width, 'column')}`,
    );
  const short = step === 0 && rows.find(({ room }) => room < n);
  if (short) throw lineError(short, `expected ${n} cells, got ${short.cells.length}`);
  return square;
}

/** Each vertex's column, for the columns may be in another order than the rows. */
function columnOrder(vertices: string[], names: string[] | null, file: GraphFile): number[] {
  const inOrder = vertices.map((_, v) => v);
  if (!names) return inOrder;
  for (const key of [(name: string): string => name, likeness]) {
    const columns = new Map(names.map((name, column) => [key(name), column]));
    const order = vertices.map((name) => columns.get(key(name)) ?? -1);
    if (!order.includes(-1) && new Set(order).size === order.length) return order;
  }
  const odd = vertices.findIndex((name, v) => name !== names[v]);
  const isShuffled = vertices.some((name, v) => name !== names[v] && names.includes(name) && !isNumber(name));
  if (isShuffled)
    throw new InputError(`the rows and columns of the matrix have different names, such as ${quoted(vertices[odd])}`);
  file.notice(
    `rows and columns have different names, such as ${quoted(vertices[odd])} and ${quoted(names[odd])}; ` +
      'they are paired in order',
  );
  return inOrder;
}

export function readMatrix(table: Table, shape: MatrixShape): void {
  const { file } = table;
  const { header, names, first, hasRowNames } = shape;
  const rows = readRows(table, shape);
  const step = rows.length > 1 ? slope(rows.map(({ cells }) => cells.length)) : 0;
  const square = squared(rows, shape, step);
  if (!header && !hasRowNames && Number.isNaN(square[0][0]) && square[1]?.[1] === 0)
    file.notice(`line ${first.number} starts with an empty cell, but is read as weights, not as names`);
  if (header && !hasRowNames && table.separator === ' ' && !/"|\d/.test(header.text) && file.options.skip === undefined)
    file.notice(`line ${header.number} is read as names; if it is a title, give --skip ${header.number}`);

  // A comment whose quote is left open has no fields.
  const mayBeNames = ({ number, fields, text, isComment }: Row): boolean =>
    number < first.number &&
    (isComment ? HASHTAG.test(text) && [0, square.length].includes(fields.length) : fields.length === square.length);
  const above = !header && !hasRowNames && table.sample.findLast(mayBeNames);
  if (above)
    file.notice(`line ${above.number} is skipped as a title; if it names the vertices, put each name in quotes`);
  const size = table.data.findLast(({ number }) => number < (header ?? first).number)?.fields ?? [];
  if (size.length === 1 && DIGITS.test(size[0]) && Number(size[0]) !== square.length)
    file.notice(
      `the matrix has ${counted(square.length, 'row')}, and the line above it says ${size[0]}; it may be cut short`,
    );

  const vertices = hasRowNames ? rows.map(({ name }) => name) : (names ?? namesFromOne(square.length));
  const columnOf = columnOrder(vertices, hasRowNames ? names : null, file);
  // The rows of an upper triangle end together.
  const indent = (u: number): number => (step < 0 ? square.length - square[u].length : 0);
  addMatrix(file, vertices, (u, v) => square[u][columnOf[v] - indent(u)] ?? NaN, 'no-edge');
}
