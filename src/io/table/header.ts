// Where a table's header and its data are.
import { InputError } from '../../model/errors.js';
import { coordinateColumns, endPairs, weightRank } from '../column-names.js';
import { ABSENT, DIGITS, isNumber, roughValue } from '../numbers.js';
import { lineError, quoted } from '../text.js';
import { firstFilled, isFooter, TOTAL } from './body.js';
import { mostCommon, type Row, type Table } from './table.js';

export const MOST_TITLE_ROWS = 30;

export interface Column {
  index: number;
  /** From the header. Empty where that has none. */
  name: string;
  /** The sample's values. */
  values: string[];
  isNumeric: boolean;
}

export interface Layout {
  header: Row | null;
  /** The sample's rows from the first of the data on, less totals and footers. */
  rows: Row[];
  /** Those that are not empty throughout. */
  columns: Column[];
  /** The most fields that a row may have. */
  width: number;
}

/** Whether the values count up by one from 0 or 1, as row numbers do. */
export function isCounter(values: string[]): boolean {
  const start = roughValue(values[0]);
  return (start === 0 || start === 1) && values.every((value, row) => roughValue(value) === start + row);
}

export function isUnique(values: string[]): boolean {
  return new Set(values).size === values.length;
}

function columnsOf(rows: Row[], names: string[] = []): Column[] {
  const width = Math.max(names.length, mostCommon(rows.map(({ fields }) => fields.length)));
  return Array.from({ length: width }, (_, index) => {
    const values = rows.map(({ fields }) => fields[index] ?? '');
    const present = values.filter((value) => !ABSENT.test(value));
    return { index, name: names[index] ?? '', values, isNumeric: 2 * present.filter(isNumber).length > present.length };
  }).filter(({ name, values }) => name !== '' || values.some(Boolean));
}

function withoutAsides(rows: Row[]): Row[] {
  const kept = [...rows];
  const isAside = (row: Row): boolean => isFooter(row) || TOTAL.test(firstFilled(row));
  const isStart = (row: Row): boolean => row.fields.length > 1 && row.fields.some(isNumber);
  const least = Math.max(1 + rows.findIndex(isStart), rows.length - 3, 1);
  while (kept.length > least && isAside(kept[kept.length - 1])) kept.pop();
  const lead = (row?: Row): number => row?.fields.findIndex(Boolean) ?? 0;
  // A total with no label.
  if (kept.length > 1 && lead(kept.at(-1)) > lead(kept.at(-2)) + 1) kept.pop();
  return kept;
}

/** Whether a later row, which is no copy of this one, has one of these names. It may read all of the file. */
function recurs(table: Table, row: Row, names: string[], columns: number[]): boolean {
  for (const { number, fields } of table.dataFrom(row)) {
    const isNamed = columns.some((column) => fields[column] !== '' && names.includes(fields[column]));
    if (isNamed && number > row.number && (fields.join() !== row.fields.join() || fields.some(isNumber))) return true;
  }
  return false;
}

/** Whether the row has names that are known for ends or coordinates, and they are not just vertices called so. */
function isKnownHeader(table: Table, row: Row, below: Row[]): boolean {
  const { fields } = row;
  if (fields.length > 500) return false;
  if (below.length === 0) return !row.isComment && !fields.some(isNumber) && Boolean(endPairs(fields)[0]?.sure);
  const pair = endPairs(fields).at(0);
  const axes = coordinateColumns(fields, 'lat-lon') ?? coordinateColumns(fields, 'points');
  const named = pair?.columns ?? axes;
  if (!named) return false;
  const width = mostCommon(below.map((other) => other.fields.length));
  const fits = fields.length === width || (fields.length === width - 1 && !row.isComment);
  // Prose has such words too.
  if ((row.isComment || table.separator === ' ') && !fits && named.join() !== '0,1') return false;
  if (row.isComment && !fits && weightRank(fields[2] ?? '') < 0) return false;
  if (fields.length < width - 1 && !pair?.sure) return false;
  const hasNumber = fields.some(isNumber);
  if (!hasNumber && (fields.some((name) => weightRank(name) >= 0) || below[0].fields.some(isNumber))) return true;
  if (hasNumber && !(pair?.sure && named.every((column) => below.every((other) => isNumber(other.fields[column])))))
    return false;
  const names = named.map((column) => fields[column]);
  return (pair?.sure && names[0].length > 2 && !/\d/.test(names[0])) || !recurs(table, row, names, named);
}

