// Options that a message suggests, spelt so that they can be pasted into a shell, and read back.
import { csvFormatRow } from 'd3-dsv';
import { InputError } from '../model/errors.js';
import { splitter } from './fields.js';

export function shellWord(text: string): string {
  if (/^[\p{L}\d_.,/:+-]+$/u.test(text)) return text;
  // Double quotes work in Windows's shells too, but leave these characters live in others.
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", `'\\''`)}'` : `"${text}"`;
}

/** What a shell would make of a quoted `shellWord`. Any other text is returned as it is. */
export function fromShellWord(text: string): string {
  if (/^"[^"]*"$/.test(text)) return text.slice(1, -1);
  return /^'([^']|'\\'')*'$/.test(text) ? text.slice(1, -1).replaceAll(`'\\''`, "'") : text;
}

/** An option's value as one row of CSV. */
export function listIn(option: string, text: string): string[] {
  const rows = text.includes('"') ? [text] : text.split('\n');
  return rows.flatMap((row) => {
    const fields = splitter(',')(row.normalize());
    if (typeof fields === 'string') throw new InputError(`${option}: a quotation mark is not closed`);
    return fields.filter(Boolean);
  });
}

/** The library spells its options as a program would. */
export function asFlags(message: string): string {
  return message.replaceAll('skipUnreachable: true', '--skip-unreachable').replaceAll('forest: true', '--forest');
}

/** What `--columns` knows a column or an attribute by: its name, or its position where the name would not do. */
export interface Handled {
  handle: string;
}

export function columnsOption(columns: Handled[]): string {
  return `--columns ${shellWord(csvFormatRow(columns.map(({ handle }) => handle)))}`;
}
