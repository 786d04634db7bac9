// What goes with a graph: its roots, and the small files of its terminals and its prizes.
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { GraphFile } from './graph-file.js';
import { listIn } from './hints.js';
import { isNumber, withOwnMark } from './numbers.js';
import { type Row, Table } from './table/table.js';
import { lineError, quoted, Text } from './text.js';

/** A row of CSV, or else one name that holds a comma. The result has the graph's own spellings. */
export function rootsIn(text: string, { names }: GraphFile): string[] {
  const [listed, whole] = [listIn('--roots', text), text.trim().normalize()];
  const isOne = names.has(whole) && !listed.every((name) => names.has(name));
  return (isOne ? [whole] : listed).map((name) => names.resolve(name));
}

/** One name on each line. A name that the graph lacks may be in quotes, as programs write them. */
export function readTerminals(bytes: Uint8Array, { names, options }: GraphFile): string[] {
  return Array.from(new Text(bytes, options.encoding).lines(), (line) => {
    const text = line.text.trim();
    const name = names.has(text) ? text : text.replace(/^"(.*)"$/, '$1').replaceAll('""', '"');
    if (names.has(name)) return name;
    // A header, or a first name that the graph lacks, does not hide the second column.
    const [, first, separator, second] = /^"?(.*?)"?([\t,;| ])\s*([^\s,;|]+|\d+,\d+)$/.exec(text.slice(0, 500)) ?? [];
    if (isNumber(second) && (separator === '\t' || names.has(first.trim())))
      throw lineError(
        line,
        `the file has two columns, as in ${quoted(text)}, and terminals are one name on each line; ` +
          'if the numbers are prizes, give the file to --prizes',
      );
    return name;
  });
}

function prizesIn(table: Table, { names }: GraphFile): Map<string, number> {
  const prizes = new Map<string, number>();
  const isVertex = ({ fields }: Row): boolean => fields.slice(0, 2).some((field) => names.has(field));
  // Titles and a header have no prize, and name no vertex.
  const first = table.data.find((row) => isNumber(row.fields.at(-1)) || names.has(row.fields[0]));
  if (!first) throw new InputError('the file has no rows of a name and a prize');
  const header = table.data.findLast(({ number }) => number < first.number);
  // pandas and R put row numbers under an empty name.
  const left = Number(header?.fields.length === 3 && header.fields[0] === '' && isVertex(first));
  for (const row of table.rows()) {
    const fields = row.isComment ? table.fieldsOf(row.text) : row.fields.slice(left);
    // A vertex may be called #a.
    if (row.isComment ? !names.has(fields[0] ?? '') : row.number < first.number) continue;
    if (fields.length > 2) throw lineError(row, `expected a name and a prize, got ${fields.length} fields`);
    const [given = '', text] = fields;
    if (!names.has(given)) throw lineError(row, `${quoted(given)} is not a vertex of the graph`);
    const name = names.resolve(given);
    if (prizes.has(name)) throw lineError(row, `${quoted(given)} has a prize already`);
    prizes.set(name, table.file.numbers.prize(text, row));
  }
  table.file.numbers.finish();
  return prizes;
}

/** Rows of a name and a prize, perhaps below a header. The keys are the graph's own names. */
export function readPrizes(
  bytes: Uint8Array,
  graph: GraphFile,
  encoding: string | undefined = graph.options.encoding,
): Map<string, number> {
  const text = new Text(bytes, encoding);
  // Cut at spaces too, a name of two words and its prize would look like an edge.
  const separator = /\S\t+\S/.test(text.start) && !/[,;]\t/.test(text.start) ? 'tab' : undefined;
  return withOwnMark(graph.options.decimal, (decimal) =>
    prizesIn(new Table(new GraphFile(text, { decimal, separator }, LIMITS.solveBytes)), graph),
  );
}