function findKnownHeader(table: Table): Row | null {
  const { sample, data, file } = table;
  const { columns = [], skip } = file.options;
  const wanted = columns.map((column) => String(column).toLowerCase());
  const last = data.at(skip === undefined ? MOST_TITLE_ROWS : 0)?.number ?? Infinity;
  const early = sample.filter((row) => row.number <= last);
  if (wanted.some((column) => !/^[1-9]\d*$/.test(column))) {
    const names = wanted.includes('0') ? wanted : wanted.filter((column) => !DIGITS.test(column));
    const header = early.find(({ fields }) => names.every((name) => fields.some((f) => f.toLowerCase() === name)));
    if (header) return header;
  }
  const below = (row: Row): Row[] => data.filter(({ number }) => number > row.number);
  // Two rows of data above it make it a repeat, as in joined files.
  const isLate = (row: Row): boolean =>
    data.filter(
      ({ number, fields }) => number < row.number && fields.length === row.fields.length && isNumber(fields.at(-1)),
    ).length > 1;
  const isHeader = (row: Row): boolean => isKnownHeader(table, row, below(row)) && !isLate(row);
  const firstData = data.find((row) => row.fields.length > 1 && row.fields.some(isNumber))?.number ?? Infinity;
  return (
    early.find((row) => !row.isComment && isHeader(row)) ??
    early.findLast((row) => row.isComment && row.number < firstData && isHeader(row)) ??
    null
  );
}

