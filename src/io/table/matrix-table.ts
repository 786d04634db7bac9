// Distance and adjacency matrices: square or triangular, with or without names along either side.
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { coordinateColumns, endPairs, weightRank } from '../column-names.js';
import { counted } from '../describe.js';
import { addMatrix, checkMatrixSize } from '../matrix.js';
import { ABSENT, isFraction, isNumber, roughValue } from '../numbers.js';
import { lineError, quoted } from '../text.js';
import { plainName } from '../vertex-names.js';
import { firstFilled, isFooter, TOTAL } from './body.js';
import { isCounter, isUnique, MOST_TITLE_ROWS } from './header.js';
import type { Row, Table } from './table.js';

export interface MatrixShape {
  header: Row | null;
  /** The header's names for the columns of cells. */
  names: string[] | null;
  first: Row;
  /** The column of the first cell. The rows' names, if they have any, are just before it. */
  left: number;
  /** The column after the last cell, if others follow. */
  end: number;
  hasRowNames: boolean;
}

interface Traits {
  rows: number;
  width: number;
  /** Cells that are neither numbers nor blank. */
  misfits: number;
  namesAgree: boolean;
  isSquare: boolean;
  /** The diagonal is zero or blank. */
  isHollow: boolean;
  isSymmetric: boolean;
  /** One side of the diagonal is blank. */
  isHalf: boolean;
  slope: number;
  /** The rows have the shape of edges too. */
  fitsList: boolean;
}

const isBlank = (text: string = ''): boolean => ABSENT.test(text) || /^x$/i.test(text);
const isCell = (text: string): boolean => isNumber(text) || isBlank(text);
const isVoid = (text?: string): boolean => isBlank(text) || [0, Infinity].includes(roughValue(text));
/** R puts an X before a column name that is a number, and a dot for a space. */
const likeness = (name: string): string =>
  plainName(name, 'point')
    .toLowerCase()
    .replace(/^[xv](?=\d)/, '')
    .replaceAll('.', ' ');

function isAside(row: Row, { names }: Pick<MatrixShape, 'names'>): boolean {
  const start = firstFilled(row);
  const isUnits =
    row.fields[0] === '' && !row.fields.some((field) => isNumber(field) || (field && names?.includes(field)));
  return (TOTAL.test(start) || isFooter(row) || (isUnits && row.fields.some((field) => field === '-' || !isBlank(field)))) && !names?.includes(start);
}

function isListHeader({ fields }: Row): boolean {
  if (fields.length > 20 || fields.some(isNumber) || fields.length < 2) return false;
  const hasAxes = coordinateColumns(fields, 'points') ?? coordinateColumns(fields, 'lat-lon');
  return (
    hasAxes !== null ||
    (endPairs(fields)[0]?.sure && (fields[0] === '' || endPairs(fields)[0].columns.includes(0))) ||
    (endPairs(fields).length > 0 && fields.slice(1).some((name) => weightRank(name) >= 0))
  );
}

/** By how much each row is longer than the last, if that is always 1 or always −1. Otherwise 0. */
function slope(lengths: number[]): number {
  const step = lengths[1] - lengths[0];
  return Math.abs(step) === 1 && lengths.every((length, row) => length === lengths[0] + step * row) ? step : 0;
}

