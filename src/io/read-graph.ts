// One step tells the format from the content, never from the file's name. Then one reader reads it.
import { oneOf, onlyKnownOptions, shown, wholeNumber } from '../model/checks.js';
import type { NamedEdge } from '../model/edge-table.js';
import { InputError, messageOf } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import type { Metric, Point } from '../model/point-set.js';
import { refuseForeignBytes, refuseForeignText } from './foreign.js';
import { DIMACS_SIGN, readDimacs } from './formats/dimacs.js';
import { GEOJSON_SIGN, readGeoJson } from './formats/geojson.js';
import { GRAPHML_SIGN, readGraphMl } from './formats/graphml.js';
import { MATRIX_MARKET_SIGN, readMatrixMarket } from './formats/matrix-market.js';
import { isNetworkX, readNetworkX } from './formats/networkx.js';
import { isPhylip, readPhylip } from './formats/phylip.js';
import { readStp, STP_SIGN } from './formats/stp.js';
import { readTsplib, TSPLIB_SIGN } from './formats/tsplib.js';
import { type Format, FORMATS, GraphFile, type ReadOptions, type SeparatorName, SEPARATORS } from './graph-file.js';
import { DECIMAL_MARKS, type DecimalMark, withOwnMark } from './numbers.js';
import { readTable } from './table/readings.js';
import { Table } from './table/table.js';
import { Text } from './text.js';
import { gunzip, isGzip, TOO_LARGE } from './unpack.js';
import { readPrizes, rootsIn } from './vertex-files.js';
import { NAME_KINDS } from './vertex-names.js';

/** The last is a Blob or a File. */
export type FileContent = string | Uint8Array | ArrayBuffer | { size: number; arrayBuffer(): Promise<ArrayBuffer> };

/** How to read a graph, and what goes with it. */
export interface ReadGraphOptions extends ReadOptions {
  /** One name, or several as a row of CSV. They take the place of the file's root. */
  roots?: string;
  /** A file with rows of a name and a prize. They take the place of the graph file's. */
  prizes?: FileContent;
}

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
    /** Only if they were given. */
    roots?: string[];
    /** Only if a file gives prizes. */
    prizes?: Map<string, number>;
    /** Only if it was asked for, and the graph has edges. */
    directed?: true;
  };
  input: Reading;
}

interface Signed {
  format: Format;
  shows: (file: GraphFile, start: string) => boolean;
  read: (file: GraphFile) => void;
  /**
   * If given, `--format` alone does not pick this reader: the file must show its sign, and the option be one of these.
   */
  under?: Format[];
}

const sign =
  (pattern: RegExp): Signed['shows'] =>
  (_, start) =>
    pattern.test(start);

/** The formats that show themselves by their first lines. Any other file is a table. */
const SIGNED: Signed[] = [
  { format: 'graphml', shows: sign(GRAPHML_SIGN), read: readGraphMl },
  { format: 'geojson', shows: sign(GEOJSON_SIGN), read: readGeoJson },
  { format: 'geojson', shows: sign(GEOJSON_SIGN), read: readGeoJson, under: ['points', 'lat-lon'] },
  { format: 'stp', shows: sign(STP_SIGN), read: readStp },
  { format: 'tsplib', shows: sign(TSPLIB_SIGN), read: readTsplib },
  { format: 'dimacs', shows: sign(DIMACS_SIGN), read: readDimacs },
  { format: 'networkx', shows: (_, start) => isNetworkX(start), read: readNetworkX },
  {
    format: 'edges',
    shows: ({ options }, start) => !options.skip && MATRIX_MARKET_SIGN.test(start),
    read: readMatrixMarket,
    under: ['edges', 'matrix'],
  },
  { format: 'matrix', shows: (file) => !file.options.columns && isPhylip(file), read: readPhylip, under: ['matrix'] },
];
const TAKES_COLUMNS: Format[] = ['edges', 'points', 'lat-lon', 'networkx', 'graphml'];
const HEAP_BYTES_PER_EDGE = 80;
const OPTIONS = [
  'format',
  'columns',
  'skip',
  'separator',
  'decimal',
  'encoding',
  'comments',
  'zero',
  'instance',
  'names',
  'nameColumn',
  'directed',
  'maximise',
];

