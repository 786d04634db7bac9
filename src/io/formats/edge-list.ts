// Reads a table whose columns are known to hold edges.
import { chooseWeight } from '../column-names.js';
import { checkWidth, walkBody } from '../table/body.js';
import { type Choice, indices, label } from '../table/columns.js';
import type { Layout } from '../table/layout.js';
import type { Table } from '../table/table.js';
import { lineError, quoted } from '../text.js';
import { routeAdder } from './pgrouting.js';

export function readEdges(table: Table, layout: Layout, { columns: given, weights }: Choice): void {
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