function shapeOf(rows: Row[], hasHeader: boolean, hasRowNames: boolean): MatrixShape | null {
  const body = rows.slice(Number(hasHeader));
  if (hasHeader && body.length > 1 && isAside(body[0], { names: rows[0].fields })) body.shift();
  if (body.length === 0) return null;
  const header = hasHeader ? rows[0] : null;
  const margin = Math.min(...rows.map(({ fields }) => fields.findIndex(Boolean)));
  // A blank diagonal over an upper triangle is no margin.
  const isDiagonal = !hasHeader && !hasRowNames && margin > 0 && body[1]?.fields[margin] === '';
  const left = margin + Number(hasRowNames) - Number(isDiagonal);
  let names = header?.fields.slice(margin) ?? null;
  // The corner is blank, or has a label, or is left out, as R does.
  const isCorner = (name: string): boolean =>
    body.every(({ fields }) => likeness(fields[margin] ?? '') !== likeness(name));
  const width = Math.max(...body.map(({ fields }) => fields.length));
  if (names && hasRowNames && margin + names.length >= width && names[0] !== '') {
    // A row of cells is no header, though a symmetric matrix's first row is its first column too.
    if (
      isCell(names[0]) ||
      (!isCorner(names[0]) && margin + names.length === width && rows.every((row) => row.fields.length === width))
    )
      return null;
  }
  if (names && hasRowNames && (names[0] === '' || (isCorner(names[0]) && margin + names.length >= width)))
    names = names.slice(1);
  // Columns of totals or remarks may follow the last vertex.
  const isExtra = (name: string, column: number): boolean =>
    TOTAL.test(name) ||
    (hasRowNames &&
      column - left >= body.length &&
      body.some(({ fields }) => !isCell(fields[column] ?? '')) &&
      !body.some(({ fields }) => isNumber(fields[column])));
  const named = names?.length;
  while (names && names.length > 2 && isExtra(names[names.length - 1], left + names.length - 1)) names.pop();
  const end = names && names.length !== named ? left + names.length : Infinity;
  return { header, names, first: body[0], left, end, hasRowNames };
}

/** What the sample's cells look like under a shape. Null if it cannot be that shape at all. */
function traitsOf(table: Table, shape: MatrixShape): Traits | null {
  const { names, left, hasRowNames, first } = shape;
  const body = table.data.filter((row) => row.number >= first.number && !isAside(row, shape));
  const lengths = body.map(({ fields }) => Math.min(shape.end, fields.length) - left);
  const cells = body.map(({ fields }, at) => fields.slice(left, left + Math.min(lengths[at], body.length + 1)));
  const width = names?.length ?? Math.max(...lengths);
  const rowNames = body.map(({ fields }) => likeness(fields[left - 1] ?? ''));
  if (body[0] !== first || body.length < 2 || body.length > width + 1) return null;
  if (width < 2 || Math.max(...lengths) > width || (hasRowNames && !isUnique(rowNames))) return null;
  if (names && (!isUnique(names) || names.includes(''))) return null;
  const columnNames = new Set(names?.map(likeness));
  const agreeing = hasRowNames ? rowNames.filter((name) => columnNames.has(name)).length : 0;
  const namesAgree = agreeing >= Math.max(2, body.length - Number(body.length > 3));
  const areOddNumbers =
    !namesAgree &&
    hasRowNames &&
    slope(lengths) !== 0 &&
    rowNames.some((_, at) => isNumber(body[at].fields[left - 1])) &&
    !isCounter(rowNames);
  if (areOddNumbers || (names?.every(isNumber) && names.some(isFraction))) return null;
  // Numbers are names only if the rows have them too, or if they count the columns.
  if (names?.some(isNumber) && !namesAgree && !isCounter(names)) return null;
  const everyPair = (holds: (upper?: string, lower?: string) => boolean): boolean =>
    cells.every((row, u) => cells.every((other, v) => v <= u || holds(row[v], other[u])));
  return {
    rows: body.length,
    width,
    misfits:
      cells[0].every(isCell) || cells[0].some(isNumber)
        ? cells.flat().filter((text) => !isCell(text)).length
        : Infinity,
    namesAgree,
    isSquare: table.isWhole ? body.length === width : body.length <= width,
    isHollow: cells.every((row, at) => isVoid(row[at]) || !isCell(row[at])),
    isSymmetric: everyPair((upper, lower) => Object.is(roughValue(upper), roughValue(lower))),
    isHalf: everyPair((upper) => isBlank(upper)) || everyPair((_, lower) => isBlank(lower)),
    slope: body.length > 2 && (Math.min(...lengths) <= 1 || !table.isWhole) ? slope(lengths) : 0,
    fitsList:
      table.data.every(({ number, fields }) => number < first.number || fields.length === first.fields.length) &&
      first.fields.length <= 3,
  };
}

