// Options that a message suggests, spelt so that they can be pasted into a shell.
import { csvFormatRow } from 'd3-dsv';

export function shellWord(text: string): string {
  if (/^[\p{L}\d_.,/:+-]+$/u.test(text)) return text;
  // Double quotes work in Windows's shells too, but leave these characters live in others.
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", `'\\''`)}'` : `"${text}"`;
}

/** What `--columns` knows a column or an attribute by: its name, or its position where the name would not do. */
export interface Handled {
  handle: string;
}

export function columnsOption(columns: Handled[]): string {
  return `--columns ${shellWord(csvFormatRow(columns.map(({ handle }) => handle)))}`;
}
