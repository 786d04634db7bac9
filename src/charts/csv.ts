// The numbers behind the charts. `report` and the demo page both write their CSVs from here.
import { csvFormatRow } from 'd3-dsv';
import { inert } from '../io/edge-csv.js';
import { type DeviceInfo, revisionOf, type Trial } from '../model/result.js';
import type { Spec } from '../model/spec.js';

interface TrialRow extends Trial {
  spec: Omit<Spec, 'trials' | 'firstTrial'>;
  revision?: number;
  device: DeviceInfo;
}

export const SPEC_COLUMNS = [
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

const TRIAL_COLUMNS: [name: string, valueOf: (record: TrialRow) => number | string | boolean | undefined][] = [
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
  ['root_share', (record) => record.spec.rootShare],
  ['root_weight', (record) => record.rootWeight],
  ['control_weight', (record) => record.controlWeight],
  ['target_gap', (record) => record.spec.gap],
];

export const CSV_HEADER = `${csvFormatRow([...SPEC_COLUMNS, ...TRIAL_COLUMNS.map(([name]) => name)])}\n`;

/** The columns that every version has written. New ones go after them. */
export const CSV_START = CSV_HEADER.slice(0, CSV_HEADER.indexOf(',revision'));

export type CsvValue = number | string | boolean | readonly number[] | null | undefined;

export function csvRow(spec: TrialRow['spec'], others: CsvValue[]): string {
  const values = [...SPEC_COLUMNS.map((name) => spec[name]), ...others];
  return `${csvFormatRow(values.map((value) => (Array.isArray(value) ? value.join(' ') : String(value ?? ''))))}\n`;
}

export function csvLine(record: TrialRow): string {
  return csvRow(
    record.spec,
    TRIAL_COLUMNS.map(([, valueOf]) => valueOf(record)),
  );
}
