// The columns of a list of points.
import { InputError } from '../../model/errors.js';
import { coordinateColumns, wordsOf } from '../column-names.js';
import { roughValue } from '../numbers.js';
import { type Choice, type Column, hasFractions, isCounter, isUnique, namesIn } from './columns.js';
import type { Layout } from './layout.js';

/** The columns that the header names as coordinates. Columns x and y that hold words are no coordinates. */
export function namedAxes(columns: Column[], wanted?: string): Choice | null {
  for (const format of ['lat-lon', 'points'] as const) {
    const axes = coordinateColumns(namesIn(columns), format)?.map((at) => columns[at]);
    const isOffered = axes
      ?.slice(0, 2)
      .every(({ isNumeric, values }) => isNumeric || !values.some(Boolean) || wanted || format === 'lat-lon');
    if (axes && isOffered && (wanted ?? format) === format) return { format, columns: axes };
  }
  return null;
}

/** The coordinates of a table that does not name them. */
export function unnamedAxes(columns: Column[], format: Choice['format']): Column[] {
  const numeric = columns.filter(({ isNumeric }) => isNumeric);
  const [first] = numeric;
  const isName = (): boolean =>
    first === columns[0] &&
    isUnique(first.values) &&
    !hasFractions(first) &&
    (isCounter(first.values) || numeric.slice(1).every(hasFractions));
  const axes = numeric.length > 2 && isName() ? numeric.slice(1) : numeric;
  if (axes.length === 2 || (axes.length === 3 && format === 'points')) return axes;
  throw new InputError(
    `the coordinates are not clear among ${axes.length} columns of numbers; name them with --columns`,
  );
}

/** Fractions in a vertex's place are coordinates, unless they come back often enough to join a graph. */
export function looksLikePoints(columns: Column[]): boolean {
  const [first, second] = columns;
  const distinct = new Set([...first.values, ...second.values]).size;
  return (
    (first.isNumeric || columns.length > 2) &&
    hasFractions(second) &&
    columns.slice(1).every(({ isNumeric }) => isNumeric) &&
    distinct > first.values.length + 1
  );
}

/** The coordinates of a table that is said to hold points of this format. */
export function axesFor(columns: Column[], format: 'points' | 'lat-lon'): Column[] {
  const named = namedAxes(columns, format) ?? namedAxes(columns);
  if (!named) return unnamedAxes(columns, format);
  // In a map's x and y, x is the longitude.
  return named.format === format ? named.columns : [named.columns[1], named.columns[0]];
}

/** The column that names the points: one that says so, or else the first whose values are all different. */
export function nameColumn({ columns, header }: Layout, axes: Column[]): Column | null {
  const others = columns.filter((column) => !axes.includes(column) && column.values.every(Boolean));
  const isCalled = ({ name }: Column): boolean =>
    /\b(id|name|label|node|vertex|point|city|station|site)\b/.test(wordsOf(name));
  const mayName = (column: Column): boolean =>
    isUnique(column.values) &&
    (!column.isNumeric ||
      (column.index < axes[0].index && column.values.every((value) => Number.isInteger(roughValue(value)))));
  const possible = others.filter(mayName);
  return (
    others.find((column) => isCalled(column) && isUnique(column.values)) ??
    possible.find(({ name }) => name !== '' || !header) ??
    possible.at(0) ??
    others.find(({ name }) => /^(name|id|label)$/.test(wordsOf(name))) ??
    null
  );
}