/** How well the sample bears a shape out. Less than sure, it could as well be a few edges. */
function evidence(table: Table, shape: MatrixShape): 'sure' | 'likely' | 'possible' | null {
  const traits = traitsOf(table, shape);
  if (!traits) return null;
  const { rows, width, misfits, namesAgree, isSquare, isHollow, isSymmetric, isHalf, fitsList } = traits;
  const hasWords = !shape.names?.every(isNumber);
  if (namesAgree && (!fitsList || (isSymmetric && isSquare)) && (width > 3 || hasWords) && misfits < rows)
    return 'sure';
  const isSaid = table.file.options.format === 'matrix';
  if (!isSaid && table.sample.some((row) => row.number < shape.first.number && isListHeader(row))) return null;
  if (misfits > Number(width > 3)) return null;
  if (fitsList) {
    if (shape.hasRowNames && !namesAgree && (shape.names || isNumber(shape.first.fields[0]))) return null;
    if (isSquare && isHollow && isSymmetric) return namesAgree ? 'sure' : 'likely';
    return isSquare && (isHollow || (isSymmetric && width > 2)) ? 'possible' : null;
  }
  if (traits.slope !== 0) return isHollow || rows > 3 || shape.hasRowNames || traits.slope < 0 ? 'sure' : 'likely';
  if (isHollow && (isHalf || (width > 4 && rows > 2))) return 'sure';
  if (!isSquare || !(isHollow || isSymmetric)) return null;
  return (isHollow && isSymmetric) || width > 3 || namesAgree ? 'sure' : 'possible';
}

/** Null if the table is not a matrix. If it is said to be one, the plainest shape is taken where none is borne out. */
export function findMatrix(table: Table): MatrixShape | null {
  const { file, data } = table;
  const isSaid = file.options.format === 'matrix';
  const isNumbers = ({ fields }: Row): boolean =>
    fields.length > 1 &&
    fields.slice(1).every(isCell) &&
    fields.slice(1).some(isNumber) &&
    (fields.length > 2 || isCell(fields[0]));
  const lastTop = Math.min(MOST_TITLE_ROWS, data.findIndex(isNumbers));
  if (lastTop >= 0 && data[lastTop].fields.length > LIMITS.matrixRows + 2) checkMatrixSize(data[lastTop].fields.length);
  let isPossible = false;
  for (let top = 0; top <= lastTop; top++) {
    for (const [hasHeader, hasRowNames] of [
      [true, true],
      [false, false],
      [true, false],
      [false, true],
    ]) {
      const shape = shapeOf(data.slice(top), hasHeader, hasRowNames);
      const isCount = shape?.first.fields.length === 1 && roughValue(shape.first.fields[0]) === data.length - top - 1;
      // A title is no header, though it may have as many words.
      const isTitled =
        hasHeader && !hasRowNames && data[top].fields.some(isNumber) && !data[top].fields.every(isNumber);
      const found = shape && !isCount && !isTitled && evidence(table, shape);
      if (found === 'likely' && !isSaid)
        file.notice('the rows are read as a matrix; if they are edges, give --format edges');
      if (found === 'sure' || found === 'likely' || (found && isSaid)) return shape;
      isPossible ||= found === 'possible';
    }
  }
  if (lastTop < 0 && isSaid) throw new InputError('the file has no rows of numbers, as a matrix has');
  if (isPossible) file.notice('the rows are not read as a matrix; if they are one, give --format matrix');
  if (!isSaid) return null;
  const hasHeader = lastTop > 0 && data[lastTop - 1].fields.length >= data[lastTop].fields.length - 1;
  const isCornered = data[lastTop].fields[0] === '' && Boolean(data[lastTop + 1]?.fields[0]);
  const hasRowNames = isCornered || !isCell(firstFilled(data[lastTop]));
  return shapeOf(data.slice(lastTop - Number(hasHeader && !isCornered)), hasHeader || isCornered, hasRowNames);
}

