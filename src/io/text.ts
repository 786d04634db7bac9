import { formatCount } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';

export interface Line {
  /** Counted from 1. */
  number: number;
  text: string;
}

export type Place = Pick<Line, 'number'>;

const CHUNK_BYTES = 1 << 16;
const LONGEST_LINE = 1e6;

export function lineError({ number }: Place, message: string): InputError {
  return new InputError(`line ${number}: ${message}`);
}

/** A user's text, made fit for a one-line message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

function ownEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // UTF-16 with no mark has a zero beside every digit and separator.
  const start = bytes.subarray(0, 400);
  const [even, odd] = [0, 1].map((parity) => start.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (Math.max(even, odd) > start.length / 8) return odd > even ? 'utf-16le' : 'utf-16be';
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/i.exec(String.fromCharCode(...start))?.[1];
  // A file that was saved again keeps its old declaration, and this one is plainly not UTF-16.
  return declared && !/^utf/i.test(declared) ? declared : 'utf-8';
}

/** A file's text, decoded piece by piece at each reading, so that it is never on the heap as a whole. */
export class Text {
  readonly encoding: string;

  constructor(
    private readonly bytes: Uint8Array,
    encoding: string = ownEncoding(bytes),
  ) {
    try {
      this.encoding = new TextDecoder(encoding).encoding;
    } catch {
      throw new InputError(`encoding ${quoted(String(encoding))} is not known; try utf-8 or windows-1252`);
    }
  }

  /** The first pages, unchecked, for telling the format. */
  get start(): string {
    const [first = ''] = this.decoded();
    return first;
  }

  /** Pieces of any length, in which every line ends with \n. */
  *chunks(): Generator<string> {
    let number = 1;
    for (const chunk of this.decoded()) {
      const fault = chunk.search(/[\0\ufffd]/);
      const end = fault < 0 ? chunk.length : fault;
      for (let at = chunk.indexOf('\n'); at >= 0 && at < end; at = chunk.indexOf('\n', at + 1)) number++;
      if (fault < 0) yield chunk;
      else if (chunk.includes('\0')) throw lineError({ number }, 'this is not a text file');
      else
        throw lineError(
          { number },
          `the text is not valid ${this.encoding.toUpperCase()}; name its encoding, as in --encoding windows-1252`,
        );
    }
  }

  /** The lines that are not blank, after the first `skip` of all lines. */
  *lines(skip: number = 0): Generator<Line> {
    let number = 0;
    let rest = '';
    for (const chunk of this.chunks()) {
      const texts = (rest + chunk).normalize().split('\n');
      rest = texts.pop() ?? '';
      for (const text of texts) if (++number > skip && text.trim() !== '') yield { number, text };
      if (rest.length > LONGEST_LINE)
        throw lineError(
          { number: number + 1 },
          `a line may have at most ${formatCount(LONGEST_LINE)} characters, ` +
            `and a matrix ${formatCount(LIMITS.matrixRows)} rows`,
        );
    }
    if (++number > skip && rest.trim() !== '') yield { number, text: rest };
  }

  private *decoded(): Generator<string> {
    const decoder = new TextDecoder(this.encoding);
    let held = '';
    for (let offset = 0; offset < this.bytes.length; offset += CHUNK_BYTES) {
      const isLast = offset + CHUNK_BYTES >= this.bytes.length;
      const piece = decoder.decode(this.bytes.subarray(offset, offset + CHUNK_BYTES), { stream: true });
      const text = held + piece + (isLast ? decoder.decode() : '');
      // The \n of a line end may be in the next piece.
      held = isLast ? '' : (/\r{1,2}$/.exec(text.slice(-2))?.[0] ?? '');
      // Joined files have byte-order marks in the middle, and old editors end with Ctrl-Z.
      yield text
        .slice(0, text.length - held.length)
        .replace(/\r\r?\n|\r/g, '\n')
        .replaceAll('\ufeff', '')
        .replaceAll('\x1a', '');
    }
  }
}
