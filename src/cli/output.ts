import {
  accessSync,
  closeSync,
  constants,
  createReadStream,
  createWriteStream,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { chmod, mkdtemp, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError, messageOf } from '../model/errors.js';

/** Whether a file named `-` has taken standard output, so that text for people must go elsewhere. */
let stdoutIsTaken = false;

/** Writes to stdout at the reader's pace. A reader that stops early, such as `head`, is no error. */
export async function print(chunks: Iterable<string> | AsyncIterable<Buffer>): Promise<void> {
  try {
    await pipeline(Readable.from(chunks), process.stdout, { end: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
}

export async function printLines(lines: string[]): Promise<void> {
  const text = `${lines.join('\n')}\n`;
  if (stdoutIsTaken) process.stderr.write(text);
  else await print([text]);
}

export function printJson(value: unknown): Promise<void> {
  return printLines([JSON.stringify(value)]);
}

/** One object with `list` as its last field, but never one string: a million items would not fit in one. */
export function printLongJson(rest: object, name: string, list: unknown[]): Promise<void> {
  function* chunks(): Generator<string> {
    yield `${JSON.stringify(rest).slice(0, -1)},"${name}":[`;
    for (let first = 0; first < list.length; first += 1000)
      yield (first === 0 ? '' : ',') + JSON.stringify(list.slice(first, first + 1000)).slice(1, -1);
    yield ']}\n';
  }
  return print(chunks());
}

/** Refuses an output path before the work is done, not after. An input named `-` is standard input. */
export function checkWritable(path: string, inputs: (string | undefined)[] = []): void {
  try {
    if (path === '-') throw new Error('this output must be a file, not standard output');
    const existing = statSync(path, { throwIfNoEntry: false });
    if (path === '' || existing?.isDirectory()) throw new Error('it is a folder');
    const inputStats = inputs.map((input) =>
      input === '-' ? fstatSync(0) : input && statSync(input, { throwIfNoEntry: false }),
    );
    if (
      existing?.isFile() &&
      inputStats.some((stats) => stats && stats.ino === existing.ino && stats.dev === existing.dev)
    )
      throw new Error('it is also an input');
    accessSync(existing ? path : dirname(resolve(path)), constants.W_OK);
  } catch (error) {
    throw new InputError(`cannot write ${JSON.stringify(path)}: ${messageOf(error)}`);
  }
}

/** The same for an output that is written once, which may be `-` for standard output. */
export function claimOutput(path: string, inputs: (string | undefined)[] = []): void {
  if (path !== '-') {
    checkWritable(path, inputs);
    // The new file is made beside the old one.
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) checkWritable(partialOf(realpathSync(path)));
  } else if (stdoutIsTaken) throw new InputError('only one output can go to standard output');
  else stdoutIsTaken = true;
}

/** The first bytes of a file as text. Empty if the path holds no file. */
export function startOf(path: string, length: number): string {
  if (path === '-' || !statSync(path, { throwIfNoEntry: false })?.isFile()) return '';
  const descriptor = openSync(path, 'r');
  const bytes = Buffer.alloc(length);
  const filled = readSync(descriptor, bytes);
  closeSync(descriptor);
  return bytes.toString('utf8', 0, filled);
}

/** Refuses to replace a file that does not start as ours of this kind do. */
export function checkOurs(path: string, start: string): void {
  if (!['', start].includes(startOf(path, Buffer.byteLength(start))))
    throw new InputError(
      `${JSON.stringify(path)} exists and is not hoptree's output of this kind; remove it or choose another name`,
    );
}

function partialOf(path: string): string {
  return `${path}.${process.pid}.partial`;
}

async function printFile<Result>(write: (target: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'hoptree-'));
  try {
    const result = await write(join(folder, 'output'));
    await print(createReadStream(join(folder, 'output')));
    return result;
  } finally {
    await rm(folder, { recursive: true });
  }
}

/**
 * Lets `write` fill a new file, which replaces `path` only once it is whole. Pipes and devices are written directly.
 */
export async function replaceFile<Result>(path: string, write: (target: string) => Promise<Result>): Promise<Result> {
  if (path === '-') return printFile(write);
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return write(path);
  const target = existing ? realpathSync(path) : path;
  const partial = partialOf(target);
  const discard = (): void => rmSync(partial, { force: true });
  // A second Ctrl-C exits at once.
  process.once('exit', discard);
  try {
    const result = await write(partial);
    if (existing) await chmod(partial, existing.mode).catch(() => undefined);
    await rename(partial, target);
    return result;
  } catch (error) {
    discard();
    throw error instanceof InputError
      ? error
      : new Error(`could not write ${JSON.stringify(path)}: ${messageOf(error)}`, { cause: error });
  } finally {
    process.off('exit', discard);
  }
}

export function writeWhole(path: string, chunks: Iterable<string>): Promise<void> {
  if (path === '-') return print(chunks);
  return replaceFile(path, (target) => pipeline(Readable.from(chunks), createWriteStream(target)));
}
