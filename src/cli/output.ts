import {
  accessSync,
  closeSync,
  constants,
  createWriteStream,
  openSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError, messageOf } from '../model/errors.js';

/** Writes to stdout at the reader's pace. A reader that stops early, such as `head`, is no error. */
export async function print(chunks: Iterable<string>): Promise<void> {
  try {
    await pipeline(Readable.from(chunks), process.stdout, { end: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
}

export function printLines(lines: string[]): Promise<void> {
  return print([`${lines.join('\n')}\n`]);
}

export function printJson(value: unknown): Promise<void> {
  return printLines([JSON.stringify(value)]);
}

/** Refuses an output path before the work is done, not after. */
export function checkWritable(path: string, inputs: (string | undefined)[] = []): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (path === '' || existing?.isDirectory()) throw new Error('it is a folder');
    const inputStats = inputs.map((input) => input && statSync(input, { throwIfNoEntry: false }));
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

/** Refuses to replace a file that does not start as ours of this kind do. */
export function checkOurs(path: string, start: string): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (!existing?.isFile() || existing.size === 0) return;
  const descriptor = openSync(path, 'r');
  const bytes = Buffer.alloc(Buffer.byteLength(start));
  readSync(descriptor, bytes);
  closeSync(descriptor);
  if (bytes.toString() !== start)
    throw new InputError(
      `${JSON.stringify(path)} exists and is not hoptree's output of this kind; remove it or choose another name`,
    );
}

/** Lets `write` fill a new file, which replaces `path` only once it is whole. Pipes and devices are written directly. */
export async function replaceFile<Result>(path: string, write: (target: string) => Promise<Result>): Promise<Result> {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return write(path);
  const target = existing ? realpathSync(path) : path;
  const partial = `${target}.${process.pid}.partial`;
  try {
    const result = await write(partial);
    await rename(partial, target);
    return result;
  } catch (error) {
    await rm(partial, { force: true });
    throw error instanceof InputError
      ? error
      : new Error(`could not write ${JSON.stringify(path)}: ${messageOf(error)}`, { cause: error });
  }
}

export function writeWhole(path: string, chunks: Iterable<string>): Promise<void> {
  return replaceFile(path, (target) => pipeline(Readable.from(chunks), createWriteStream(target)));
}
