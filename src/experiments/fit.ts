// Fitting words and tables to a width.

/** A table, and what all its rows have in common. */
export interface Block {
  heading: string;
  /** The header row comes first. */
  rows: string[][];
}

export const TERMINAL_WIDTH = 80;
/** In letters of a page's table. */
export const PAGE_WIDTH = 90;
const COLUMN_GAP = 2;

export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

export function groupBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    (groups.get(key) ?? groups.set(key, []).get(key))?.push(item);
  }
  return [...groups.values()];
}

export function distinct<Value>(values: Value[]): Value[] {
  return [...new Set(values)];
}

/** Leaves out the columns that no row uses. */
export function toRows(records: Record<string, string>[]): string[][] {
  const used = Object.keys(records[0]).filter((name) => records.some((record) => record[name]));
  return [used, ...records.map((record) => used.map((name) => record[name]))];
}

export function widthOf(rows: string[][]): number {
  const widest = (column: number): number => rows.reduce((most, row) => Math.max(most, row[column].length), 0);
  return rows[0].reduce((sum, _, column) => sum + COLUMN_GAP + widest(column), -COLUMN_GAP);
}
