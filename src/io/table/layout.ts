// Where a list's data start, and which of the rows before them is the header.
import { InputError } from '../../model/errors.js';
import { endPairs, wordsOf } from '../column-names.js';
import { GEOMETRY } from '../formats/wkt.js';
import { columnsOption } from '../hints.js';
import { ABSENT, DIGITS, isNumber } from '../numbers.js';
import { lineError, quoted } from '../text.js';
import { firstFilled, isFooter, TOTAL } from './body.js';
import { type Column, columnsOf, indices, isCounter, isUnique } from './columns.js';
import { findKnownHeader, MOST_TITLE_ROWS, namesOf, recurs } from './header.js';
import { namedAxes } from './point-columns.js';
import type { Row, Table } from './table.js';

export interface Layout {
  header: Row | null;
  /** The sample's rows from the first of the data on, less totals and footers. */
  rows: Row[];
  /** Those that are not empty throughout. */
  columns: Column[];
  /** The most fields that a row may have. */
  width: number;
  /** The columns less those of row numbers or row names. */
  kept: Column[];
  /** The coordinates that the header names, unless it names two ends. */
  axes?: Column[];
  /** How many the file declares. */
  vertices?: number;
  /** Notices, should the table be read as a list. */
  doubts: string[];
}

/** What the rows before the data have shown so far. */
type Findings = Pick<Layout, 'vertices' | 'doubts'>;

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

const widthOf = (columns: Column[]): number => (columns.at(-1)?.index ?? 0) + 1;

/** Says how a doubtful row is read, and how to have it read the other way. Returns `isSkipped`. */
function doubt({ doubts }: Findings, row: Row, meaning: string, isSkipped: boolean): boolean {
  const [taken, other, skip] = isSkipped ? [meaning, 'data', row.number - 1] : ['data', meaning, row.number];
  doubts.push(`line ${row.number}, ${quoted(row.text)}, is read as ${taken}; if it is ${other}, give --skip ${skip}`);
  return isSkipped;
}

/** Whether a row below the header gives units or types, and is not data with broken numbers. */
function isUnitRow(table: Table, row: Row, columns: Column[]): boolean {
  const field = ({ index }: Column): string => row.fields[index] ?? '';
  const numeric = columns.filter(({ isNumeric }) => isNumeric);
  const isMissing = (column: Column): boolean => field(column) !== '-' && ABSENT.test(field(column));
  if (row.fields.some(isNumber) || numeric.every(isMissing) || GEOMETRY.test(row.text)) return false;
  const naming = columns.filter(({ isNumeric }) => !isNumeric).slice(0, 2);
  const hasEnds = naming.length === 2 && naming.every((column) => /^[\p{L}\d]/u.test(field(column)));
  const mayBeEnds = [...columns.slice(0, 3), ...naming];
  const names = mayBeEnds.map(field).filter((text) => !ABSENT.test(text));
  return !(hasEnds && /\d/.test(row.text)) && !recurs(table, row, names, indices(mayBeEnds));
}

/** Whether a row is a title or an unknown header. One that names a vertex is data, however broken. */
function isHeading(table: Table, row: Row, columns: Column[], found: Findings): boolean {
  const field = ({ index }: Column): string => row.fields[index] ?? '';
  const numeric = columns.filter(({ isNumeric }) => isNumeric);
  const filled = columns.filter(field);
  const ends = columns.slice(0, 2);
  if (GEOMETRY.test(row.text)) return false;
  if (filled.length < 2) return columns.length > 1;
  if (ends.every((column) => column.isNumeric && isNumber(field(column)))) return false;
  const isSound =
    filled.length === columns.length &&
    row.fields.length <= widthOf(columns) &&
    numeric.every((column) => isNumber(field(column)));
  // Between spaces, "Road lengths 2024" is a sound edge too.
  if (isSound && numeric.length > Number(table.separator === ' ')) return false;
  if (!row.fields.some(isNumber) && (numeric.length > 1 || row.fields.length > widthOf(columns))) return true;
  if (recurs(table, row, ends.map(field), indices(ends))) return false;
  if (!isSound) return true;
  return table.data.length > 2 && table.file.options.skip === undefined && doubt(found, row, 'a heading', true);
}

/** Whether a first row of 0, 1, 2 is the header that pandas writes for unnamed columns. Null if it has another form. */
function isColumnNumbers(table: Table, [row, ...rest]: Row[], found: Findings): boolean | null {
  const values = row.fields.filter(Boolean);
  if (row.fields.length !== rest[0].fields.length || values[0] !== '0' || !isCounter(values)) return null;
  if (row.fields[0] === '' && rest[0].fields[0] !== '') return true;
  if (table.separator === ' ' && values.length === 2) return null;
  // pandas writes a point in every real number, so there a bare 2 is no weight.
  const isReal = (column: number): boolean => rest.every(({ fields }) => /\.\d/.test(fields[column] ?? ''));
  const isRepeated = rest.some(({ fields }) => fields[0] === '0' && fields[1] === '1');
  return doubt(found, row, 'a header of column numbers', isReal(0) || (isRepeated && isReal(2)));
}

/** Whether a first row is "n m", as in programming contests. */
function isCounts(table: Table, [row, ...rest]: Row[], found: Findings): boolean {
  const [n, m, ...others] = row.fields.filter(Boolean).map(Number);
  if (others.length > 1 || m < rest.length) return false;
  let [count, highest] = [-1, 0];
  for (const { fields } of table.dataFrom(row)) {
    const [u, v] = fields.filter(Boolean).map(Number);
    if (++count > 0) highest = Math.max(highest, u || 0, v || 0);
    if (count > m || highest > n) return false;
  }
  const isAsWide = row.fields.length === rest[0].fields.length;
  if (count !== m && !isAsWide && others.length === 0)
    throw lineError(row, `the weight is missing, or else this line declares ${m} edges, and only ${count} follow`);
  if (count !== m) return false;
  if (isAsWide && !doubt(found, row, 'the counts of vertices and edges', others.length === 0 && highest >= n - 1))
    return false;
  if (rest[0].fields.filter(Boolean).slice(0, 2).every(isNumber)) found.vertices = n;
  return true;
}

