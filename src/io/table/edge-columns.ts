// The readings of a table as a list of edges.
import { InputError } from '../../model/errors.js';
import { endPairs, isCoordinateName, weightRank, wordsOf } from '../column-names.js';
import { refuseForeignTable } from '../foreign.js';
import type { Format } from '../graph-file.js';
import { columnsOption } from '../hints.js';
import { DIGITS } from '../numbers.js';
import { quoted } from '../text.js';
import { type Choice, type Column, hasFractions, isUnique, label, labels, namesIn, numbersRows } from './columns.js';
import type { Layout } from './layout.js';

const isNamedWeight = ({ name }: Column): boolean => weightRank(name) >= 0;
/** Names such as V1 and V2 say no more than their places do. */
const PLACEHOLDER = /^(\p{L}?|col|column|field|var|dim|pc|feature|unnamed) ?\d+$/u;

export function givenColumns(wanted: (string | number)[], { columns, header }: Layout): Column[] {
  const byName = (name: string): Column | undefined =>
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
  const areNames = wanted.includes('0');
  const chosen = wanted.map(String).map((text) => {
    const byPosition = DIGITS.test(text) && !areNames ? columns.find(({ index }) => index + 1 === +text) : undefined;
    const column = byPosition ?? byName(text);
    if (column) return column;
    const offer = columns.slice(0, 12).map((each) => (header ? quoted(label(each)) : label(each)));
    throw new InputError(
      `there is no column ${quoted(text)}; the columns are ${offer.join(', ')}${columns.length > 12 ? ', …' : ''}`,
    );
  });
  if (new Set(chosen).size < chosen.length) throw new InputError('--columns takes two or three different columns');
  return chosen;
}

function withEnds(ends: Column[], columns: Column[], notice?: string): Choice {
  const weights = columns
    .filter(
      (column) => !ends.includes(column) && (column.values.some((value) => /\d/.test(value)) || isNamedWeight(column)),
    )
    .filter(({ name, values }) => wordsOf(name) !== 'id' || !isUnique(values));
  return { format: 'edges', columns: ends, weights, notice };
}

/** Whether three columns of whole numbers could be edges, whatever they are called. */
const areWholeTriples = (columns: Column[]): boolean =>
  columns.length === 3 && columns[2].isNumeric && !columns.slice(0, 2).some(hasFractions);

/** The header names the two ends, or at least the weight. */
export function edgesByName({ kept: columns, axes }: Layout, said?: Format): Choice | string {
  const others = columns.filter((column) => !isNamedWeight(column));
  const weight = columns.find(isNamedWeight);
  const isTelling = (ends: Column[]): boolean =>
    !ends.some(hasFractions) &&
    (ends[0] !== columns[0] || (columns.length > 3 && !PLACEHOLDER.test(wordsOf(ends[0].name))));
  const pairs = endPairs(namesIn(columns));
  const [ends, rival] = pairs.flatMap(({ sure, columns: at }) => {
    const pair = at.map((i) => columns[i]);
    return sure || weight || isTelling(pair) ? [pair] : [];
  });
  if (axes && !said && !(weight && (ends || areWholeTriples(columns)))) return 'the header names coordinates';
  if (!ends && (!weight || (others.length < 2 && columns.length > 2))) return 'the header names no ends and no weight';
  if (!ends && others.length < 2)
    throw new InputError(`an edge needs two vertices, and the only columns are ${quoted(labels(columns))}`);
  const chosen = ends ?? others.slice(0, 2);
  const passedOver = ends ? (rival ?? []) : others.slice(2);
  if (!ends && passedOver.length > 0 && chosen.some(({ name }) => isCoordinateName(name)))
    throw new InputError(
      'the rows have coordinates, but no columns that name the two vertices; pick those with --columns',
    );
  const instead = [...(rival ?? others.slice(-2)), ...(weight ? [weight] : [])];
  const notice =
    `${quoted(labels(chosen))} are read as the ends, not ${quoted(labels(passedOver))}; ` +
    `for others, give their columns, as in ${columnsOption(instead)}`;
  const rest = columns.filter((column) => !passedOver.includes(column));
  return withEnds(chosen, rest, passedOver.length > 0 ? notice : undefined);
}

/** Two ends and perhaps a weight, in that order unless the values rule it out. */
export function edgesByPosition({ kept: columns, header, axes, rows }: Layout, said?: Format): Choice | string {
  const [first, second, third] = columns;
  if (!second) return `an edge needs two vertices, and the line is ${quoted(rows[0].text)}`;
  if (axes && !said && !(areWholeTriples(columns) && !axes.includes(third))) return 'the header names coordinates';
  if (!said) refuseForeignTable(columns);
  if (columns.length > 3) {
    const weights = columns.slice(2).filter(({ isNumeric }) => isNumeric);
    const hint = columnsOption([first, second, ...weights.slice(0, 1)]);
    if (header && !first.isNumeric && !second.isNumeric)
      return withEnds(
        [first, second],
        columns,
        `${quoted(labels([first, second]))} are read as the ends, as with ${hint}`,
      );
    const hasPoints = columns.some((column, at) => at > 0 && hasFractions(column) && hasFractions(columns[at - 1]));
    return (
      `it has ${columns.length} columns, ` +
      `and none is named as an end${hasPoints && !said ? '' : `; pick two vertices and a weight, as in ${hint}`}`
    );
  }
  const isWeightFirst = third && hasFractions(first) && !hasFractions(second) && !hasFractions(third);
  if (isWeightFirst || (third && second.isNumeric && !first.isNumeric && !third.isNumeric)) {
    const chosen = isWeightFirst ? [second, third, first] : [first, third, second];
    const hint = third.isNumeric ? `; if it is a vertex, give ${columnsOption(columns)}` : '';
    return { format: 'edges', columns: chosen, notice: `column ${label(chosen[2])} is read as the weight${hint}` };
  }
  const asPairs = !third && second.isNumeric && 'the two columns are read as edges that weigh 1';
  const asIndex =
    third &&
    numbersRows(first, second) &&
    `the first column is read as a vertex; if it only numbers the rows, give ${columnsOption([second, third])}`;
  const notice = (!said && (asPairs || asIndex)) || undefined;
  return header ? withEnds([first, second], columns, notice) : { format: 'edges', columns, notice };
}
