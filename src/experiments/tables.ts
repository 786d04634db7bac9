// The report's tables of cells, and its CSV of cells.
import { csvFormatRow } from 'd3-dsv';
import { csvRow, type CsvValue, SPEC_COLUMNS } from '../charts/csv.js';
import { formatBound, formatShare, formatWeight } from '../io/describe.js';
import { formatCount } from '../model/checks.js';
import { standingOfSpec } from '../plan/theory/threshold.js';
import { type Block, distinct, groupBy, toRows, widthOf } from './fit.js';
import type { Controlled, Measured, Pair } from './paired.js';
import type { Summary } from './tally.js';

/** `controlled` is there on request, and null for a cell with too few MSTs beside it. */
export type ReportedCell = Summary & { controlled?: Controlled | null };

const CELL_COLUMNS: [name: string, valueOf: (cell: ReportedCell) => CsvValue][] = [
  ['revision', (cell) => cell.revision],
  ['trials', (cell) => cell.trials],
  ['mean', (cell) => cell.mean],
  ['stderr', (cell) => cell.stderr],
  ['lower_bound', (cell) => cell.lowerBound],
  ['centre_bound', (cell) => cell.centreBound],
  ['expected', (cell) => cell.expected],
  ['asymptotic', (cell) => cell.asymptotic],
  ['regime', ({ spec }) => standingOfSpec(spec).regime],
  ['delta', ({ spec }) => standingOfSpec(spec).delta],
  ['true_depth', (cell) => cell.depth],
  ['true_diameter', (cell) => cell.diameter],
  ['seconds', (cell) => cell.seconds],
  ['devices', (cell) => cell.devices.join('; ')],
  ['root_share', ({ spec }) => spec.rootShare],
  ['target_gap', ({ spec }) => spec.gap],
  ['variance', (cell) => cell.variance],
  ['interval_low', (cell) => cell.interval?.[0]],
  ['interval_high', (cell) => cell.interval?.[1]],
  ['controlled_mean', (cell) => cell.controlled?.value],
  ['controlled_stderr', (cell) => cell.controlled?.stderr],
];

const CELLS_HEADER = csvFormatRow([...SPEC_COLUMNS, ...CELL_COLUMNS.map(([name]) => name)]);

/** The columns that every version has written. New ones go after them. */
export const CELLS_START = CELLS_HEADER.slice(0, CELLS_HEADER.indexOf(',target_gap'));

export function* cellsCsv(summaries: ReportedCell[]): Generator<string> {
  yield `${CELLS_HEADER}\n`;
  for (const cell of summaries)
    yield csvRow(
      cell.spec,
      CELL_COLUMNS.map(([, valueOf]) => valueOf(cell)),
    );
}

type Row = Record<string, string>;

const weight = (value: number | null): string => (value === null ? '' : formatWeight(value));

function cellRow({ spec, revision, trials }: Pick<Summary, 'spec' | 'revision' | 'trials'>): Row {
  return {
    ...Object.fromEntries(SPEC_COLUMNS.map((name) => [name, String(spec[name] ?? '')])),
    n: formatCount(spec.n),
    terminals: spec.terminals < spec.n ? formatCount(spec.terminals) : '',
    tree: spec.rootShare ? 'window' : spec.tree === 'mst' && spec.terminals < spec.n ? 'Steiner heuristic' : spec.tree,
    'target gap': spec.gap === undefined ? '' : formatShare(spec.gap),
    'root share': spec.rootShare?.toExponential() ?? '',
    revision: String(revision ?? ''),
    trials: formatCount(trials),
  };
}

function toRow(means: Summary): Row {
  const isRough = means.asymptotic !== null && standingOfSpec(means.spec).regime === 'at';
  return {
    ...cellRow(means),
    mean: weight(means.mean),
    stderr: weight(means.stderr),
    'lower bound': means.lowerBound === null ? '' : formatBound(means.lowerBound),
    'exact mean': weight(means.expected),
    asymptotic: (isRough ? '~' : '') + weight(means.asymptotic),
  };
}

