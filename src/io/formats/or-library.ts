// OR-Library's layouts, which have no keywords: only their counts tell them from other tables.
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { DIGITS, isFraction, isNumber } from '../numbers.js';
import type { Row, Table } from '../table/table.js';
import { lineError, quoted } from '../text.js';

const valuesOf = (row?: Row): string[] => row?.fields.filter(Boolean) ?? [];
const isCounts = (row: Row | undefined, length: number): boolean =>
  valuesOf(row).length === length && valuesOf(row).every((value) => DIGITS.test(value));
const isNumbers = (row: Row | undefined, length: number): boolean =>
  valuesOf(row).length === length && valuesOf(row).every(isNumber);

/** The sample after any titles. */
function untitled({ data }: Table): Row[] {
  return data.slice(
    Math.max(
      0,
      data.findIndex((row) => valuesOf(row).every(isNumber)),
    ),
  );
}

/** Returns the function that gives the next row of numbers, and null at the end. */
function numberRows(table: Table): () => Row | null {
  const first = untitled(table).at(0)?.number ?? 0;
  const rows = table.rows();
  return () => {
    for (let next = rows.next(); !next.done; next = rows.next()) {
      const row = next.value;
      if (!row.isComment && row.number >= first && !/^eof$/i.test(row.fields[0]))
        return { ...row, fields: valuesOf(row) };
      table.file.skip(row);
    }
    return null;
  };
}

function expect(row: Row | null, length: number, what: string): Row {
  if (!row) throw new InputError(`expected ${what}, but the file ends: it seems cut short`);
  if (row.fields.length !== length) throw lineError(row, `expected ${what}, got ${quoted(row.text)}`);
  return row;
}

/** "n m", m edges, the number of terminals, and the terminals. */
export function isOrSteiner(table: Table): boolean {
  const [counts, edge] = untitled(table);
  if (!isCounts(counts, 2) || !isNumbers(edge, 3)) return false;
  let afterCount = false;
  for (const row of table.dataFrom(edge)) {
    if (afterCount) return true;
    afterCount = isCounts(row, 1);
  }
  return afterCount;
}

export function readOrSteiner(table: Table): void {
  const { file } = table;
  const next = numberRows(table);
  const counts = expect(next(), 2, 'the numbers of vertices and edges');
  const n = file.count('the number of vertices', counts.fields[0], counts, LIMITS.solveVertices);
  const m = file.count('the number of edges', counts.fields[1], counts, LIMITS.solveEdges);
  const allEdges = `${m} edges, each as two vertices and a weight`;
  for (let edge = 0; edge < m; edge++) {
    const row = expect(next(), 3, allEdges);
    const [u, v, weight] = row.fields;
    file.addEdge(file.numbered(u, n, row), file.numbered(v, n, row), file.numbers.weight(weight, row));
  }
  const row = expect(next(), 1, `the number of terminals after ${m} edges`);
  const declared = file.count('the number of terminals', row.fields[0], row, n);
  const terminals: string[] = (file.terminals = []);
  for (let more; (more = next());) for (const name of more.fields) terminals.push(file.numberedName(name, n, more));
  if (terminals.length !== declared)
    throw new InputError(`the file lists ${terminals.length} terminals, but declares ${declared}`);
  file.declareVertices(n);
}

/** Perhaps the number of problems; then for each the number of points, and the points. */
export function isOrPoints(table: Table): boolean {
  const rows = untitled(table);
  const hasMany = isCounts(rows[1], 1);
  const [count, ...points] = rows.slice(Number(hasMany));
  const width = valuesOf(points[0]).length;
  if (!isCounts(count, 1) || !isNumbers(points[0], width) || width < 2 || width > 3) return false;
  const [n, fractions] = [Number(valuesOf(count)[0]), points.some((row) => isFraction(valuesOf(row)[0]))];
  if (n === 0 || (n > 1 && points.length > 1 && !isNumbers(points[1], width))) return false;
  // Two or three rows of as many numbers, from a zero on, are a matrix.
  if (n === width && points.every((row, at) => Number(valuesOf(row)[at]) === 0)) return false;
  if (fractions || width === 3) return fractions;
  // Whole numbers may be the edges of a graph whose size comes first. Then they stay within that size.
  const size = Number(valuesOf(rows[0])[0]);
  const fitsGraph = points.every((row) => valuesOf(row).every((value) => Number(value) >= 0 && Number(value) <= size));
  const isCounted = table.isWhole
    ? points.length === n || (hasMany && isCounts(points[n], 1))
    : n >= points.length || isCounts(points[n], 1);
  if (!isCounted || (fitsGraph && (hasMany || !table.isWhole))) return false;
  table.file.notice('the rows are read as points, after their number; if they are edges, give --format edges');
  return true;
}

export function readOrPoints(table: Table): void {
  const { file } = table;
  const next = numberRows(table);
  const rows = untitled(table);
  const hasMany = isCounts(rows[1], 1);
  const axes = valuesOf(rows[hasMany ? 2 : 1]).length === 3 ? ['x', 'y', 'z'] : ['x', 'y'];
  const readCount = (what: string): number => {
    const row = expect(next(), 1, what);
    return file.count(what, row.fields[0], row, LIMITS.solvePoints);
  };
  const problems = hasMany ? readCount('the number of problems') : 1;
  const wanted = file.options.instance ?? 1;
  file.holds(problems);
  for (let problem = 1; problem <= wanted; problem++) {
    const n = readCount('the number of points');
    for (let point = 1; point <= n; point++) {
      const row = expect(next(), axes.length, `${n} points, each as ${axes.length} coordinates`);
      const [x, y, z] = axes.map((axis, at) => file.numbers.coordinate(`${axis} coordinate`, row.fields[at], row));
      if (problem === wanted) file.addPoint(String(point), { x, y, ...(axes.length === 3 && { z }) }, row);
    }
  }
  const after = next();
  if (after && (wanted === problems || after.fields.length > 1))
    throw lineError(after, `more points follow than the ${file.points?.length ?? 0} declared`);
  file.metric = 'euclidean';
  file.columns = axes;
}
