// Whether a table lists edges or points, and in which columns.
import { InputError } from '../../model/errors.js';
import { chooseWeight, coordinateColumns, endPairs, weightRank, wordsOf } from '../column-names.js';
import type { GraphFile } from '../graph-file.js';
import { DIGITS, isFraction, roughValue } from '../numbers.js';
import { lineError, quoted } from '../text.js';
import { type Column, isCounter, isUnique, type Layout } from './header.js';

export interface Choice {
  format: 'edges' | 'points' | 'lat-lon';
  /** The ends and perhaps the weight, or the coordinates. */
  columns: Column[];
}

export function label({ name, index }: Column): string {
  return name || String(index + 1);
}

const labels = (columns: Column[]): string => columns.map(label).join();
const namesIn = (columns: Column[]): string[] => columns.map(({ name }) => name);
const hasFractions = ({ values, isNumeric }: Column): boolean => isNumeric && values.some(isFraction);

function namedAxes(columns: Column[], wanted?: string): Choice | null {
  for (const format of ['lat-lon', 'points'] as const) {
    const axes = coordinateColumns(namesIn(columns), format)?.map((at) => columns[at]);
    const isOffered = axes
      ?.slice(0, 2)
      .every(({ isNumeric, values }) => isNumeric || !values.some(Boolean) || wanted || format === 'lat-lon');
    if (axes && isOffered && (wanted ?? format) === format) return { format, columns: axes };
  }
  return null;
}

function givenColumns(wanted: (string | number)[], { columns, header }: Layout): Column[] {
  const byName = (name: string): Column | undefined =>
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
  const areNames = wanted.includes('0');
  const chosen = wanted.map((each) => {
    const text = String(each);
    const byPosition = DIGITS.test(text) && !areNames ? columns.find(({ index }) => index + 1 === +text) : undefined;
    const column = byPosition ?? byName(text);
    if (column) return column;
    const offer = header ? columns.map((each) => quoted(label(each))).join(', ') : `${labels(columns)}, with no header`;
    throw new InputError(`there is no column ${quoted(text)}; the columns are ${offer}`);
  });
  if (chosen.length < 2 || new Set(chosen).size < chosen.length)
    throw new InputError('--columns takes two or three different columns');
  return chosen;
}

/** The columns less those of row numbers or row names. */
function withoutIndex(file: GraphFile, { columns, header }: Layout): Column[] {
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
  file.notice(`the first column is read as row numbers; if it is not, name the columns, as in --columns 1,2,3`);
  return kept.slice(1);
}

function withWeight(file: GraphFile, ends: Column[], columns: Column[]): Choice {
  const others = columns
    .filter(
      (column) =>
        !ends.includes(column) && (column.values.some((value) => /\d/.test(value)) || weightRank(column.name) >= 0),
    )
    .map((column) => ({ column, name: label(column), isNumeric: column.isNumeric }));
  const weight = chooseWeight(file, others, labels(ends));
  return { format: 'edges', columns: weight ? [...ends, weight.column] : ends };
}