export function readMatrix(table: Table, shape: MatrixShape): void {
  const { file } = table;
  const { header, names, first, left, end, hasRowNames } = shape;
  const rows: Float64Array[] = [];
  const places: number[] = [];
  const rowNames: string[] = [];
  for (const row of table.rows()) {
    if (row.number === header?.number) continue;
    if (row.isComment || row.number < first.number || isAside(row, shape)) {
      file.skip(row);
      continue;
    }
    const cells = row.fields.slice(left, end);
    checkMatrixSize(Math.max(cells.length, rows.length + 1));
    if (hasRowNames && !row.fields[left - 1]) throw lineError(row, 'the row has no name');
    rowNames.push(row.fields[left - 1]);
    places.push(row.number);
    rows.push(Float64Array.from(cells, (text) => (isBlank(text) ? NaN : file.numbers.weight(text, row))));
  }

  const lengths = rows.map(({ length }) => length);
  const step = rows.length > 1 ? slope(lengths) : 0;
  const widest = Math.max(...lengths);
  // A triangle without its diagonal lacks one row, unless that row has a name.
  const lacksFirst =
    step > 0 &&
    !hasRowNames &&
    lengths[0] === 1 &&
    (names ? names.length > rows.length : rows.some((row) => row[row.length - 1] > 0));
  const isUpper = rows.every((row, u) => row.subarray(0, u + 1).every(Number.isNaN));
  const lacksLast = !hasRowNames && (step < 0 ? rows.some((row) => row[0] > 0) : isUpper && widest > rows.length);
  if (lacksFirst) rows.unshift(new Float64Array());
  if (lacksLast) rows.push(new Float64Array());
  const n = rows.length;
  const width = names?.length ?? widest;
  if (
    width > n ||
    widest > n ||
    (width < n && (names || (step === 0 && !isUpper && width < n - Number(table.separator !== ' ')))) ||
    (step < 0 && lengths[lengths.length - 1] > 1)
  )
    throw new InputError(
      `a matrix must be square, and this one has ${counted(n, 'row')} and ${counted(Math.max(width, widest), 'column')}`,
    );
  // Only separators can show that a cell is empty. A row that lacks them has lost cells.
  const texts = new Map(step === 0 ? table.data.map((row) => [row.number, row.text]) : []);
  const short =
    step !== 0 || lacksLast
      ? -1
      : lengths.findIndex(
          (length, u) =>
            length < n &&
            (table.separator === ' ' || (texts.get(places[u])?.split(table.separator).length ?? Infinity) < left + n),
        );
  if (short >= 0) throw lineError({ number: places[short] }, `expected ${n} cells, got ${lengths[short]}`);

  if (!header && !hasRowNames && Number.isNaN(rows[0][0]) && rows[1]?.[1] === 0)
    file.notice(`line ${first.number} starts with an empty cell, but is read as weights, not as names`);
  if (header && !hasRowNames && table.separator === ' ' && !/"|\d/.test(header.text) && file.options.skip === undefined)
    file.notice(`line ${header.number} is read as names; if it is a title, give --skip ${header.number}`);
  const vertices = hasRowNames ? rowNames : (names ?? rows.map((_, v) => String(v + 1)));
  const columnOf = columnOrder(vertices, hasRowNames ? names : null, (message) => file.notice(message));
  const cell = (u: number, v: number): number => rows[u][columnOf[v] - (step < 0 ? n - rows[u].length : 0)] ?? NaN;
  addMatrix(file, vertices, cell, 'no-edge');
}

/** Each vertex's column, for the columns may be in another order than the rows. */
function columnOrder(vertices: string[], names: string[] | null, notice: (message: string) => void): number[] {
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
  notice(
    `rows and columns have different names, such as ${quoted(vertices[odd])} and ${quoted(names[odd])}; they are paired in order`,
  );
  return inOrder;
}
