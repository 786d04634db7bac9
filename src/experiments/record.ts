// One line of a result file: a trial with everything needed to understand it.
import { counted } from '../io/describe.js';
import { InputError, messageOf } from '../model/errors.js';
import { type DeviceInfo, FORMAT, revisionField, type Trial, wasCorrected } from '../model/result.js';
import type { Spec } from '../model/spec.js';
import { resolveSpec } from '../plan/resolve-spec.js';

/** A spec less its range of trials, so that asking for more trials leaves it the same. */
export type Cell = Omit<Spec, 'trials' | 'firstTrial'>;

export interface TrialRecord extends Trial {
  format: number;
  spec: Cell;
  revision?: number;
  seed: number;
  device: DeviceInfo;
}

const OPTIONAL_NUMBERS = [
  'depth',
  'diameter',
  'lowerBound',
  'pieces',
  'forestWeight',
  'spliceWeight',
  'baseWeight',
  'centreBound',
  'agreesBelow',
  'rootWeight',
  'controlWeight',
] as const;

export function cellOf(spec: Spec): Cell {
  return Object.fromEntries(
    Object.entries(spec).filter(([name]) => name !== 'trials' && name !== 'firstTrial'),
  ) as Cell;
}

/** Equal for equal cells. Nulls are left out, so that an option added later does not rename old cells. */
export function cellKey(cell: Cell): string {
  return JSON.stringify(
    Object.entries(cell)
      .filter(([, value]) => value !== null)
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}

/** Trials are pooled only if they share this key: their cell, and the revision of the search that found them. */
export function poolKey(keyOfCell: string, revision: number = 1): string {
  return revision === 1 ? keyOfCell : `${keyOfCell} ${revision}`;
}

/** The pool that a trial run today would join. */
export function currentPoolKey(spec: Spec): string {
  return poolKey(cellKey(cellOf(spec)), revisionField(spec).revision);
}

/** True for results that are wrong, and not merely from an older search. */
export function hasWrongRootEdge({ spec, revision }: { spec: Cell; revision?: number | null }): boolean {
  return (revision ?? 1) === 1 && wasCorrected(spec);
}

export function wrongRootEdgeNotice(count: number): string {
  return (
    `${counted(count, 'trial')} from revision 1 of the dense spliced tree with a split and an odd diameter, ` +
    'which chose its root edge wrongly'
  );
}

export function toRecord(cell: Cell, device: DeviceInfo, trial: Trial): TrialRecord {
  return { format: FORMAT, spec: cell, ...revisionField(cell), seed: cell.seed, device, ...trial };
}

export function recordLine(record: TrialRecord): string {
  return `${JSON.stringify(record)}\n`;
}

/** Every field that the seed fixes, as one list. */
export function resultNumbers(trial: Trial): number[] {
  return [
    trial.weight,
    ...OPTIONAL_NUMBERS.map((name) => trial[name] ?? -1),
    ...(trial.levels ?? []).flatMap((level) => [level.size, level.weight]),
  ];
}

function isAmount(value: unknown): boolean {
  return typeof value === 'number' && value >= 0 && value < Infinity;
}

function faultOf(record: Partial<TrialRecord>): string | null {
  const { format, spec, device, trial, weight, seconds, levels, revision = 1 } = record;
  if (typeof format !== 'number' || typeof spec !== 'object' || spec === null) return 'it is not a hoptree trial';
  if (format !== FORMAT) return `it has format ${format}, and this hoptree reads format ${FORMAT}`;
  if (!Number.isInteger(revision) || revision < 1) return 'its revision is not a whole number from 1 up';
  if (trial === undefined || !Number.isInteger(trial) || trial < 0) return 'it has no trial number';
  if (!isAmount(weight) || !isAmount(seconds)) return 'it has no weight or no time';
  if (typeof device?.adapter !== 'string' || (device.backend !== 'gpu' && device.backend !== 'cpu'))
    return 'it has no device';
  if (
    levels !== undefined &&
    !(Array.isArray(levels) && levels.every((level) => isAmount(level?.size) && isAmount(level.weight)))
  )
    return 'its levels are damaged';
  if (spec.rootShare && [record.lowerBound, record.rootWeight, record.controlWeight].includes(undefined))
    return 'it is a window with a weight missing';
  const damaged = OPTIONAL_NUMBERS.find((name) => record[name] !== undefined && !isAmount(record[name]));
  return damaged ? `its ${damaged} is not a number` : null;
}

/** Checks records, and each distinct spec only once. */
export class RecordParser {
  private readonly cells = new Map<string, { cell: Cell; key: string }>();

  parse(value: unknown): { record: TrialRecord; key: string } {
    const record = value as TrialRecord;
    const fault = faultOf(record ?? {});
    if (fault) throw new InputError(fault);
    const text = JSON.stringify(record.spec);
    const known = this.cells.get(text) ?? this.learn(text, record.spec);
    record.spec = known.cell;
    return { record, key: poolKey(known.key, record.revision) };
  }

  private learn(text: string, spec: Cell): { cell: Cell; key: string } {
    try {
      const cell = cellOf(resolveSpec(spec));
      const key = cellKey(cell);
      if (key !== cellKey(spec)) throw new Error('an option is missing');
      this.cells.set(text, { cell, key });
      return { cell, key };
    } catch (error) {
      throw new InputError(`its spec is damaged: ${messageOf(error)}`);
    }
  }
}
