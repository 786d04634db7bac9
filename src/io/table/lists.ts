// Lists of edges and lists of points.
import { counted } from '../describe.js';
import { lineError, quoted } from '../text.js';
import { walkBody } from './body.js';
import { chooseColumns } from './choose-columns.js';
import { type Choice, label } from './columns.js';
import { findLayout, type Layout } from './layout.js';
import { nameColumn } from './point-columns.js';
import type { Row, Table } from './table.js';

function checkWidth({ file }: Table, { width, header }: Layout, row: Row): void {
  // Where columns are picked by position, what lies beyond them is the user's affair.
  if (row.fields.length <= width || (file.options.columns && !header)) return;
  throw lineError(
    row,
    `expected ${width} fields, got ${row.fields.length}; a decimal comma, or a name that holds the separator, needs quotes, and --skip with --columns 1,2,3 reads by position`,
  );
}

function readEdges(table: Table, layout: Layout, choice: Choice): void {
  const { file } = table;
  const columns = choice.columns.map(({ index }) => index);
  const [u, v, weight] = columns;
  const body = { header: layout.header, first: layout.rows[0], columns, numeric: columns.slice(2), naming: [u, v] };
  walkBody(table, body, (row) => {
    const { fields } = row;
    checkWidth(table, layout, row);
    if (!fields[u] || !fields[v]) throw lineError(row, `a vertex is missing in ${quoted(row.text)}`);
    file.addEdge(fields[u], fields[v], weight === undefined ? 1 : file.numbers.weight(fields[weight], row));
  });
}

function readPoints(table: Table, layout: Layout, choice: Choice): void {
  const { file } = table;
  const { numbers, names } = file;
  const columns = choice.columns.map(({ index }) => index);
  const naming = nameColumn(layout, choice.columns);
  if (choice.format === 'lat-lon' && columns.length > 2)
    throw lineError(layout.rows[0], 'latitude and longitude are two columns, not three');
  file.metric = choice.format === 'points' ? 'euclidean' : 'great-circle';
  if (naming) file.columns?.unshift(label(naming));
  let renamed = 0;
  const body = { ...layout, first: layout.rows[0], columns, numeric: columns, naming: naming ? [naming.index] : [] };
  walkBody(table, body, (row) => {
    checkWidth(table, layout, row);
    const value = (at: number, name: string, most?: number): number =>
      numbers.coordinate(name, row.fields[columns[at]], row, most);
    const point =
      choice.format === 'lat-lon'
        ? { latitude: value(0, 'latitude', 90), longitude: value(1, 'longitude', 360) }
        : {
            x: value(0, 'x coordinate'),
            y: value(1, 'y coordinate'),
            ...(columns.length > 2 && { z: value(2, 'z coordinate') }),
          };
    let name = naming ? (row.fields[naming.index] ?? '') : String(names.table.names.length + 1);
    // Two towns may well share a name.
    if (name === '' || names.has(name)) [name, renamed] = [`${name} (line ${row.number})`.trim(), renamed + 1];
    file.addPoint(name, point, row);
  });
  if (renamed > 0) file.notice(`the line number is added to ${counted(renamed, 'repeated or empty name')}`);
}

export function readList(table: Table): void {
  const layout = findLayout(table);
  const choice = chooseColumns(table.file, layout);
  table.file.format = choice.format;
  table.file.columns = choice.columns.map(label);
  (choice.format === 'edges' ? readEdges : readPoints)(table, layout, choice);
}
