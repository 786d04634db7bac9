// Reads a list of edges or of points, whose columns are known.
import { chooseNames, chooseWeight } from '../column-names.js';
import { axesInDegrees } from '../degrees.js';
import { routeAdder } from '../formats/pgrouting.js';
import { coordinatesIn } from '../formats/wkt.js';
import { columnsOption } from '../hints.js';
import { roughValue } from '../numbers.js';
import { lineError, quoted } from '../text.js';
import { walkBody } from './body.js';
import { type Choice, type Column, hasFractions, indices, isUnique, label } from './columns.js';
import type { Layout } from './layout.js';
import type { Row, Table } from './table.js';

function checkWidth({ file }: Table, { width, header }: Layout, row: Row, read: Column[]): void {
  // Where columns are picked by position, what lies beyond them is the user's affair.
  if (row.fields.length <= width || (file.options.columns && !header)) return;
  const kind = file.format === 'edges' ? '' : `--format ${file.format} `;
  const hint = `${kind}${header ? `--skip ${header.number} ` : ''}--columns ${read.map(({ index }) => index + 1).join()}`;
  throw lineError(
    row,
    `expected ${width} fields, got ${row.fields.length}; a decimal comma, or a name that holds the separator, needs quotes. To ignore the further fields, give ${hint}`,
  );
}

function readEdges(table: Table, layout: Layout, { columns: given, weights }: Choice): void {
  const { file } = table;
  const { names, numbers } = file;
  const chosen =
    weights &&
    chooseWeight(
      file,
      weights.map((column) => ({ ...column, name: label(column) })),
      given,
    );
  const read = chosen ? [...given, chosen] : given;
  file.columns = read.map(label);
  const columns = indices(read);
  const [u, v, weight] = columns;
  const addRoute = weight === undefined ? null : routeAdder(file, read, layout.columns);
  const body = { header: layout.header, first: layout.rows[0], columns, numeric: columns.slice(2), naming: [u, v] };
  walkBody(table, body, (row) => {
    const { fields } = row;
    checkWidth(table, layout, row, read);
    if (!fields[u] || !fields[v]) throw lineError(row, `a vertex is missing in ${quoted(row.text)}`);
    if (addRoute) return addRoute(row);
    file.addArc(
      names.vertex(fields[u]),
      names.vertex(fields[v]),
      weight === undefined ? 1 : numbers.weight(fields[weight], row),
    );
  });
  if (layout.vertices) file.declareVertices(layout.vertices, names.has('0') ? 0 : 1);
  file.checkStatedSize(table.sample.filter(({ isComment }) => isComment));
}

function noteDegrees({ file }: Table, { axes }: Layout, read: Column[]): void {
  const { format, columns } = file.options;
  const isWkt = read.length === 1;
  // In a map's x and y, x is the longitude. Unnamed degrees have the latitude first.
  const usual = isWkt || axes ? 1 : 0;
  const order = !format && (isWkt || read.slice(0, 2).some(hasFractions)) && axesInDegrees(file.points ?? [], usual);
  if (!order || (isWkt && order[0] !== usual)) return;
  const isPlain = isWkt || (order[0] === usual && !columns && read.length === 2);
  const hint = isPlain ? '' : ` ${columnsOption(order.map((axis) => read[axis]))}`;
  file.notice(`the coordinates are read as a plane's, but may be degrees; if so, give --format lat-lon${hint}`);
}

function readPoints(table: Table, layout: Layout, { format, columns: read }: Choice): void {
  const { file } = table;
  const columns = indices(read);
  if (format === 'lat-lon' && columns.length > 2)
    throw lineError(layout.rows[0], 'latitude and longitude are two columns, not three');
  const others = layout.columns.filter((column) => !read.includes(column));
  const unnamed = others.filter(
    ({ isNumeric, index, values }) =>
      values.every(Boolean) &&
      isUnique(values) &&
      (!isNumeric || (index < columns[0] && values.every((value) => Number.isInteger(roughValue(value))))),
  );
  const naming = chooseNames(file, others) ?? unnamed.find(({ name }) => name !== '') ?? unnamed.at(0);
  file.metric = format === 'points' ? 'euclidean' : 'great-circle';
  file.columns = (naming ? [naming, ...read] : read).map(label);
  const isWkt = columns.length === 1;
  const body = {
    ...layout,
    first: layout.rows[0],
    columns,
    numeric: isWkt ? [] : columns,
    naming: naming ? [naming.index] : [],
  };
  walkBody(table, body, (row) => {
    checkWidth(table, layout, row, read);
    const texts = isWkt ? coordinatesIn(row.fields[columns[0]], row) : columns.map((column) => row.fields[column]);
    const value = (at: number, name: string, most?: number): number =>
      file.numbers.coordinate(name, texts[at], row, most);
    const point =
      format === 'lat-lon'
        ? { latitude: value(Number(isWkt), 'latitude', 90), longitude: value(Number(!isWkt), 'longitude', 360) }
        : {
            x: value(0, 'x coordinate'),
            y: value(1, 'y coordinate'),
            ...(texts.length > 2 && { z: value(2, 'z coordinate') }),
          };
    file.addSite(naming && (row.fields[naming.index] ?? ''), point, 'line', row.number);
  });
  noteDegrees(table, layout, read);
}

export function readList(table: Table, layout: Layout, choice: Choice): void {
  const { file } = table;
  file.format = choice.format;
  for (const doubt of [...layout.doubts, choice.notice]) if (doubt) file.notice(doubt);
  (choice.format === 'edges' ? readEdges : readPoints)(table, layout, choice);
}
