// A table's columns, as its first rows show them.
import { ABSENT, isFraction, isNumber, roughValue } from '../numbers.js';
import type { Row } from './table.js';

export interface Column {
  index: number;
  /** From the header. Empty where that has none. */
  name: string;
  handle: string;
  /** The sample's values. */
  values: string[];
  isNumeric: boolean;
}

export interface Choice {
  format: 'edges' | 'points' | 'lat-lon';
  /** The ends and perhaps the weight, or the coordinates, or one column of WKT. */
  columns: Column[];
  /** Where the weight is still to be chosen, the columns that could hold it. */
  weights?: Column[];
  notice?: string;
}

export function mostCommon(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  // Titles come first and are narrow, so a tie goes to the larger value.
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** Whether the values count up by one from 0 or 1, as row numbers do. */
export function isCounter(values: string[]): boolean {
  const start = roughValue(values[0]);
  return (start === 0 || start === 1) && values.every((value, row) => roughValue(value) === start + row);
}

/** Whether the first column counts the rows, and not just because the edges form a path. */
export function numbersRows({ values }: Column, second: Column): boolean {
  return values.length > 2 && isCounter(values) && values.slice(1).some((value, row) => value !== second.values[row]);
}

export function isUnique(values: string[]): boolean {
  return new Set(values).size === values.length;
}

export function columnsOf(rows: Row[], names: string[] = []): Column[] {
  const width = Math.max(names.length, mostCommon(rows.map(({ fields }) => fields.length)));
  return Array.from({ length: width }, (_, index) => {
    const values = rows.map(({ fields }) => fields[index] ?? '');
    const present = values.filter((value) => !ABSENT.test(value));
    const name = names[index] ?? '';
    const handle = /^\p{L}.{0,40}$/u.test(name) && names.indexOf(name) === index ? name : String(index + 1);
    return { index, name, handle, values, isNumeric: 2 * present.filter(isNumber).length > present.length };
  }).filter(({ name, values }) => name !== '' || values.some(Boolean));
}

export function label({ name, index }: Column): string {
  return name || String(index + 1);
}

export const indices = (columns: Column[]): number[] => columns.map(({ index }) => index);
export const labels = (columns: Column[]): string => columns.map(label).join();
export const namesIn = (columns: Column[]): string[] => columns.map(({ name }) => name);
export const hasFractions = ({ values, isNumeric }: Column): boolean => isNumeric && values.some(isFraction);
