// One step tells the format from the content, never from the file's name. Then one reader reads it.
import { oneOf, onlyKnownOptions, shown, wholeNumber } from '../model/checks.js';
import type { NamedEdge } from '../model/edge-table.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import type { Metric, Point } from '../model/point-set.js';
import { refuseForeignBytes, refuseForeignText } from './foreign.js';
import { DIMACS_SIGN, readDimacs } from './formats/dimacs.js';
import { GRAPHML_SIGN, readGraphMl } from './formats/graphml.js';
import { NETWORKX_SIGN, readNetworkX } from './formats/networkx.js';
import { readStp, STP_SIGN } from './formats/stp.js';
import { readTsplib, TSPLIB_SIGN } from './formats/tsplib.js';
import { type Format, FORMATS, GraphFile, type ReadOptions, type SeparatorName, SEPARATORS } from './graph-file.js';
import { DECIMAL_MARKS, type DecimalMark, OtherMark } from './numbers.js';
import { readList } from './table/lists.js';
import { readMatrix } from './table/matrix-rows.js';
import { findMatrix } from './table/matrix-shape.js';
import { isOrPoints, isOrSteiner, readOrPoints, readOrSteiner } from './table/or-library.js';
import { Table } from './table/table.js';
import { Text } from './text.js';
import { gunzip, isGzip, TOO_LARGE } from './unpack.js';

/** The last is a Blob or a File. */
export type FileContent = string | Uint8Array | ArrayBuffer | { size: number; arrayBuffer(): Promise<ArrayBuffer> };

/** How a file was read. */
export interface Reading {
  format: Format;
  gzip: boolean;
  encoding: string;
  /** Null unless the file is a table. */
  separator: SeparatorName | null;
  decimal: DecimalMark;
  /** Those that were read, by name or by position from 1. Null where the format has no choice of them. */
  columns: string[] | null;
  /** Null unless the graph is a point set. */
  metric: Metric | null;
  vertices: number;
  /** Of a point set, all pairs. */
  edges: number;
  /** Titles, comments, totals and the like. Blank lines and the header are not counted. */
  linesSkipped: number;
  /** The numbers of the first ten. */
  firstSkipped: number[];
  /** What was in doubt, and the option that settles it. */
  notices: string[];
}

export interface ReadGraph {
  /** With a bound added, this is a problem for `solve`. */
  graph: ({ edges: NamedEdge<string>[] } | { points: Point[]; metric: Metric }) & {
    terminals: string[] | null;
    root: string | null;
  };
  input: Reading;
}

/** The formats that show themselves by their keywords. Any other file is a table. */
const SIGNED: [Format, RegExp, (file: GraphFile) => void][] = [
  ['graphml', GRAPHML_SIGN, readGraphMl],
  ['stp', STP_SIGN, readStp],
  ['tsplib', TSPLIB_SIGN, readTsplib],
  ['dimacs', DIMACS_SIGN, readDimacs],
  ['networkx', NETWORKX_SIGN, readNetworkX],
];
const TAKES_COLUMNS: Format[] = ['edges', 'points', 'lat-lon', 'networkx', 'graphml'];
const HEAP_BYTES_PER_EDGE = 80;

function checkOptions(options: ReadOptions): void {
  onlyKnownOptions(options, [
    'format',
    'columns',
    'skip',
    'separator',
    'decimal',
    'encoding',
    'comments',
    'zero',
    'instance',
  ]);
  const { format, columns, skip, separator, decimal, comments, zero, instance } = options;
  if (format !== undefined) oneOf('format', format, FORMATS);
  if (separator !== undefined) oneOf('separator', separator, Object.keys(SEPARATORS));
  if (decimal !== undefined) oneOf('decimal', decimal, DECIMAL_MARKS);
  if (zero !== undefined) oneOf('zero', zero, ['no-edge', 'weight']);
  if (skip !== undefined) wholeNumber('skip', skip, 0, LIMITS.solveBytes);
  if (instance !== undefined) wholeNumber('instance', instance, 1);
  if (comments !== undefined && typeof comments !== 'boolean')
    throw new InputError(`comments must be true or false, got ${shown(comments)}`);
  if (columns !== undefined && !(Array.isArray(columns) && columns.length >= 1 && columns.length <= 3))
    throw new InputError(`columns must list two or three columns, such as from,to,km; got ${shown(columns)}`);
}

