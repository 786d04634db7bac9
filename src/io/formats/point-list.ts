// Reads a table whose columns are known to hold points.
import { chooseNames } from '../column-names.js';
import { axesInDegrees } from '../degrees.js';
import { columnsOption } from '../hints.js';
import { Numbers, roughValue } from '../numbers.js';
import { checkWidth, walkBody } from '../table/body.js';
import { type Choice, type Column, hasFractions, indices, isUnique, label } from '../table/columns.js';
import type { Layout } from '../table/layout.js';
import type { Table } from '../table/table.js';
import { lineError } from '../text.js';
import { coordinatesIn } from './wkt.js';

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

export function readPoints(table: Table, layout: Layout, { format, columns: read }: Choice): void {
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
  // WKT has decimal points, whatever the separator suggests.
  const numbers = isWkt ? new Numbers(file.options.decimal) : file.numbers;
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
    const value = (at: number, name: string, most?: number): number => numbers.coordinate(name, texts[at], row, most);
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
