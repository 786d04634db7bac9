import { createReadStream } from 'node:fs';
import { InputError, messageOf } from '../model/errors.js';
import { FORMAT } from '../model/result.js';
import { RecordParser, type TrialRecord } from './record.js';

/** How a file ends: after a whole line, after a whole record with no line end, or inside a record. */
export interface Ending {
  kind: 'whole' | 'unterminated' | 'torn';
  /** The length up to and including the last line end. */
  wholeBytes: number;
  bytes: number;
  line: number;
}

const NEWLINE = 0x0a;
/** Ten thousand levels fit in this. A longer line is not ours, and is not worth holding. */
const LONGEST_LINE = 1 << 22;
/** How every line starts. */
const LINE_START = `{"format":${FORMAT},"spec":{"n":`;

function isWholeJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** A write that was cut off leaves the start of a line. After a power cut, zeros may follow or replace it. */
function isTorn(tail: string, afterRecords: boolean): boolean {
  const written = tail.replace(/\0+$/, '');
  return (
    (afterRecords || written !== '') &&
    (LINE_START.startsWith(written) || written.startsWith(LINE_START)) &&
    !isWholeJson(written)
  );
}

/** Streams a result file's records to `visit`. Any damage but a torn last line is an error with its line number. */
export async function readResults(path: string, visit: (record: TrialRecord, key: string) => void): Promise<Ending> {
  const parser = new RecordParser();
  let line = 1;
  let wholeBytes = 0;
  let tail: Buffer = Buffer.alloc(0);
  const take = (text: string): void => {
    // trim() also drops the byte-order mark and carriage returns that an editor may have added.
    const trimmed = text.trim();
    if (trimmed === '') return;
    const { record, key } = parser.parse(trimmed);
    visit(record, key);
  };
  try {
    for await (const chunk of createReadStream(path, { highWaterMark: 1 << 18 }) as AsyncIterable<Buffer>) {
      const bytes = Buffer.concat([tail, chunk]);
      let start = 0;
      for (let end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1, line++)
        take(bytes.toString('utf8', start, end));
      wholeBytes += start;
      tail = bytes.subarray(start);
      if (tail.length > LONGEST_LINE) throw new InputError('it is not a hoptree trial');
    }
    const kind = tail.length === 0 ? 'whole' : isTorn(tail.toString(), wholeBytes > 0) ? 'torn' : 'unterminated';
    if (kind === 'unterminated') take(tail.toString());
    return { kind, wholeBytes, bytes: wholeBytes + tail.length, line };
  } catch (error) {
    const { syscall } = error as NodeJS.ErrnoException;
    if (syscall === 'write') throw error;
    throw new InputError(
      syscall ? `cannot read ${path}: ${messageOf(error)}` : `${path}, line ${line}: ${messageOf(error)}`,
    );
  }
}
