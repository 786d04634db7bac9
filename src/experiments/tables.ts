// The report's table of cells and its CSV of trials.
import { csvFormatRow } from 'd3-dsv';
import { formatWeight } from '../io/describe.js';
import { inert } from '../io/edge-csv.js';
import { formatCount } from '../model/checks.js';
import type { TrialRecord } from './record.js';
import { revisionOf, type Summary } from './tally.js';

const SPEC_COLUMNS = [
  'n',
  'terminals',
  'tree',
  'depth',
  'diameter',
  'levels',
  'slice',
  'split',
  'effort',
  'weights',
  'graph',
  'seed',
] as const;

const TRIAL_COLUMNS: [name: string, valueOf: (record: TrialRecord) => number | string | boolean | undefined][] = [
  ['trial', (record) => record.trial],
  ['weight', (record) => record.weight],
  ['lower_bound', (record) => record.lowerBound],
  ['true_depth', (record) => record.depth],
  ['true_diameter', (record) => record.diameter],
  ['pieces', (record) => record.pieces],
  ['forest_weight', (record) => record.forestWeight],
  ['splice_weight', (record) => record.spliceWeight],
  ['base_weight', (record) => record.baseWeight],
  ['seconds', (record) => record.seconds],
  ['backend', (record) => record.device.backend],
  ['adapter', (record) => inert(record.device.adapter)],
  // pandas and R both read these two words as booleans.
  ['software', (record) => (record.device.software ? 'TRUE' : 'FALSE')],
  ['revision', (record) => revisionOf(record) ?? undefined],
  ['optimal', ({ optimal }) => (optimal === undefined ? undefined : optimal ? 'TRUE' : 'FALSE')],
  ['centre_bound', (record) => record.centreBound],
  ['agrees_below', (record) => record.agreesBelow],
];

export const CSV_HEADER = `${csvFormatRow([...SPEC_COLUMNS, ...TRIAL_COLUMNS.map(([name]) => name)])}\n`;

/** The columns that every version has written. New ones go after them. */
export const CSV_START = CSV_HEADER.slice(0, CSV_HEADER.indexOf(',revision'));

export function csvLine(record: TrialRecord): string {
  const values = [
    ...SPEC_COLUMNS.map((name) => record.spec[name]),
    ...TRIAL_COLUMNS.map(([, valueOf]) => valueOf(record)),
  ];
  return `${csvFormatRow(values.map((value) => (Array.isArray(value) ? value.join(' ') : String(value ?? ''))))}\n`;
}

/** A header row, then a row for each cell. Columns that no cell uses are left out. */
export function summaryRows(summaries: Summary[]): string[][] {
  const weight = (value: number | null): string => (value === null ? '' : formatWeight(value));
  const specText = ({ spec }: Summary, name: (typeof SPEC_COLUMNS)[number]): string => {
    if (name === 'n' || name === 'terminals')
      return name === 'n' || spec.terminals < spec.n ? formatCount(spec[name]) : '';
    return name === 'tree' && spec.tree === 'mst' && spec.terminals < spec.n
      ? 'Steiner heuristic'
      : String(spec[name] ?? '');
  };
  const columns: [string, string[]][] = [
    ...SPEC_COLUMNS.map((name): [string, string[]] => [name, summaries.map((summary) => specText(summary, name))]),
    ['revision', summaries.map(({ revision }) => String(revision ?? ''))],
    ['trials', summaries.map(({ trials }) => formatCount(trials))],
    ...(['mean', 'stderr', 'lowerBound', 'expected', 'asymptotic'] as const).map((name): [string, string[]] => [
      name === 'lowerBound' ? 'lower bound' : name === 'expected' ? 'exact mean' : name,
      summaries.map((summary) => weight(summary[name])),
    ]),
  ];
  const used = columns.filter(([, cells]) => cells.some(Boolean));
  return [used.map(([name]) => name), ...summaries.map((_, row) => used.map(([, cells]) => cells[row]))];
}
