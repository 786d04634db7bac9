import Table from 'cli-table3';
import { type Block, TERMINAL_WIDTH, wrap } from '../experiments/fit.js';

const BORDERS = [
  'top',
  'top-mid',
  'top-left',
  'top-right',
  'bottom',
  'bottom-mid',
  'bottom-left',
  'bottom-right',
  'left',
  'left-mid',
  'mid',
  'mid-mid',
  'right',
  'right-mid',
];
const NO_BORDERS = { ...Object.fromEntries(BORDERS.map((name) => [name, ''])), middle: '  ' };

/** Aligned columns. `alignment` has a letter for each: l or r. */
export function table(alignment: string, rows: string[][]): string {
  const layout = new Table({
    chars: NO_BORDERS,
    colAligns: [...alignment].map((letter) => (letter === 'r' ? 'right' : 'left')),
    style: { 'padding-left': 0, 'padding-right': 0, head: [], border: [] },
  });
  for (const row of rows) layout.push(row);
  return layout.toString().replace(/ +$/gm, '');
}

/** Each table under its heading, and followed by an empty line. */
export function blockLines(blocks: Block[]): string[] {
  return blocks.flatMap(({ heading, rows }) => [
    ...(heading ? wrap(heading, TERMINAL_WIDTH) : []),
    table('r'.repeat(rows[0].length), rows),
    '',
  ]);
}
