// The readings of a table as a list of points.
import { coordinateColumns, endPairs, weightRank } from '../column-names.js';
import { isLatitude, isLongitude } from '../degrees.js';
import { IN_DEGREES, mostAreGeometries, POINT } from '../formats/wkt.js';
import type { Format } from '../graph-file.js';
import { columnsOption } from '../hints.js';
import { roughValue } from '../numbers.js';
import { type Choice, type Column, hasFractions, isCounter, isUnique, namesIn, numbersRows } from './columns.js';
import type { Layout } from './layout.js';

type PointFormat = 'points' | 'lat-lon';

const NAMES_EDGES = 'the header names the parts of an edge';
const namesEnds = (columns: Column[]): boolean => Boolean(endPairs(namesIn(columns))[0]?.sure);
const isSilent = ({ kept, axes }: Layout): boolean =>
  !axes && !namesEnds(kept) && kept.every(({ name }) => weightRank(name) < 0);

/** The columns that the header names as coordinates. Columns x and y that hold words are no coordinates. */
export function namedAxes(columns: Column[], format: PointFormat, isSaid: boolean = false): Choice | null {
  const axes = coordinateColumns(namesIn(columns), format)?.map((at) => columns[at]);
  const isOffered = ({ isNumeric, values }: Column): boolean => isNumeric || !values.some(Boolean);
  return axes && (isSaid || format === 'lat-lon' || axes.slice(0, 2).every(isOffered))
    ? { format, columns: axes }
    : null;
}

export function pointsByName({ columns, kept }: Layout, format: PointFormat, said?: Format): Choice | string {
  if (!said && namesEnds(kept)) return NAMES_EDGES;
  const other = said && namedAxes(columns, format === 'points' ? 'lat-lon' : 'points');
  // In a map's x and y, x is the longitude.
  const swapped = other && { format, columns: [other.columns[1], other.columns[0]] };
  const choice = namedAxes(columns, format, Boolean(said)) ?? swapped;
  if (!choice) return 'the header names no coordinates';
  const namesRows = ({ values }: Column): boolean =>
    values.length <= columns.length && choice.columns.every(({ name }) => values.includes(name));
  const notice =
    'the rows are read as points, though they have the names of the columns, as in a matrix; ' +
    'a matrix is square, and has its names in front';
  return !said && columns.some(namesRows) ? { ...choice, notice } : choice;
}

/** One column holds geometries. Lines are left to an edge list, unless they stand where its ends would. */
export function wktPoints({ columns, kept }: Layout, said?: Format): Choice | string {
  const [column, rival] = columns.filter(({ values }) => mostAreGeometries(values.filter(Boolean)));
  const fits = column && !rival && (column.values.some((value) => POINT.test(value)) || kept.indexOf(column) < 2);
  if (!fits) return 'no one column holds WKT points';
  const isOnEarth = said ? said === 'lat-lon' : IN_DEGREES.test(column.values[0]);
  return { format: isOnEarth ? 'lat-lon' : 'points', columns: [column] };
}

/** The columns of numbers, less a first one that numbers the points. */
function unnamedAxes(columns: Column[], format: PointFormat): Choice | string {
  const numeric = columns.filter(({ isNumeric }) => isNumeric);
  const [first] = numeric;
  const isName = (): boolean =>
    first === columns[0] &&
    isUnique(first.values) &&
    !hasFractions(first) &&
    (isCounter(first.values) || numeric.slice(1).every(hasFractions));
  const axes = numeric.length > 2 && isName() ? numeric.slice(1) : numeric;
  if (axes.length === 2 || (axes.length === 3 && format === 'points')) return { format, columns: axes };
  return axes.length < 2 ? 'it has fewer than two columns of numbers' : pickAmong(axes, format);
}

/** Suggests two columns of fractions side by side, and takes them for degrees if they could be. */
function pickAmong(numeric: Column[], format?: Format): string {
  const fractions = numeric.filter(hasFractions);
  const pair = (fractions.length > 1 ? fractions : numeric).slice(0, 2);
  const inRange = [isLatitude, isLongitude].every((holds, at) => pair[at].values.map(roughValue).every(holds));
  const kind = format === 'lat-lon' || (!format && inRange && fractions.length === 2) ? 'lat-lon' : 'points';
  return (
    `a point has at most three coordinates, and the header names none among ${numeric.length} columns of numbers; ` +
    `pick them, as in --format ${kind} ${columnsOption(pair)}`
  );
}

/** Fractions stand in a vertex's place, and do not come back often enough to join a graph. */
export function pointsByValue(layout: Layout, said?: Format): Choice | string {
  const { kept } = layout;
  const [first, second] = kept;
  const fits =
    !said &&
    isSilent(layout) &&
    kept.length > 1 &&
    kept.length <= 4 &&
    (first.isNumeric || kept.length > 2) &&
    hasFractions(second) &&
    kept.slice(1).every(({ isNumeric }) => isNumeric) &&
    new Set([...first.values, ...second.values]).size > first.values.length + 1;
  return fits ? unnamedAxes(kept, 'points') : 'its first columns hold no coordinates';
}

/** Numbers that could be coordinates, though they are more likely edges. */
export function loosePoints(layout: Layout, said?: Format): Choice | string {
  if (said) return unnamedAxes(layout.columns, said === 'lat-lon' ? said : 'points');
  if (!isSilent(layout)) return NAMES_EDGES;
  const [first, second, third, fourth] = layout.kept;
  const numeric = layout.kept.filter(({ isNumeric }) => isNumeric);
  if (numeric.length < 2) return 'it has fewer than two columns of numbers';
  if (fourth) return pickAmong(numeric);
  const isNamed = !first.isNumeric && isUnique(first.values);
  const fits = second.isNumeric && (!third || numbersRows(first, second) || isNamed || hasFractions(second));
  return fits ? unnamedAxes(layout.columns, 'points') : 'its first columns hold vertices';
}
