import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { InputError, messageOf } from '../model/errors.js';
import { type Lock, lockFile } from './lock.js';
import { readResults } from './read-results.js';
import type { TrialRecord } from './record.js';

const MILLISECONDS_BETWEEN_SYNCS = 5000;

function writeFailure(path: string, error: unknown): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  const cause =
    code === 'ENOSPC'
      ? 'the disk is full'
      : code === 'EDQUOT' || code === 'EFBIG'
        ? 'a disk quota or file size limit is reached'
        : messageOf(error);
  return new Error(`cannot write ${path}: ${cause}. The trials in it are safe, and the same command resumes`);
}

/** A result file that this process alone appends to. It always holds whole lines, except at a crash. */
export class ResultFile {
  private syncedAt = Date.now();

  private constructor(
    private readonly path: string,
    private readonly lock: Lock,
    private readonly descriptor: number,
    private bytes: number,
  ) {}

  /** Passes the trials already there to `visit`. The file is touched only once all of it has been accepted. */
  static async open(
    path: string,
    visit: (record: TrialRecord, key: string) => void,
    onNotice: (message: string) => void,
  ): Promise<ResultFile> {
    if (existsSync(path) && !statSync(path).isFile()) throw new InputError(`${path} is not a regular file`);
    let lock: Lock | undefined;
    try {
      lock = await lockFile(existsSync(path) ? realpathSync(path) : path);
      const ending = existsSync(path) ? await readResults(path, visit) : null;
      const file = new ResultFile(path, lock, openSync(path, 'a'), ending?.bytes ?? 0);
      if (ending?.kind === 'unterminated') file.append('\n');
      if (ending?.kind === 'torn') {
        file.cutTo(ending.wholeBytes);
        onNotice(`removed the torn last line of ${path} (line ${ending.line}); its trial will run again`);
      }
      return file;
    } catch (error) {
      lock?.release();
      throw error instanceof InputError
        ? new InputError(`${error.message}; the file was left alone`)
        : writeFailure(path, error);
    }
  }

  append(lines: string): void {
    const { path, descriptor } = this;
    const { size, nlink } = fstatSync(descriptor);
    if (size !== this.bytes || nlink === 0 || !this.lock.held())
      throw new Error(`another process has changed or removed ${path}, so this one stops`);
    try {
      writeFileSync(descriptor, lines);
      if (Date.now() - this.syncedAt > MILLISECONDS_BETWEEN_SYNCS) {
        fsyncSync(descriptor);
        this.syncedAt = Date.now();
      }
    } catch (error) {
      this.cutTo(this.bytes);
      throw writeFailure(path, error);
    }
    this.bytes += Buffer.byteLength(lines);
  }

  close(): void {
    try {
      fsyncSync(this.descriptor);
      closeSync(this.descriptor);
    } catch (error) {
      throw writeFailure(this.path, error);
    } finally {
      this.lock.release();
    }
  }

  /** By name, because Windows cannot truncate through a descriptor that appends. */
  private cutTo(bytes: number): void {
    truncateSync(this.path, (this.bytes = bytes));
  }
}