function readTable(file: GraphFile): void {
  const table = new Table(file);
  const { format, columns } = file.options;
  const is = (name: Format, detect: (table: Table) => boolean): boolean => {
    file.format = name;
    return format ? format === name : !columns && detect(table);
  };
  if (is('or-steiner', isOrSteiner)) return readOrSteiner(table);
  if (is('or-points', isOrPoints)) return readOrPoints(table);
  const matrix = is('matrix', () => true) && findMatrix(table);
  return matrix ? readMatrix(table, matrix) : readList(table);
}

function readText(text: Text, options: ReadOptions, heapBytes: number): GraphFile {
  const file = new GraphFile(text, options, heapBytes);
  const { start } = text;
  const signed = SIGNED.find(([name, sign]) => (options.format ? name === options.format : sign.test(start)));
  if (!signed && !options.format) refuseForeignText(start);
  if (start.trim() === '' && text.lines().next().done) throw new InputError('the file is empty');
  for (let number = 1; number <= (options.skip ?? 0); number++) file.skip({ number });
  if (signed) file.format = signed[0];
  (signed?.[2] ?? readTable)(file);
  if (options.columns && !TAKES_COLUMNS.includes(file.format))
    throw new InputError(`the format ${file.format} has no columns to choose`);
  if (file.format !== 'graphml' && file.format !== 'or-points') file.holds(1);
  file.finish();
  return file;
}

/** Reads a graph, and keeps its edges in typed arrays. `heapBytes` is the heap that it may take. */
export async function readGraphFile(
  content: Uint8Array | string,
  options: ReadOptions = {},
  heapBytes: number = Infinity,
): Promise<{ file: GraphFile; input: Reading }> {
  checkOptions(options);
  const isString = typeof content === 'string';
  const packed = isString ? new TextEncoder().encode(content) : content;
  if (packed.length > LIMITS.solveBytes) throw new InputError(TOO_LARGE);
  const gzip = isGzip(packed);
  const bytes = gzip ? await gunzip(packed) : packed;
  refuseForeignBytes(bytes);
  const text = new Text(bytes, isString ? 'utf-8' : options.encoding);
  let file: GraphFile;
  try {
    file = readText(text, options, heapBytes);
  } catch (error) {
    if (!(error instanceof OtherMark)) throw error;
    file = readText(text, { ...options, decimal: error.mark }, heapBytes);
  }
  const { format, separator, columns, metric, linesSkipped, firstSkipped } = file;
  const vertices = file.names.table.names.length;
  const edges = file.points ? (vertices * (vertices - 1)) / 2 : file.names.table.count;
  const how = { format, gzip, encoding: text.encoding, separator, decimal: file.numbers.mark, columns, metric };
  return { file, input: { ...how, vertices, edges, linesSkipped, firstSkipped, notices: [...file.notices] } };
}

/** The same as plain arrays. */
export async function readPlainGraph(
  content: FileContent,
  options: ReadOptions,
  heapBytes: number,
): Promise<ReadGraph> {
  if (content instanceof Blob && content.size > LIMITS.solveBytes) throw new InputError(TOO_LARGE);
  const whole = content instanceof Blob ? await content.arrayBuffer() : content;
  const given = whole instanceof ArrayBuffer ? new Uint8Array(whole) : whole;
  if (typeof given !== 'string' && !(given instanceof Uint8Array))
    throw new InputError(`expected a file's content as text, bytes or a Blob, got ${shown(given)}`);
  const { file, input } = await readGraphFile(given, options, heapBytes);
  const { points, metric, root } = file;
  if (points && metric) return { graph: { points, metric, terminals: null, root }, input };
  const { table } = file.names;
  file.claimHeap(HEAP_BYTES_PER_EDGE * table.count);
  // A list of edges cannot show a vertex that has none, and a spanning tree must not miss it in silence.
  const joined = new Uint8Array(table.names.length);
  for (const v of table.ends.subarray(0, 2 * table.count)) joined[v] = 1;
  const terminals = file.terminals ?? (joined.includes(0) ? table.names : null);
  return { graph: { edges: [...table], terminals, root }, input };
}
