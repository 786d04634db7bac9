import { createReadStream } from 'node:fs';
import { InputError, messageOf } from '../model/errors.js';
import { FORMAT } from '../model/result.js';
import { RecordParser, type TrialRecord } from './record.js';
import { opensRuns, parseJson, trialsOfRuns } from './run-documents.js';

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

/** What Windows PowerShell's `>` writes starts so. */
function isUtf16(bytes: Buffer): boolean {
  return bytes[0] === 0xff && bytes[1] === 0xfe;
}

/**
 * Streams a result file's records to `visit`. Any damage but a torn last line is an error with its line number.
 * With `runsToo`, it also reads what `run --json` and the demo write, and `-` is standard input.
 */
export async function readResults(
  path: string,
  visit: (record: TrialRecord, key: string) => void,
  { runsToo = false }: { runsToo?: boolean } = {},
): Promise<Ending> {
  const parser = new RecordParser();
  let line = 1;
  let wholeBytes = 0;
  let tail: Buffer = Buffer.alloc(0);
  /** The rest of the file, from where it turns out to hold runs. */
  const runs: Buffer[] = [];
  const takeValue = (value: unknown): void => {
    const { record, key } = parser.parse(value);
    visit(record, key);
  };
  const take = (text: string): void => {
    // trim() also drops the byte-order mark and carriage returns that an editor may have added.
    const trimmed = text.trim();
    if (trimmed.startsWith('n,terminals,tree,'))
      throw new InputError("it is a CSV, which leaves out part of each trial; give the result file or the demo's JSON");
    if (trimmed !== '') takeValue(parseJson(trimmed));
  };
  const turnsToRuns = (text: string, rest: Buffer): boolean => {
    if (!opensRuns(text) && !isUtf16(rest)) return false;
    if (!runsToo) throw new InputError('it is not a line that a sweep wrote');
    return runs.push(rest) > 0;
  };
  try {
    const stream = runsToo && path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 1 << 18 });
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      if (runs.length > 0) {
        runs.push(chunk);
        continue;
      }
      const bytes = Buffer.concat([tail, chunk]);
      let start = 0;
      for (let end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1, line++) {
        const text = bytes.toString('utf8', start, end);
        if (turnsToRuns(text, bytes.subarray(start))) break;
        take(text);
      }
      wholeBytes += start;
      tail = bytes.subarray(start);
      if (runs.length === 0 && tail.length > LONGEST_LINE && !turnsToRuns(tail.toString(), tail))
        throw new InputError('it is not a hoptree trial');
    }
    // A lone brace is a torn line, and not the start of a run.
    if (runs.length > 0 || (tail.length > 1 && turnsToRuns(tail.toString(), tail))) {
      const bytes = Buffer.concat(runs.splice(0));
      for (const value of trialsOfRuns(isUtf16(bytes) ? Buffer.from(bytes.toString('utf16le')) : bytes))
        takeValue(value);
      return { kind: 'whole', wholeBytes, bytes: wholeBytes + bytes.length, line };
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