function isNumericHeading(table: Table, rows: Row[], found: Findings): boolean {
  const values = rows[0].fields.filter(Boolean);
  if (table.file.options.skip !== undefined || values.length < 2) return false;
  return (
    values.every((value) => DIGITS.test(value)) && (isColumnNumbers(table, rows, found) ?? isCounts(table, rows, found))
  );
}

/** Of a title, an unknown header and a row of units, the header is the last that has a name for each column. */
function isBetterHeader(table: Table, row: Row, header: Row | null, columns: Column[]): boolean {
  const names = row.fields.filter(Boolean);
  const lacksRowNames = table.separator === ' ' && row.text.startsWith('"');
  const fits = row.fields.length === widthOf(columns) || (row.fields.length < widthOf(columns) && lacksRowNames);
  const least = Math.max(2, columns.length - 1, header?.fields.filter(Boolean).length ?? 0);
  const isUnits = header !== null && (!isUnique(names) || names.some((name) => /^([[(].*|-)$/.test(name)));
  return fits && names.length >= least && !isUnits && (!names.some(isNumber) || row.fields[0] === '');
}

/** The sample's rows below a known header. An edge above it counts too, as where files were joined. */
function rowsAround(table: Table, header: Row | null): Row[] {
  const { data } = table;
  const isRepeat = (row: Row): boolean => row.fields.join() === header?.fields.join() && !row.fields.some(isNumber);
  const rows = withoutAsides(data.filter((row) => row.number > (header?.number ?? 0) && !isRepeat(row)));
  const isLoneHeader =
    data.length === 1 && data[0].fields.length > 2 && !data[0].fields.some(isNumber) && !GEOMETRY.test(data[0].text);
  if (rows.length === 0 || isLoneHeader) throw new InputError('the file has no data');
  const above = data.filter(({ number }) => number < (header?.number ?? 0));
  const isEdge = (row: Row): boolean =>
    row.fields.length === rows[0].fields.length &&
    isNumber(row.fields.at(-1)) &&
    recurs(table, row, row.fields.slice(0, 2), [0, 1]);
  return [...above.filter(isEdge), ...rows];
}

function withoutIndex({ file }: Table, header: Row | null, columns: Column[], { doubts }: Findings): Column[] {
  const isIndex = ({ name, values }: Column, at: number): boolean => {
    if (/^(unnamed \d+|index|idx|level \d+)$/.test(wordsOf(name))) return columns.length - at > 2;
    if (header && name === '' && at === 0) return columns.slice(1).filter((other) => other.name).length > 1;
    const isNumbering = /^(|x|v 1|1|id|fid|n[or]|row|edge|edge id)$/.test(wordsOf(name)) && isUnique(values);
    return header !== null && isNumbering && columns.length - at > 3 && (name.length > 1 || isCounter(values));
  };
  const kept = columns.slice(columns.findIndex((column, at) => !isIndex(column, at)));
  if (header || kept.length !== 4 || !isCounter(kept[0].values) || kept[0].values.length < 2) return kept;
  // With commas between the fields, a fourth could be the decimals of the third.
  if (file.separator === 'comma' && kept.slice(2).every(({ values }) => values.every((value) => DIGITS.test(value))))
    return kept;
  const hint = kept[2].isNumeric ? `; if it is a vertex, give ${columnsOption(kept.slice(0, 3))}` : '';
  if (!file.options.columns) doubts.push(`the first column is read as row numbers${hint}`);
  return kept.slice(1);
}

export function findLayout(table: Table): Layout {
  const known = findKnownHeader(table);
  const rows = rowsAround(table, known);
  const found: Findings = { doubts: [] };
  let header = known;
  for (let skipped = 0; rows.length > 1 && skipped < MOST_TITLE_ROWS; skipped++) {
    // Rows further down show best what the data look like.
    const later = rows.slice(1 + Math.min(MOST_TITLE_ROWS, (rows.length - 1) >> 2));
    const columns = columnsOf(later, known ? namesOf(table, known, later) : []);
    const isSkipped = known
      ? isUnitRow(table, rows[0], columns)
      : (!header && isNumericHeading(table, rows, found)) || isHeading(table, rows[0], columns, found);
    if (!isSkipped) break;
    const [row] = rows.splice(0, 1);
    if (!known && isBetterHeader(table, row, header, columns)) header = row;
  }
  const names = header ? namesOf(table, header, rows, found.doubts) : [];
  const columns = columnsOf(rows, names);
  // Beyond the header, digits could be the decimals of the last column.
  const isUnnamed = ({ isNumeric, values }: Column): boolean =>
    Boolean(header?.text.trimEnd().endsWith(table.separator)) && (!isNumeric || isCounter(values));
  const allowed = columns.filter((column) => !header || column.name !== '' || isUnnamed(column));
  const kept = withoutIndex(table, header, columns, found);
  const axes = endPairs(names)[0]?.sure ? null : (namedAxes(columns, 'lat-lon') ?? namedAxes(columns, 'points'));
  const width = Math.max(names.length, widthOf(allowed));
  return { ...found, header, rows, columns, kept, axes: axes?.columns, width };
}