/** Settings go into the heading whenever the rows that have them agree. */
const SETTINGS = ['weights', 'graph', 'seed', 'levels', 'effort', 'target gap', 'revision'];
/** A table that is too wide is parted by the first of these that it has. */
const PARTINGS = [
  'weights',
  'tree',
  'graph',
  'levels',
  'terminals',
  'n',
  'seed',
  'effort',
  'target gap',
  'revision',
  'root share',
  'split',
  'slice',
  'diameter',
  'depth',
  'trials',
];

function phrase(name: string, value: string): string {
  if (name === 'tree') return value;
  if (name === 'n') return `n = ${value}`;
  return ['weights', 'graph', 'terminals', 'trials'].includes(name) ? `${value} ${name}` : `${name} ${value}`;
}

/** The `lifted` columns have one value in all rows that have any, and go into the heading. */
function fitBlocks(rows: Row[], lifted: string[], width: number): Block[] {
  const valuesOf = (name: string): string[] => distinct(rows.map((row) => row[name])).filter(Boolean);
  const inHeading = [...lifted, ...SETTINGS.filter((name) => valuesOf(name).length === 1)];
  const blanks = Object.fromEntries(inHeading.map((name) => [name, '']));
  const table = toRows(rows.map((row) => ({ ...row, ...blanks })));
  const parting = widthOf(table) > width && PARTINGS.find((name) => table[0].includes(name));
  if (parting)
    return groupBy(rows, (row) => row[parting]).flatMap((own) => fitBlocks(own, [...lifted, parting], width));
  const named = distinct(['tree', ...Object.keys(rows[0])]).filter((name) => inHeading.includes(name));
  const phrases = named.flatMap((name) => valuesOf(name).map((value) => phrase(name, value)));
  return [{ heading: phrases.join(', '), rows: table }];
}

/** A row for each cell, in as few tables as fit the width. */
export function summaryBlocks(summaries: Summary[], width: number): Block[] {
  return fitBlocks(summaries.map(toRow), [], width);
}

/** With the half width of its 95% interval. */
function withReach({ value, interval }: Pick<Measured, 'value' | 'interval'>): string {
  return weight(value) + (interval ? ` ± ${weight(interval[1] - value)}` : '');
}

function titled(title: string, rows: Row[], width: number): Block[] {
  if (rows.length === 0) return [];
  return fitBlocks(rows, [], width).map((block) => ({ ...block, heading: `${title} ${block.heading}` }));
}

function againstText({ against: { spec, revision } }: Pair): string {
  const settings = {
    levels: spec.levels,
    slice: spec.slice,
    split: spec.split,
    effort: spec.effort,
    gap: spec.gap,
    revision,
  };
  const given = Object.entries(settings).filter(([, value]) => value !== null && value !== undefined);
  return [spec.tree, ...given.map(([name, value]) => `${name} ${String(value)}`)].join(', ');
}

/** The tables that `report` adds on request. */
export function statisticsBlocks(cells: ReportedCell[], pairs: Pair[], variance: boolean, width: number): Block[] {
  const spreads = (variance ? cells : []).map((cell) => ({
    ...cellRow(cell),
    mean: withReach({ ...cell, value: cell.mean }),
    variance: cell.variance?.toExponential(3) ?? '',
  }));
  const controlled = cells.flatMap(({ controlled: own, ...cell }) =>
    own ? [{ ...cellRow({ ...cell, trials: own.trials }), mean: withReach(own) }] : [],
  );
  const pairRow = (pair: Pair): Row => ({
    ...cellRow(pair),
    difference: withReach(pair.difference),
    ratio: withReach(pair.ratio),
  });
  return [
    ...titled('Variance of one trial; ± is the 95% interval.', spreads, width),
    ...titled('With the MST as a control; ± is the 95% interval.', controlled, width),
    ...groupBy(pairs, againstText).flatMap((own) =>
      titled(`On the same graphs as ${againstText(own[0])}; ± is the 95% interval.`, own.map(pairRow), width),
    ),
  ];
}