/** The coordinates of a table that does not name them. */
function unnamedAxes(columns: Column[], format: Choice['format']): Column[] {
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
function looksLikePoints(columns: Column[]): boolean {
  const [first, second] = columns;
  const distinct = new Set([...first.values, ...second.values]).size;
  return (
    (first.isNumeric || columns.length > 2) &&
    hasFractions(second) &&
    columns.slice(1).every(({ isNumeric }) => isNumeric) &&
    distinct > first.values.length + 1
  );
}

/** Notices for a table of edges with no telling header, where the same numbers could mean something else. */
function noteOtherReadings(file: GraphFile, [first, second, third]: Column[]): void {
  if (file.options.format || !second.isNumeric) return;
  const asPoints = 'if they are points, give --format points';
  const isPath = second.values.slice(0, -1).every((value, row) => value === first.values[row + 1]);
  if (!third) {
    if (first.isNumeric) file.notice(`the two columns are read as edges that weigh 1; ${asPoints}`);
  } else if (isCounter(first.values) && first.values.length > 2 && !isPath) {
    const asIndex = `if the first only numbers the rows, give --columns ${labels([second, third])}`;
    file.notice(`the columns are read as two vertices and a weight; ${asPoints}; ${asIndex}`);
  } else if (hasFractions(first) || hasFractions(second) || (!first.isNumeric && isUnique(first.values)))
    file.notice(`the columns are read as two vertices and a weight; ${asPoints}`);
}

function byPosition(file: GraphFile, layout: Layout, columns: Column[]): Choice {
  const [row] = layout.rows;
  const [first, second, third] = columns;
  if (!second) throw lineError(row, `expected an edge, a point or a row of a matrix, got ${quoted(row.text)}`);
  const isWeightFirst = columns.length === 3 && hasFractions(first) && !hasFractions(second) && !hasFractions(third);
  const isWeightMiddle = columns.length === 3 && second.isNumeric && !first.isNumeric && !third.isNumeric;
  if (isWeightFirst || isWeightMiddle) {
    const chosen = isWeightFirst ? [second, third, first] : [first, third, second];
    file.notice(
      `column ${label(chosen[2])} is read as the weight; if it is a vertex, give --columns ${labels(columns)}`,
    );
    return { format: 'edges', columns: chosen };
  }
  if (!file.options.format && columns.length <= 4 && looksLikePoints(columns)) {
    file.notice(
      'the rows are read as points in space; for latitude and longitude give --format lat-lon, and for edges --format edges',
    );
    return { format: 'points', columns: unnamedAxes(columns, 'points') };
  }
  if (columns.length > 3 && !(layout.header && !first.isNumeric && !second.isNumeric))
    throw lineError(
      row,
      `expected 3 fields, got ${columns.length}; pick two vertices and a weight, as in --columns ${labels(columns.slice(0, 3))}. A matrix must be square, and a decimal comma needs quotes`,
    );
  noteOtherReadings(file, columns);
  if (!layout.header) return { format: 'edges', columns };
  if (columns.length > 3)
    file.notice(`${quoted(labels([first, second]))} are read as the ends; --columns picks others`);
  return withWeight(file, [first, second], columns);
}

export function chooseColumns(file: GraphFile, layout: Layout): Choice {
  const { format, columns: wanted } = file.options;
  const pointFormat = format === 'points' || format === 'lat-lon' ? format : undefined;
  if (wanted) {
    const columns = givenColumns(wanted, layout);
    const axes = format ? null : namedAxes(columns);
    return axes?.columns.length === columns.length ? axes : { format: pointFormat ?? 'edges', columns };
  }
  if (pointFormat) {
    const named = namedAxes(layout.columns, pointFormat) ?? namedAxes(layout.columns);
    // In a map's x and y, x is the longitude.
    const axes = named && named.format !== pointFormat ? [named.columns[1], named.columns[0]] : named?.columns;
    return { format: pointFormat, columns: axes ?? unnamedAxes(layout.columns, pointFormat) };
  }

  const columns = withoutIndex(file, layout);
  const pairs = endPairs(namesIn(columns)).map(({ sure, columns: at }) => ({ sure, ends: at.map((i) => columns[i]) }));
  const weights = columns.filter(({ name }) => weightRank(name) >= 0);
  const axes = format || pairs[0]?.sure ? null : namedAxes(layout.columns);
  const isWeightedPair = weights.length > 0 && (pairs.length > 0 || columns.length === 3);
  if (axes && (!isWeightedPair || (pairs.length === 0 && axes.columns.some(hasFractions)))) {
    const flat = axes.format === 'lat-lon' && namedAxes(layout.columns, 'points');
    if (flat) file.notice(`latitude and longitude are read; for ${labels(flat.columns)}, give --format points`);
    if (weights.length > 0)
      file.notice(
        `the rows are read as points, and ${quoted(weights[0].name)} is ignored; for edges, give --format edges`,
      );
    else if (
      axes.format === 'points' &&
      axes.columns.length === 2 &&
      columns.length === 3 &&
      columns[2].isNumeric &&
      axes.columns[0] === columns[0] &&
      !axes.columns.some(hasFractions)
    )
      file.notice(
        `the rows are read as points; if they are edges that weigh ${quoted(label(columns[2]))}, give --format edges`,
      );
    return axes;
  }
  if (axes)
    file.notice(`the rows are read as edges; if ${labels(axes.columns)} are coordinates, give --format ${axes.format}`);

  const [pair, rival] = pairs.filter(
    ({ sure, ends }) =>
      sure ||
      weights.length > 0 ||
      (ends[0] === columns[0] ? columns.length > 3 && !/\d/.test(ends[0].name) : !ends.some(hasFractions)),
  );
  if (pair) {
    if (rival && !rival.ends.some((end) => pair.ends.includes(end)))
      file.notice(
        `${quoted(labels(pair.ends))} are read as the ends, not ${quoted(labels(rival.ends))}; --columns picks others`,
      );
    return withWeight(
      file,
      pair.ends,
      columns.filter((column) => !rival?.ends.includes(column)),
    );
  }
  const others = columns.filter((column) => !weights.includes(column));
  if (weights.length > 0 && others.length === 1 && columns.length === 2)
    throw new InputError(`an edge needs two vertices, and the only columns are ${quoted(labels(columns))}`);
  if (weights.length === 0 || others.length < 2) return byPosition(file, layout, columns);
  if (others.length > 2)
    file.notice(`${quoted(labels(others.slice(0, 2)))} are read as the ends; --columns picks others`);
  return withWeight(file, others.slice(0, 2), columns);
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