function checkOptions(options: ReadOptions): void {
  onlyKnownOptions(options, OPTIONS);
  const { format, columns, skip, separator, decimal, zero, instance, names, nameColumn } = options;
  if (format !== undefined) oneOf('format', format, FORMATS);
  if (separator !== undefined) oneOf('separator', separator, Object.keys(SEPARATORS));
  if (decimal !== undefined) oneOf('decimal', decimal, DECIMAL_MARKS);
  if (zero !== undefined) oneOf('zero', zero, ['no-edge', 'weight']);
  if (skip !== undefined) wholeNumber('skip', skip, 0, LIMITS.solveBytes);
  if (instance !== undefined) wholeNumber('instance', instance, 1);
  if (names !== undefined) oneOf('names', names, NAME_KINDS);
  if (nameColumn !== undefined && typeof nameColumn !== 'string')
    throw new InputError(`nameColumn must be a column's name, got ${shown(nameColumn)}`);
  for (const name of ['comments', 'directed', 'maximise'] as const)
    if (options[name] !== undefined && typeof options[name] !== 'boolean')
      throw new InputError(`${name} must be true or false, got ${shown(options[name])}`);
  if (columns !== undefined && !(Array.isArray(columns) && columns.length >= 1 && columns.length <= 3))
    throw new InputError(
      'columns must list two or three columns, such as from,to,km, and a point has at most three coordinates; ' +
        `got ${shown(columns)}`,
    );
}

function readText(text: Text, options: ReadOptions, heapBytes: number): GraphFile {
  const file = new GraphFile(text, options, heapBytes);
  const { start } = text;
  const said = options.format;
  // The names in a tree that we wrote may look like any format's sign.
  const isOpen = !said && !file.hasOwnHeader;
  const signed = SIGNED.find(({ format, shows, under }) =>
    said && !under ? format === said : (said ? under?.includes(said) : isOpen) && shows(file, start),
  );
  if (!signed && isOpen) refuseForeignText(start);
  if (start.trim() === '' && text.lines().next().done) throw new InputError('the file is empty');
  for (let number = 1; number <= (options.skip ?? 0); number++) file.skip({ number });
  file.format = signed?.format ?? file.format;
  if (signed) signed.read(file);
  else readTable(new Table(file));
  if (options.nameColumn !== undefined && !/^(points|lat-lon|geojson)$/.test(file.format))
    throw new InputError(`the format ${file.format} has no column that names points`);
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
  const file = withOwnMark(options.decimal, (decimal) => readText(text, { ...options, decimal }, heapBytes));
  const { format, separator, columns, metric, linesSkipped, firstSkipped } = file;
  const vertices = file.names.table.names.length;
  const edges = file.points ? (vertices * (vertices - 1)) / 2 : file.names.table.count;
  const how = { format, gzip, encoding: text.encoding, separator, decimal: file.numbers.mark, columns, metric };
  return { file, input: { ...how, vertices, edges, linesSkipped, firstSkipped, notices: [...file.notices] } };
}

async function wholeOf(content: FileContent): Promise<Uint8Array | string> {
  if (content instanceof Blob && content.size > LIMITS.solveBytes) throw new InputError(TOO_LARGE);
  const whole = content instanceof Blob ? await content.arrayBuffer() : content;
  const given = whole instanceof ArrayBuffer ? new Uint8Array(whole) : whole;
  if (typeof given === 'string' || given instanceof Uint8Array) return given;
  throw new InputError(`expected a file's content as text, bytes or a Blob, got ${shown(given)}`);
}

async function prizesFrom(content: FileContent, file: GraphFile): Promise<Map<string, number>> {
  try {
    const whole = await wholeOf(content);
    if (typeof whole !== 'string') return readPrizes(whole, file);
    return readPrizes(new TextEncoder().encode(whole), file, 'utf-8');
  } catch (error) {
    throw new InputError(`the prizes: ${messageOf(error)}`);
  }
}

/** The same as plain arrays. */
export async function readPlainGraph(
  content: FileContent,
  given: ReadGraphOptions,
  heapBytes: number,
): Promise<ReadGraph> {
  onlyKnownOptions(given, [...OPTIONS, 'roots', 'prizes']);
  const { roots, prizes: prizeFile, ...options } = given;
  if (roots !== undefined && typeof roots !== 'string')
    throw new InputError(`roots must be text such as A,B,C, got ${shown(roots)}`);
  const { file, input } = await readGraphFile(await wholeOf(content), options, heapBytes);
  const { points, metric } = file;
  const prizes = prizeFile === undefined ? file.prizes : await prizesFrom(prizeFile, file);
  const common = {
    ...(roots === undefined ? { root: file.root } : { root: null, roots: rootsIn(roots, file) }),
    ...(prizes && { prizes }),
  };
  if (points && metric) return { graph: { points, metric, terminals: null, ...common }, input };
  const { table } = file.names;
  file.claimHeap(HEAP_BYTES_PER_EDGE * table.count);
  // A list of edges cannot show a vertex that has none. A spanning tree must not miss it, and a loop keeps its prize.
  const joined = new Uint8Array(table.names.length);
  for (const v of table.ends.subarray(0, 2 * table.count)) joined[v] = 1;
  const listed = prizes && file.spansAll ? null : file.terminals;
  const terminals = listed ?? (joined.includes(0) && !prizes ? table.names : null);
  const edges = [...table];
  table.names.forEach((name, v) => !joined[v] && prizes?.has(name) && edges.push({ u: name, v: name, weight: 0 }));
  return { graph: { edges, terminals, ...common, ...(options.directed && { directed: true }) }, input };
}
