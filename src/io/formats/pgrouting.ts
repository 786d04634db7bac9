// pgRouting's tables of edges, in which a negative cost closes a direction.
import { wordsOf } from '../column-names.js';
import type { GraphFile } from '../graph-file.js';
import type { Column } from '../table/columns.js';
import type { Row } from '../table/table.js';

/** The function that adds a row's open directions, or null if the table is not pgRouting's. */
export function routeAdder(file: GraphFile, [u, v, cost]: Column[], all: Column[]): ((row: Row) => void) | null {
  const { columns, directed } = file.options;
  const named = (words: string): Column | undefined => all.find(({ name }) => wordsOf(name) === words);
  const weight = wordsOf(cost.name);
  const reverse = named(`reverse ${weight}`);
  const isPaired = reverse !== undefined || weight.startsWith('reverse cost');
  if (!isPaired && !(weight === 'cost' && named('source') && named('target') && (named('id') ?? named('gid'))))
    return null;
  const read = reverse && (directed || !columns) ? [cost, reverse] : [cost];
  return (row) => {
    const [from, to] = [u, v].map(({ index }) => file.names.vertex(row.fields[index]));
    const [forth, back] = read.map(({ index }) => {
      const value = file.numbers.weight(row.fields[index], row);
      // Without a reverse cost the table may be anyone's, and only pgRouting's own −1 is taken so.
      if (isPaired ? value >= 0 : value !== -1) return value;
      file.notice('a negative cost is read as a closed direction, as in pgRouting, and not as a weight');
      return Infinity;
    });
    if (directed) {
      if (forth < Infinity) file.addArc(from, to, forth);
      if (back < Infinity) file.addArc(to, from, back);
      return;
    }
    if (back !== undefined && forth !== back) file.noteDirections(from, to);
    const lighter = Math.min(forth, back ?? Infinity);
    if (lighter < Infinity) file.addEdge(from, to, lighter);
  };
}
