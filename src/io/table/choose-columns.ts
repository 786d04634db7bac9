// Whether a table lists edges or points, and in which columns.
import { InputError } from '../../model/errors.js';
import { chooseWeight, endPairs, isCoordinateName, weightRank, wordsOf } from '../column-names.js';
import type { GraphFile } from '../graph-file.js';
import { DIGITS } from '../numbers.js';
import { lineError, quoted } from '../text.js';
import { type Choice, type Column, hasFractions, isCounter, isUnique, label, labels, namesIn } from './columns.js';
import type { Layout } from './layout.js';
import { axesFor, looksLikePoints, namedAxes, unnamedAxes } from './point-columns.js';

const isNamedWeight = ({ name }: Column): boolean => weightRank(name) >= 0;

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
      (column) => !ends.includes(column) && (column.values.some((value) => /\d/.test(value)) || isNamedWeight(column)),
    )
    .filter(({ name, values }) => wordsOf(name) !== 'id' || !isUnique(values))
    .map((column) => ({ column, name: label(column), isNumeric: column.isNumeric }));
  const weight = chooseWeight(file, others, labels(ends));
  return { format: 'edges', columns: weight ? [...ends, weight.column] : ends };
}

/** Notices for a table of edges with no telling header, where the same numbers could mean something else. */
function noteOtherReadings(file: GraphFile, [first, second, third]: Column[]): void {
  if (file.options.format || !second.isNumeric) return;
  const asPoints = 'if they are points, give --format points';
  const isPath = second.values.slice(0, -1).every((value, row) => value === first.values[row + 1]);
  if (!third) {
    file.notice(`the two columns are read as edges that weigh 1${first.isNumeric ? `; ${asPoints}` : ''}`);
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

/** The points that the header names, unless it names edges more surely. */
function pointsByName(file: GraphFile, layout: Layout, columns: Column[]): Choice | null {
  const pairs = endPairs(namesIn(columns));
  const axes = file.options.format || pairs[0]?.sure ? null : namedAxes(layout.columns);
  if (!axes) return null;
  const isWhole = !axes.columns.some(hasFractions);
  const weight = columns.find(isNamedWeight);
  if (weight && (pairs.length > 0 || (columns.length === 3 && isWhole))) {
    file.notice(`the rows are read as edges; if ${labels(axes.columns)} are coordinates, give --format ${axes.format}`);
    return null;
  }
  const flat = axes.format === 'lat-lon' && namedAxes(layout.columns, 'points');
  if (flat) file.notice(`latitude and longitude are read; for ${labels(flat.columns)}, give --format points`);
  const third = columns.length === 3 && isWhole && !axes.columns.includes(columns[2]) ? columns[2] : undefined;
  const unused = weight ?? third;
  if (unused?.isNumeric)
    file.notice(
      `the rows are read as points; if they are edges that weigh ${quoted(label(unused))}, give --format edges`,
    );
  return axes;
}

/** The edges whose ends, or at least whose weight, the header names. */
function edgesByName(file: GraphFile, columns: Column[]): Choice | null {
  const others = columns.filter((column) => !isNamedWeight(column));
  const hasWeight = others.length < columns.length;
  // Names such as V1 and V2 at the front say no more than their places do.
  const isTelling = (ends: Column[]): boolean =>
    ends[0] === columns[0] ? columns.length > 3 && !/\d/.test(ends[0].name) : !ends.some(hasFractions);
  const [ends, rival] = endPairs(namesIn(columns)).flatMap(({ sure, columns: at }) => {
    const pair = at.map((i) => columns[i]);
    return sure || hasWeight || isTelling(pair) ? [pair] : [];
  });
  const passedOver = ends ? (rival ?? []) : others.slice(2);
  if (!ends && !hasWeight) return null;
  if (!ends && others.length < 2) {
    if (columns.length > 2) return null;
    throw new InputError(`an edge needs two vertices, and the only columns are ${quoted(labels(columns))}`);
  }
  const chosen = ends ?? others.slice(0, 2);
  if (!ends && passedOver.length > 0 && chosen.some(({ name }) => isCoordinateName(name)))
    throw new InputError(
      'the rows have coordinates, but no columns that name the two vertices; pick those with --columns',
    );
  if (passedOver.length > 0)
    file.notice(
      `${quoted(labels(chosen))} are read as the ends, not ${quoted(labels(passedOver))}; --columns picks others`,
    );
  return withWeight(
    file,
    chosen,
    columns.filter((column) => !passedOver.includes(column)),
  );
}

export function chooseColumns(file: GraphFile, layout: Layout): Choice {
  const { format, columns: wanted } = file.options;
  const pointFormat = format === 'points' || format === 'lat-lon' ? format : undefined;
  if (wanted) {
    const columns = givenColumns(wanted, layout);
    const axes = format ? null : namedAxes(columns);
    return axes?.columns.length === columns.length ? axes : { format: pointFormat ?? 'edges', columns };
  }
  if (pointFormat) return { format: pointFormat, columns: axesFor(layout.columns, pointFormat) };
  const columns = withoutIndex(file, layout);
  return pointsByName(file, layout, columns) ?? edgesByName(file, columns) ?? byPosition(file, layout, columns);
}
