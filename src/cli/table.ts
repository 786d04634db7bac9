import Table from 'cli-table3';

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
