// The options that say how to read a graph file.
import { createReadStream, statSync } from 'node:fs';
import type { Command } from 'commander';
import { withPath } from '../io/foreign.js';
import { FORMATS, type GraphFile, type ReadOptions, SEPARATORS } from '../io/graph-file.js';
import { listIn } from '../io/hints.js';
import { readGraphFile, type Reading } from '../io/read-graph.js';
import { TOO_LARGE } from '../io/unpack.js';
import { readPrizes, readTerminals } from '../io/vertex-files.js';
import { oneOf } from '../model/checks.js';
import { InputError, messageOf } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { spareHeapBytes } from '../node/heap.js';
import { numberOption } from './options.js';

export type ReadFlags = Omit<ReadOptions, 'columns' | 'comments' | 'maximise'> & {
  columns?: string;
  comments?: string;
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
    throw new InputError(`${path}: ${withPath(message, path)}`);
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
