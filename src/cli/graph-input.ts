// The options that say how to read a graph file, and the words for how it was read.
import { createReadStream, statSync } from 'node:fs';
import type { Command } from 'commander';
import { counted } from '../io/describe.js';
import { splitter } from '../io/fields.js';
import { FILE } from '../io/foreign.js';
import { type Format, FORMATS, type GraphFile, type ReadOptions, SEPARATORS } from '../io/graph-file.js';
import { shellWord } from '../io/hints.js';
import { readGraphFile, type Reading } from '../io/read-graph.js';
import { TOO_LARGE } from '../io/unpack.js';
import { readPrizes, readTerminals } from '../io/vertex-files.js';
import { formatCount, oneOf } from '../model/checks.js';
import { InputError, messageOf } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import type { Metric } from '../model/point-set.js';
import { spareHeapBytes } from '../node/heap.js';
import { numberOption } from './options.js';

export type ReadFlags = Omit<ReadOptions, 'columns' | 'comments' | 'maximise'> & {
  columns?: string;
  comments?: string;
};

const FORMAT_TITLES: Record<Format, string> = {
  edges: 'an edge list',
  points: 'a point list',
  'lat-lon': 'a point list',
  matrix: 'a matrix',
  networkx: 'a NetworkX edge list',
  graphml: 'GraphML',
  stp: 'STP',
  tsplib: 'TSPLIB',
  dimacs: 'DIMACS',
  'or-steiner': 'an OR-Library Steiner problem',
  'or-points': 'an OR-Library point set',
  geojson: 'GeoJSON points',
};

const METRIC_TITLES: Record<Metric, string> = {
  euclidean: 'Euclidean distances',
  'great-circle': 'great-circle kilometres',
  rounded: 'Euclidean distances, rounded',
  ceiling: 'Euclidean distances, rounded up',
  att: 'ATT distances',
};

export function addReadOptions(command: Command): Command {
  return command
    .option('--format <name>', `${FORMATS.join(', ')} (default: told from the content)`)
    .option('--columns <u,v[,weight]>', 'by name, or by position from 1; of points, the coordinates')
    .addOption(numberOption('--skip <lines>', 'lines before the header, or before the data if there is none'))
    .option('--separator <name>', Object.keys(SEPARATORS).join(', '))
    .option('--decimal <mark>', 'point or comma, where the file leaves it in doubt')
    .option('--encoding <name>', 'for a file that is not UTF-8 or UTF-16, such as windows-1252')
    .option('--comments <yes|no>', 'whether data after #, % or // is a comment')
    .option('--zero <meaning>', 'no-edge or weight: a zero off the diagonal of a matrix')
    .option('--names <kind>', 'text or numbers: whether 1.0 and 1 are two vertices or one')
    .option('--name-column <column>', 'the column, or GeoJSON property, that names the points')
    .addOption(numberOption('--instance <number>', 'which problem, of a file that holds several (default: 1)'));
}

/** An option's value as one row of CSV. */
export function listIn(option: string, text: string): string[] {
  const rows = text.includes('"') ? [text] : text.split('\n');
  return rows.flatMap((row) => {
    const fields = splitter(',')(row.normalize());
    if (typeof fields === 'string') throw new InputError(`${option}: a quotation mark is not closed`);
    return fields.filter(Boolean);
  });
}

/** Reads a file, or standard input for `-`, and puts its name on any complaint. */
async function readInput<Parsed>(path: string, parse: (bytes: Uint8Array) => Parsed): Promise<Awaited<Parsed>> {
  try {
    if (path !== '-' && statSync(path).size > LIMITS.solveBytes) throw new Error(TOO_LARGE);
    const chunks: Buffer[] = [];
    let bytes = 0;
    for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      if ((bytes += chunk.length) > LIMITS.solveBytes) throw new Error(TOO_LARGE);
      chunks.push(chunk);
    }
    return await parse(Buffer.concat(chunks.splice(0)));
  } catch (error) {
    const message = messageOf(error);
    if (path === '-') throw new InputError(`standard input: ${message}`);
    const isCommand = message.endsWith(`" ${FILE}`);
    throw new InputError(`${path}: ${isCommand ? message.slice(0, -FILE.length) + shellWord(path) : message}`);
  }
}

export function readGraphAt(
  path: string,
  flags: ReadFlags & { maximise?: boolean | null },
): Promise<{ file: GraphFile; input: Reading }> {
  const { format, skip, separator, decimal, encoding, zero, instance, names, nameColumn, directed, maximise } = flags;
  const columns = flags.columns === undefined ? undefined : listIn('--columns', flags.columns);
  const comments =
    flags.comments === undefined ? undefined : oneOf('comments', flags.comments, ['yes', 'no']) === 'yes';
  const options = { format, columns, skip, separator, decimal, encoding, comments, zero, instance, names, nameColumn };
  return readInput(path, (bytes) =>
    readGraphFile(bytes, { ...options, directed, maximise: maximise ?? false }, spareHeapBytes()),
  );
}

export function readNames(path: string, graph: GraphFile): Promise<string[]> {
  return readInput(path, (bytes) => readTerminals(bytes, graph));
}

export function readPrizesAt(path: string, graph: GraphFile): Promise<Map<string, number>> {
  return readInput(path, (bytes) => readPrizes(bytes, graph));
}

export function readingText(input: Reading): string {
  const { format, columns, metric, vertices, edges, linesSkipped, firstSkipped } = input;
  const manner = [
    format,
    input.gzip && 'gzip',
    input.encoding !== 'utf-8' && input.encoding,
    input.separator && `${input.separator}-separated`,
    input.decimal === 'comma' && 'decimal commas',
  ];
  const skipped = `${firstSkipped.join(', ')}${linesSkipped > firstSkipped.length ? ', …' : ''}`;
  const parts = [
    columns &&
      `columns ${columns.map((name) => (/^[\p{L}\d_.]+$/u.test(name) ? name : JSON.stringify(name))).join(', ')}`,
    metric && METRIC_TITLES[metric],
    !metric && columns?.length === 2 && format !== 'tsplib' && 'each edge weighs 1',
    `${formatCount(vertices)} ${vertices === 1 ? 'vertex' : 'vertices'}, ${counted(edges, 'edge')}`,
    `${counted(linesSkipped, 'line')} skipped${linesSkipped > 0 ? ` (${skipped})` : ''}`,
  ];
  return `Read as ${FORMAT_TITLES[format]} (${manner.filter(Boolean).join(', ')}): ${parts.filter(Boolean).join('; ')}`;
}
