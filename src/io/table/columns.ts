// A table's columns, as its first rows show them.
import { ABSENT, isFraction, isNumber, roughValue } from '../numbers.js';
import { mostCommon, type Row } from './table.js';

export interface Column {
  index: number;
  /** From the header. Empty where that has none. */
  name: string;
  /** The sample's values. */
  values: string[];
  isNumeric: boolean;
}

export interface Choice {
  format: 'edges' | 'points' | 'lat-lon';
  /** The ends and perhaps the weight, or the coordinates. */
  columns: Column[];
}

/** Whether the values count up by one from 0 or 1, as row numbers do. */
export function isCounter(values: string[]): boolean {
  const start = roughValue(values[0]);
  return (start === 0 || start === 1) && values.every((value, row) => roughValue(value) === start + row);
}

export function isUnique(values: string[]): boolean {
  return new Set(values).size === values.length;
}

export function columnsOf(rows: Row[], names: string[] = []): Column[] {
  const width = Math.max(names.length, mostCommon(rows.map(({ fields }) => fields.length)));
  return Array.from({ length: width }, (_, index) => {
    const values = rows.map(({ fields }) => fields[index] ?? '');
    const present = values.filter((value) => !ABSENT.test(value));
    return { index, name: names[index] ?? '', values, isNumeric: 2 * present.filter(isNumber).length > present.length };
  }).filter(({ name, values }) => name !== '' || values.some(Boolean));
}

export function label({ name, index }: Column): string {
  return name || String(index + 1);
}

export const labels = (columns: Column[]): string => columns.map(label).join();
export const namesIn = (columns: Column[]): string[] => columns.map(({ name }) => name);
export const hasFractions = ({ values, isNumeric }: Column): boolean => isNumeric && values.some(isFraction);