/** R leaves out the name of its column of row names. */
function namesOf(table: Table, header: Row, rows: Row[]): string[] {
  const { fields } = header;
  const starts = rows.map((row) => row.fields[0]);
  const widths = rows.map((row) => row.fields.length);
  if (Math.max(...widths) !== fields.length + 1 || mostCommon(widths) !== fields.length + 1 || !isUnique(starts))
    return fields;
  const isQuoted = header.text.includes('"') && rows.every(({ text }) => /^\s*"/.test(text));
  if (isQuoted && (table.separator === ' ' || starts.every(isNumber))) return ['', ...fields];
  const mayBeDecimalCommas = table.separator === ',' && rows.every((row) => DIGITS.test(row.fields.at(-1) ?? ''));
  const isRising = starts.every((start, row) => DIGITS.test(start) && (row === 0 || +start > +starts[row - 1]));
  if (mayBeDecimalCommas || !isRising) return fields;
  if (!table.file.options.columns)
    table.file.notice(
      'the header is one name short, so the first column is read as row numbers; if it is not, give --columns 1,2,3',
    );
  return ['', ...fields];
}

/** Tells titles, unit rows and unknown headers from the first row of data, however broken that is. */
function isPreamble(table: Table, row: Row, columns: Column[], hasHeader: boolean): boolean {
  const field = ({ index }: Column): string => row.fields[index] ?? '';
  const numeric = columns.filter(({ isNumeric }) => isNumeric);
  const filled = columns.filter(field);
  const ends = columns.slice(0, 2);
  if (hasHeader) {
    const isMissing = (column: Column): boolean => field(column) !== '-' && ABSENT.test(field(column));
    if (numeric.length === 0 || row.fields.some(isNumber) || numeric.every(isMissing)) return false;
    const naming = columns.filter(({ isNumeric }) => !isNumeric).slice(0, 2);
    const isEdge = naming.length === 2 && naming.every((column) => /^[\p{L}\d]/u.test(field(column)));
    return (
      !(isEdge && /\d/.test(row.text)) &&
      !recurs(
        table,
        row,
        naming.map(field),
        naming.map(({ index }) => index),
      )
    );
  }
  if (filled.length < 2) return columns.length > 1;
  if (ends.every(({ isNumeric }) => isNumeric) && ends.every((column) => isNumber(field(column)))) return false;
  const fits = filled.length === columns.length && row.fields.length <= (columns.at(-1)?.index ?? 0) + 1;
  const numbersFit = numeric.every((column) => isNumber(field(column)));
  const isAllText = !row.fields.some(isNumber);
  if (fits && numbersFit && numeric.length > 0 && (table.separator !== ' ' || numeric.length > 1)) return false;
  if (isAllText && (numeric.length > 1 || row.fields.length > columns.length + columns[0].index)) return true;
  if (
    recurs(
      table,
      row,
      ends.map(field),
      ends.map(({ index }) => index),
    )
  )
    return false;
  if (!fits || !numbersFit) return true;
  if (table.data.length < 3 || table.file.options.skip !== undefined) return false;
  // It looks like an edge, but one that touches no other.
  table.file.notice(
    `line ${row.number}, ${quoted(row.text)}, is read as a heading; if it is an edge, give --skip ${row.number - 1}`,
  );
  return true;
}

/** Whether a first row of numbers is the header that pandas writes for unnamed columns, or counts what follows. */
function isNumericHeading(table: Table, rows: Row[]): boolean {
  const [row, ...rest] = rows;
  const { file, separator } = table;
  const values = row.fields.filter(Boolean);
  if (rest.length === 0 || file.options.skip !== undefined || !values.every((value) => DIGITS.test(value)))
    return false;
  const isAsWide = row.fields.length === rest[0].fields.length;
  const doubt = (meaning: string, isHeading: boolean): boolean => {
    const [taken, other] = isHeading ? [meaning, 'data'] : ['data', meaning];
    file.notice(
      `line ${row.number}, ${quoted(row.text)}, is read as ${taken}; if it is ${other}, give --skip ${row.number - Number(!isHeading ? 0 : 1)}`,
    );
    return isHeading;
  };
  if (isAsWide && values[0] === '0' && values.length > 1 && isCounter(values)) {
    if (row.fields[0] === '' && rest[0].fields[0] !== '') return true;
    // pandas writes a point in every real number, so there a bare 2 is no weight.
    const isRepeated =
      rest.some(({ fields }) => fields[0] === '0' && fields[1] === '1') &&
      rest.every(({ fields }) => /\.\d/.test(fields[2] ?? ''));
    const isOdd = rest.every(({ fields }) => /\.\d/.test(fields[0]));
    if (separator !== ' ' || values.length > 2) return doubt('a header of column numbers', isRepeated || isOdd);
  }
  if (values.length < 2 || values.length > 3 || Number(values[1]) < rest.length) return false;
  const [n, m] = values.map(Number);
  let [count, highest] = [-1, 0];
  for (const { fields } of table.dataFrom(row)) {
    if (++count > m) return false;
    if (count > 0)
      highest = Math.max(
        highest,
        ...fields
          .filter(Boolean)
          .slice(0, 2)
          .map((end) => Number(end) || 0),
      );
    if (highest > n) return false;
  }
  if (!isAsWide && count !== m && values.length === 2)
    throw lineError(row, `the weight is missing, or else this line declares ${m} edges, and only ${count} follow`);
  if (count !== m) return false;
  // A line of three was always an edge, and stays one.
  return !isAsWide || doubt('the counts of vertices and edges', values.length === 2 && highest >= n - 1);
}

export function findLayout(table: Table): Layout {
  const { data } = table;
  let header = findKnownHeader(table);
  const isRepeat = (row: Row): boolean => row.fields.join() === header?.fields.join() && !row.fields.some(isNumber);
  let rows = withoutAsides(data.filter((row) => row.number > (header?.number ?? 0) && !isRepeat(row)));
  const isLoneHeader = data.length === 1 && data[0].fields.length > 2 && !data[0].fields.some(isNumber);
  if (rows.length === 0 || isLoneHeader) throw new InputError('the file has no data');
  const known = header;
  const above = data.filter(({ number }) => number < (known?.number ?? 0));
  const hasEdgeAbove = above.some(
    (row) =>
      row.fields.length === rows[0].fields.length &&
      isNumber(row.fields.at(-1)) &&
      recurs(table, row, row.fields.slice(0, 2), [0, 1]),
  );
  if (hasEdgeAbove) rows = [...above, ...rows];

  const isMatrixMarket = /^%%MatrixMarket/i.test(table.sample[0].text);
  for (let skipped = 0; rows.length > 1 && skipped < MOST_TITLE_ROWS; skipped++) {
    const [row] = rows;
    const rest = rows.slice(1);
    const later = rest.length > 2 * MOST_TITLE_ROWS ? rest.slice(MOST_TITLE_ROWS) : rest.slice(rest.length >> 2);
    const columns = columnsOf(later, known ? namesOf(table, known, later) : []);
    const isSkipped =
      (isMatrixMarket && skipped === 0) ||
      (!header && isNumericHeading(table, rows)) ||
      isPreamble(table, row, columns, known !== null);
    if (!isSkipped) break;
    rows = rest;
    const names = row.fields.filter(Boolean);
    const isHeaderLike = names.length > 1 && row.fields.length <= (columns.at(-1)?.index ?? 0) + 1;
    const isFull = names.length >= columns.length - 1 && (!names.some(isNumber) || row.fields[0] === '');
    const fullest = header?.fields.filter(Boolean).length ?? 0;
    // Of a title, a header and a row of units, the header is the last that no other is wider than.
    const isUnits = header !== null && (!isUnique(names) || names.some((name) => /^([[(].*|-)$/.test(name)));
    const isShort = row.fields.length < mostCommon(later.map(({ fields }) => fields.length));
    if (!known && isHeaderLike && isFull && names.length >= fullest && !isUnits)
      if (!isShort || (row.text.startsWith('"') && table.separator === ' ')) header = row;
  }
  const names = header ? namesOf(table, header, rows) : [];
  const columns = columnsOf(rows, names);
  // Beyond the header, digits could be the decimals of the last column.
  const isUnnamed = ({ isNumeric, values }: Column): boolean =>
    Boolean(header?.text.trimEnd().endsWith(table.separator)) && (!isNumeric || isCounter(values));
  const last = columns.findLast((column) => !header || column.name !== '' || isUnnamed(column));
  return { header, rows, columns, width: Math.max(names.length, (last?.index ?? 0) + 1) };
}
