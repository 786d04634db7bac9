// The walk over a table's data, past the rows that people put among them.
import { endPairs } from '../column-names.js';
import { counted } from '../describe.js';
import { GEOMETRY } from '../formats/wkt.js';
import type { GraphFile } from '../graph-file.js';
import { isNumber, roughValue } from '../numbers.js';
import { lineError, quoted } from '../text.js';
import type { Column } from './columns.js';
import { HASHTAG, type Row, type Table } from './table.js';

export const TOTAL =
  /^((grand|sub)[ -]?)?(totals?|totale|sum|summe|somme|suma|gesamt|all|average|mean|count|σ)(:| .*)?$/i;
const MOST_FOOTERS = 20;
const FOOTER = /^([[(]\d+ rows\b|(sources?|notes?|quelle):|notes?\W*$|(end|eof)\W*$)/i;

export function firstFilled({ fields }: Row): string {
  return fields.find(Boolean) ?? '';
}

/** A remark below the data, such as its source. */
export function isFooter(row: Row): boolean {
  const filled = row.fields.filter(Boolean);
  return (
    FOOTER.test(row.text.replace(/^\W*"/, '')) ||
    (filled.length === 1 && /^\P{L}*\p{L}.*\s/u.test(filled[0]) && !GEOMETRY.test(filled[0]))
  );
}

/** To the digits that a spreadsheet shows. A label in any language may stand beside such a sum. */
function isSumOfWeights({ names: { table } }: GraphFile, text?: string): boolean {
  const sum = table.weights.subarray(0, table.count).reduce((all, weight) => all + weight, 0);
  return table.count > 1 && Math.abs(roughValue(text) - sum) <= 1e-3 * Math.abs(sum);
}

export function checkWidth(
  { file }: Table,
  { width, header }: { width: number; header: Row | null },
  row: Row,
  read: Column[],
): void {
  // Where columns are picked by position, what lies beyond them is the user's affair.
  if (row.fields.length <= width || (file.options.columns && !header)) return;
  const kind = file.format === 'edges' ? '' : `--format ${file.format} `;
  const skip = header ? `--skip ${header.number} ` : '';
  const hint = `${kind}${skip}--columns ${read.map(({ index }) => index + 1).join()}`;
  throw lineError(
    row,
    `expected ${width} fields, got ${row.fields.length}; ` +
      `a decimal comma, or a name that holds the separator, needs quotes. To ignore the further fields, give ${hint}`,
  );
}

export interface Body {
  header: Row | null;
  first: Row;
  /** The columns that are read. */
  columns: number[];
  /** Of those, the ones that hold numbers. */
  numeric: number[];
  /** Those that hold names. */
  naming: number[];
}

/** Gives `take` each row of data. Titles, comments, repeated headers, totals and footers are counted as skipped. */
export function walkBody(table: Table, body: Body, take: (row: Row) => void): void {
  const { file } = table;
  const { header, first, columns, numeric, naming } = body;
  const isComplete = ({ fields }: Row): boolean =>
    columns.every((column) => fields[column]) && numeric.every((column) => isNumber(fields[column]));
  // Joined files bring their headers along.
  const isHeaderAgain = ({ fields }: Row): boolean =>
    fields[fields.length - 1].charCodeAt(0) > 57 &&
    (header
      ? fields[0] === header.fields[0] && fields.join() === header.fields.join()
      : numeric.length > 0 && !fields.some(isNumber) && endPairs(fields)[0]?.sure);
  const isKnown = (row: Row): boolean => naming.some((column) => file.names.has(row.fields[column] ?? ''));
  const mayBeAside = (row: Row): boolean => {
    const start = firstFilled(row);
    if (start.charCodeAt(0) <= 57 && row.fields[columns[0]] && row.fields[columns[1]] && start[0] !== '(') return false;
    const isSum = (): boolean =>
      numeric.length === 1 && !isComplete(row) && !isKnown(row) && isSumOfWeights(file, row.fields[numeric[0]]);
    const isNameless = naming.length > 0 && naming.every((column) => !row.fields[column]) && !GEOMETRY.test(row.text);
    const isRemark = isFooter(row) && !file.names.has(start) && (!isComplete(row) || start.endsWith(':'));
    return isNameless || isRemark || (TOTAL.test(start) && !isKnown(row)) || isSum();
  };

  // Rows of numbers alone have their own notices.
  const looksLikeData = (row: Row): boolean =>
    numeric.length > 0 &&
    isComplete(row) &&
    row.fields.length === first.fields.length &&
    !row.fields.every(isNumber) &&
    !naming.every((column) => isNumber(first.fields[column]));

  // Rows such as "Total" are asides only at the end of the file, so they wait to see what follows.
  const waiting: Row[] = [];
  let commentedOut = 0;
  for (const row of table.rows()) {
    if (row.number === header?.number) continue;
    if (row.isComment || row.number < first.number || isHeaderAgain(row)) {
      file.skip(row);
      if (row.isComment && HASHTAG.test(row.text) && row.fields.length === first.fields.length && isComplete(row))
        commentedOut++;
      else if (!row.isComment && row.number < first.number && row.number > (header?.number ?? 0) && looksLikeData(row))
        file.notice(
          `line ${row.number}, ${quoted(row.text)}, is read as a heading; if it is data, give --skip ${row.number - 1}`,
        );
    } else if (row.number === first.number || waiting.length > MOST_FOOTERS || !mayBeAside(row)) {
      while (waiting.length > 0) take(waiting.shift() as Row);
      take(row);
    } else if (TOTAL.test(firstFilled(row)) && !isComplete(row) && /total|sum/i.test(firstFilled(row))) file.skip(row);
    else waiting.push(row);
  }
  for (const row of waiting) {
    file.skip(row);
    file.notice(`line ${row.number} is skipped as a total or a footer: ${quoted(row.text)}`);
  }
  if (commentedOut > 0 && file.options.comments === undefined)
    file.notice(
      `skipped as comments: ${counted(commentedOut, 'line')} of data after #, % or //; ` +
        'if that starts a name, give --comments no',
    );
}
