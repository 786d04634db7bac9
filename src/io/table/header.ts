// Headers that show themselves by their names.
import { coordinateColumns, endPairs, weightRank } from '../column-names.js';
import { namesNodes } from '../foreign.js';
import { GEOMETRY, mostAreGeometries } from '../formats/wkt.js';
import { DIGITS, isNumber } from '../numbers.js';
import { isUnique, mostCommon } from './columns.js';
import type { Row, Table } from './table.js';

export const MOST_TITLE_ROWS = 30;

/** Whether a later row, which is no copy of this one, has one of these names. It may read all of the file. */
export function recurs(table: Table, row: Row, names: string[], columns: number[]): boolean {
  for (const { number, fields } of table.dataFrom(row)) {
    const isNamed = columns.some((column) => fields[column] !== '' && names.includes(fields[column]));
    if (isNamed && number > row.number && (fields.join() !== row.fields.join() || fields.some(isNumber))) return true;
  }
  return false;
}

/** Whether the row has names that are known for ends or coordinates, and they are not just vertices called so. */
function isKnownHeader(table: Table, row: Row, below: Row[]): boolean {
  const { fields } = row;
  // Stop 1 and Stop 2 would name two ends, but not if an earlier row has either.
  const numbered = fields.filter((name) => /\d/.test(name) && !isNumber(name));
  const shares = (other: Row): boolean => other.number < row.number && other.fields.some((f) => numbered.includes(f));
  if (fields.length > 500 || table.data.some(shares)) return false;
  if (below.length === 0)
    return (
      !row.isComment &&
      !fields.some(isNumber) &&
      (endPairs(fields)[0]?.sure || fields.some((name) => /^(wkt|geom|geometry)$/i.test(name)))
    );
  if (row === table.data[0] && namesNodes(fields)) return true;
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
  const names = named.map((column) => fields[column]);
  const areWords = Boolean(pair?.sure) && names[0].length > 2 && !/\d/.test(names[0]);
  if (hasNumber && !(pair?.sure && named.every((column) => below.every((other) => isNumber(other.fields[column])))))
    return areWords && !row.isComment && fits && !recurs(table, row, names, named);
  return areWords || !recurs(table, row, names, named);
}

/** A column of WKT may have any name. */
function headerOverGeometries(data: Row[]): Row | null {
  const first = data.findIndex(({ text }) => GEOMETRY.test(text));
  if (first < 1 || first > MOST_TITLE_ROWS || !mostAreGeometries(data.slice(first).map(({ text }) => text)))
    return null;
  const { fields } = data[first - 1];
  const isAmongData = data[first - 2]?.fields.length === fields.length && data.length - first < first;
  return fields.length >= data[first].fields.length && !fields.some(isNumber) && !isAmongData ? data[first - 1] : null;
}

export function findKnownHeader(table: Table): Row | null {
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
    headerOverGeometries(data)
  );
}

/** R leaves out the name of its column of row names. */
export function namesOf(table: Table, header: Row, rows: Row[], doubts?: string[]): string[] {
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
  const hint = fields.map((_, at) => at + 1).slice(0, 3);
  if (!table.file.options.columns)
    doubts?.push(
      'the header is one name short, so the first column is read as row numbers; ' +
        `if it is not, give --columns ${hint.join()}`,
    );
  return ['', ...fields];
}
