// Edge lists: CSV, TSV or columns between spaces, with or without a title and a header.
import { dsvFormat } from 'd3-dsv';
import { InputError } from '../model/errors.js';
import type { GraphFile } from './graph-file.js';
import { type Line, lineError } from './text.js';
import { type DecimalMark, looksLikeNumber, readWeights } from './weights.js';

interface Row extends Line {
  fields: string[];
}

const SEPARATORS = ['\t', ';', ',', '|', ' '];
const SAMPLE_LINES = 200;
const MOST_TITLE_LINES = 20;
const COLUMN_NAMES = [
  /^(u|from|source|src|tail|start|origin|(node|vertex) ?(1|a))$/,
  /^(v|to|target|dst|dest|destination|head|end|(node|vertex) ?(2|b))$/,
  /^(w|weight|cost|length|distance|dist)\b/,
];
const COMMENT = /^\s*(#|%|\/\/)/;

/** Returns the function that cuts a line into trimmed fields, less the empty ones at its end. */
function splitter(separator: string): (text: string) => string[] {
  const quoted = dsvFormat(separator);
  const spaceBeforeQuote = new RegExp(`(^|[${separator}]) +"`, 'g');
  return (text) => {
    const line = separator === ' ' ? text.trim().replaceAll('\t', ' ') : text;
    const raw = line.includes('"')
      ? quoted.parseRows(line.replace(spaceBeforeQuote, '$1"').replace(/" +(?=[,;\t|]|$)/g, '"'))[0]
      : line.split(separator);
    const fields = raw.map((field) => field.trim().normalize());
    while (fields.at(-1) === '') fields.pop();
    return separator === ' ' ? fields.filter(Boolean) : fields;
  };
}

/** The separator under which the most lines look like edges. Three fields exactly are the best sign. */
function findSeparator(lines: Line[]): string {
  const sample = lines.slice(0, SAMPLE_LINES);
  const scores = SEPARATORS.map((separator) => {
    const rows = sample.map(({ text }) => splitter(separator)(text));
    const score = (fields: string[]): number =>
      fields.length >= 3 && fields.some(looksLikeNumber)
        ? fields.length === 3
          ? 3
          : 2
        : 0.001 * Math.min(3, fields.length);
    // Names and titles hold spaces far more often than the other separators.
    return rows.reduce((sum, fields) => sum + score(fields), 0) * (separator === ' ' ? 0.6 : 1);
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** The columns of u, v and the weight, if this row names all three. */
function namedColumns({ fields }: Row): number[] | null {
  const names = fields
    .map((field) => field.toLowerCase().replace(COMMENT, '').replaceAll('_', ' ').trim())
    .filter((name, i) => i > 0 || name !== '' || fields[0] === '');
  const columns = COLUMN_NAMES.map((pattern) => names.findIndex((name) => pattern.test(name)));
  return columns.includes(-1) ? null : columns;
}

function isPlainEdge({ fields }: Row): boolean {
  return fields.length >= 3 && fields[0] !== '' && fields[1] !== '' && looksLikeNumber(fields[2]);
}

/** A line before the first edge is a title or a header, unless it names vertices: then it is a broken edge. */
function isBrokenEdge({ fields }: Row, edges: Row[]): boolean {
  if (fields.length < 2 || fields.length > 3) return false;
  // "vertices edges", as in programming contests.
  if (
    fields.length === 2 &&
    /^\d+$/.test(fields[0]) &&
    fields[1] === String(edges.length) &&
    !edges.some((row) => row.fields.slice(0, 2).some((name) => Number(name) > Number(fields[0])))
  )
    return false;
  const ends = fields.slice(0, 2);
  if (edges.every((row) => looksLikeNumber(row.fields[0]))) return ends.every(looksLikeNumber);
  return edges.some((row) => ends.includes(row.fields[0]) || ends.includes(row.fields[1]));
}

function findBody(rows: Row[]): { body: Row[]; columns: number[]; width: number } {
  const isData = (row: Row): boolean =>
    !COMMENT.test(row.text) || (/^\s*[#%]\S/.test(row.text) && row.fields.length === 3 && isPlainEdge(row));
  const header = rows.slice(0, MOST_TITLE_LINES).findIndex(namedColumns);
  const above = rows.slice(0, Math.max(0, header)).filter((row) => isData(row) && isPlainEdge(row));
  // One line like an edge above a header is a title such as "Road lengths 2024". More are edges, as in joined files.
  if (header >= 0 && above.length <= 1 && !above.some((row) => isBrokenEdge(row, rows.slice(header + 1)))) {
    const headerText = rows[header].fields.join();
    const body = rows.slice(header + 1).filter((row) => isData(row) && row.fields.join() !== headerText);
    return { body, columns: namedColumns(rows[header]) ?? [], width: rows[header].fields.length };
  }
  const data = rows.filter((row) => isData(row) && !namedColumns(row));
  const first = data.findIndex(isPlainEdge);
  if (first < 0 || first > MOST_TITLE_LINES) {
    const suspect = data.find((row) => row.fields.length >= 2) ?? data.at(0);
    if (!suspect) throw new InputError('the file has no edges');
    throw lineError(
      suspect,
      `expected an edge as two vertices and a weight, got ${JSON.stringify(suspect.text.slice(0, 60))}`,
    );
  }
  const broken = data.slice(0, first).findIndex((row) => isBrokenEdge(row, data.slice(first)));
  return { body: data.slice(broken < 0 ? first : broken), columns: [0, 1, 2], width: 3 };
}

export function readEdgeList(lines: Line[], decimal?: DecimalMark): GraphFile {
  const separator = findSeparator(lines);
  const split = splitter(separator);
  const rows = lines
    .map((line) => ({ number: line.number, text: line.text, fields: split(line.text) }))
    .filter((row) => row.fields.length > 0);
  const { body, columns, width } = findBody(rows);
  const edges = body.map((row) => {
    const [u = '', v = '', weight = ''] = columns.map((column) => row.fields[column]);
    if (row.text.includes('"') && row.text.split('"').length % 2 === 0 && /(^|[\s,;|])"/.test(row.text))
      throw lineError(row, 'a quotation mark is not closed');
    if (row.fields.length > width)
      throw lineError(
        row,
        `expected ${width} fields, got ${row.fields.length}; a header with u, v and weight picks columns, and a decimal comma needs quotes`,
      );
    if (u === '' || v === '') throw lineError(row, 'a vertex is missing');
    return { number: row.number, u, v, weight };
  });
  const weights = readWeights(edges, separator === ';', decimal);
  return { edges: edges.map(({ u, v }, i) => ({ u, v, weight: weights[i] })), terminals: null, root: null };
}
