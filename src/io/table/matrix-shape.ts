// The readings of a table as a matrix: square or triangular, with or without names along either side.
import { LIMITS } from '../../model/limits.js';
import { coordinateColumns, endPairs, weightRank } from '../column-names.js';
import { checkMatrixSize } from '../matrix.js';
import { ABSENT, isFraction, isNumber, roughValue } from '../numbers.js';
import { plainName } from '../spellings.js';
import { firstFilled, isFooter, TOTAL } from './body.js';
import { isCounter, isUnique } from './columns.js';
import { MOST_TITLE_ROWS } from './header.js';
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

/** What the sample's cells look like under a shape. */
interface Grid {
  shape: MatrixShape;
  rows: number;
  width: number;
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

export const isBlank = (text: string = ''): boolean => ABSENT.test(text) || /^x$/i.test(text);
/** An adjacency matrix may say True and False. */
export const asNumeral = (text: string): string => (/^true$/i.test(text) ? '1' : /^false$/i.test(text) ? '0' : text);
const isCell = (text: string): boolean => isNumber(text) || isBlank(text);
const isVoid = (text?: string): boolean => isBlank(text) || [0, Infinity].includes(roughValue(text));
/** R puts an X before a column name that is a number, and a dot for a space. */
export const likeness = (name: string): string =>
  plainName(name, 'point')
    .toLowerCase()
    .replace(/^[xv](?=\d)/, '')
    .replaceAll('.', ' ');

export function isAside(row: Row, { names }: Pick<MatrixShape, 'names'>): boolean {
  const start = firstFilled(row);
  const isUnits =
    row.fields[0] === '' &&
    !row.fields.some((field) => isNumber(asNumeral(field)) || (field && names?.includes(field)));
  return (
    (TOTAL.test(start) || isFooter(row) || (isUnits && row.fields.some((field) => field === '-' || !isBlank(field)))) &&
    !names?.includes(start)
  );
}

const namesAxes = ({ fields }: Row): boolean =>
  (coordinateColumns(fields, 'points') ?? coordinateColumns(fields, 'lat-lon')) !== null;

function isListHeader(row: Row): boolean {
  const { fields } = row;
  if (fields.length > 20 || fields.some(isNumber)) return false;
  const pair = endPairs(fields).at(0);
  const namesEnds = pair?.sure && (fields[0] === '' || pair.columns.includes(0));
  return namesAxes(row) || Boolean(namesEnds || (pair && fields.slice(1).some((name) => weightRank(name) >= 0)));
}

/** By how much each row is longer than the last, if that is always 1 or always −1. Otherwise 0. */
export function slope(lengths: number[]): number {
  const step = lengths[1] - lengths[0];
  return Math.abs(step) === 1 && lengths.every((length, row) => length === lengths[0] + step * row) ? step : 0;
}

/**
 * The header less its corner, which is blank, or has a label, or is left out, as R does. Null if it is a row of cells.
 */
function withoutCorner(header: string[], body: string[][]): string[] | null {
  const [corner] = header;
  if (corner === '') return header.slice(1);
  if (body.some((fields) => fields.length > header.length)) return header;
  // A symmetric matrix's first row is its first column too, just as names would be.
  if (isCell(corner)) return null;
  if (body.every(([name = '']) => likeness(name) !== likeness(corner))) return header.slice(1);
  return body.every((fields) => fields.length === header.length) ? null : header;
}

/** Whether a last column holds totals or remarks. A vertex that is called Total is at no distance from itself. */
function isExtraColumn(name: string, column: number, body: Row[], isPastRows: boolean): boolean {
  const own = body.find((row) => firstFilled(row) === name);
  if (TOTAL.test(name)) return !own || !isVoid(own.fields[column]);
  const values = body.map(({ fields }) => fields[column] ?? '');
  return isPastRows && !values.some(isNumber) && !values.every(isBlank);
}

function shapeOf(rows: Row[], hasHeader: boolean, hasRowNames: boolean): MatrixShape | null {
  const body = rows.slice(Number(hasHeader));
  if (hasHeader && body.length > 1 && isAside(body[0], { names: rows[0].fields })) body.shift();
  if (body.length === 0) return null;
  const margin = Math.min(...rows.map(({ fields }) => fields.findIndex(Boolean)));
  // A blank diagonal over an upper triangle is no margin.
  const isDiagonal = !hasHeader && !hasRowNames && margin > 0 && body[1]?.fields[margin] === '';
  const left = margin + Number(hasRowNames) - Number(isDiagonal);
  if (!hasHeader) return { header: null, names: null, first: body[0], left, end: Infinity, hasRowNames };

  const [top, ...below] = [rows[0], ...body].map(({ fields }) => fields.slice(margin));
  const names = hasRowNames ? withoutCorner(top, below) : top;
  if (!names) return null;
  let end = Infinity;
  for (let last = names.length - 1; last > 1 && (hasRowNames || last >= body.length); last--) {
    if (!isExtraColumn(names[last], left + last, body, hasRowNames && last >= body.length)) break;
    names.pop();
    end = left + last;
  }
  return { header: rows[0], names, first: body[0], left, end, hasRowNames };
}

/** Null if the table cannot have that shape at all. */
function gridOf(table: Table, shape: MatrixShape): Grid | null {
  const { names, left, hasRowNames, first } = shape;
  const body = table.data.filter((row) => row.number >= first.number && !isAside(row, shape));
  const lengths = body.map(({ fields }) => Math.min(shape.end, fields.length) - left);
  const cells = body.map(({ fields }, at) =>
    fields.slice(left, left + Math.min(lengths[at], body.length + 1)).map(asNumeral),
  );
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
  if (areOddNumbers) return null;
  // One broken cell among many is an error to report, not a sign of another kind of table.
  const misfits = cells.flat().filter((text) => !isCell(text)).length;
  if (misfits > (namesAgree ? body.length - 1 : Number(width > 3))) return null;
  if (!cells[0].every(isCell) && !cells[0].some(isNumber)) return null;
  const fitsList =
    first.fields.length <= 3 &&
    table.data.every(({ number, fields }) => number < first.number || fields.length === first.fields.length);
  if (fitsList && hasRowNames && !namesAgree && (names || isNumber(first.fields[0]))) return null;
  const everyPair = (holds: (upper?: string, lower?: string) => boolean): boolean =>
    cells.every((row, u) => cells.every((other, v) => v <= u || holds(row[v], other[u])));
  const isHollow = cells.every((row, at) => isVoid(row[at]) || !isCell(row[at]));
  const isSymmetric = everyPair((upper, lower) => Object.is(roughValue(upper), roughValue(lower)));
  // Numbers are names only if the rows have them too, if they count the columns, or over plain distances.
  const areNames = names?.every(isNumber) && names.some(isFraction) ? false : namesAgree || isCounter(names ?? []);
  if (names?.some(isNumber) && !areNames && !(width > 3 && isHollow && isSymmetric && body.length === width))
    return null;
  return {
    shape,
    rows: body.length,
    width,
    namesAgree,
    isSquare: table.isWhole ? body.length === width : body.length <= width,
    isHollow,
    isSymmetric,
    isHalf: everyPair((upper) => isBlank(upper)) || everyPair((_, lower) => isBlank(lower)),
    slope: body.length > 2 && (Math.min(...lengths) <= 1 || !table.isWhole) ? slope(lengths) : 0,
    fitsList,
  };
}

function isRowOfCells({ fields }: Row, at: number, rows: Row[]): boolean {
  const [first, ...rest] = fields.map(asNumeral);
  const isSize =
    rest.length === 1 && first === rest[0] && rows[at + 1]?.fields.length === Number(first) && Number(first) > 3;
  return !isSize && rest.every(isCell) && rest.some(isNumber) && (rest.length > 1 || isCell(first));
}

function firstRowOfCells({ data }: Table): number {
  const first = data.findIndex(isRowOfCells);
  // Every row may end with a remark.
  const isRemarked = (row: Row, at: number): boolean =>
    row.fields.length > 3 && isRowOfCells({ ...row, fields: row.fields.slice(0, -1) }, at, data);
  return Math.min(MOST_TITLE_ROWS, first < 0 ? data.findIndex(isRemarked) : first);
}

/** The first shape that fits: below the fewest titles, with names on both sides, neither, the top or the left. */
function findShape(table: Table, fits: (grid: Grid) => boolean): MatrixShape | null {
  const { data } = table;
  const lastTop = firstRowOfCells(table);
  if (data[lastTop]?.fields.length > LIMITS.matrixRows + 2) checkMatrixSize(data[lastTop].fields.length);
  for (let top = 0; top <= lastTop; top++) {
    for (const sides of ['top left', '', 'top', 'left']) {
      const shape = shapeOf(data.slice(top), sides.includes('top'), sides.includes('left'));
      const isCount = shape?.first.fields.length === 1 && roughValue(shape.first.fields[0]) === data.length - top - 1;
      // A title is no header, though it may have as many words.
      const { fields, text } = data[top];
      const isProse = table.separator === ' ' && !text.includes('"');
      const isTitled = sides === 'top' && isProse && fields.some(isNumber) && !fields.every(isNumber);
      const grid = shape && !isCount && !isTitled && gridOf(table, shape);
      if (grid && fits(grid)) return shape;
    }
  }
  return null;
}

/** The rows have the columns' names. A few numbers agree by chance, so they need an empty diagonal too. */
export function namedMatrix(table: Table): MatrixShape | string {
  const fits = (grid: Grid): boolean => {
    const { isSquare, isHollow, isSymmetric, fitsList } = grid;
    const areTelling = grid.width > 3 || !grid.shape.names?.map(likeness).every(isNumber);
    if (!areTelling) return isSquare && (fitsList ? isHollow && isSymmetric : isHollow || isSymmetric);
    return !fitsList || (isSquare && (isHollow || isSymmetric));
  };
  return findShape(table, (grid) => grid.namesAgree && fits(grid)) ?? 'its rows and columns do not have the same names';
}

/** A triangle, or a square with an empty diagonal whose halves mirror each other. */
function isDistances({ slope, isHollow, isSquare, isSymmetric, isHalf, fitsList }: Grid): boolean {
  return slope !== 0 || (isHollow && ((isSquare && isSymmetric) || (isHalf && !fitsList)));
}

const isLoose = ({ isSquare, isHollow, isSymmetric, width }: Grid): boolean =>
  isSquare && (isHollow || (isSymmetric && width > 2));

/** Distances, or a table too wide for its empty diagonal or its symmetry to be chance. */
export function plainMatrix(table: Table): MatrixShape | string {
  const fits = (grid: Grid): boolean => {
    const { shape, width } = grid;
    const header = table.sample.find((row) => row.number < shape.first.number && isListHeader(row));
    // Vertices may be called X, Y and Z, but a list's header counts for more than the lesser signs do.
    if (header) return header === shape.header && isDistances(grid) && width > (namesAxes(header) ? 2 : 3);
    return isDistances(grid) || (width > 3 && isLoose(grid)) || (width > 4 && grid.rows > 2 && grid.isHollow);
  };
  return findShape(table, fits) ?? 'it is neither a triangle nor a square with an empty diagonal';
}

/** A small square that could be a matrix, though it is more likely a list. Told so, any rows of numbers are one. */
export function looseMatrix(table: Table): MatrixShape | string {
  const shape = findShape(table, (grid) => isLoose(grid) || isDistances(grid));
  if (shape || !table.file.options.format) return shape ?? 'it is not a triangle, or a square with an empty diagonal';
  const { data } = table;
  const top = firstRowOfCells(table);
  if (top < 0) return 'it has no rows of numbers';
  const hasHeader = top > 0 && data[top - 1].fields.length >= data[top].fields.length - 1;
  const isCornered = data[top].fields[0] === '' && Boolean(data[top + 1]?.fields[0]);
  const hasRowNames = isCornered || !isCell(firstFilled(data[top]));
  const rows = data.slice(top - Number(hasHeader && !isCornered));
  return shapeOf(rows, hasHeader || isCornered, hasRowNames) ?? 'its header does not fit its rows';
}
