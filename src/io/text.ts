import { InputError } from '../model/errors.js';

export interface Line {
  /** Counted from 1. */
  number: number;
  text: string;
}

export function lineError(line: Pick<Line, 'number'>, message: string): InputError {
  return new InputError(`line ${line.number}: ${message}`);
}

function markedEncoding(bytes: Uint8Array): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // UTF-16 with no mark has a zero beside every digit and separator.
  const start = bytes.subarray(0, 400);
  const [even, odd] = [0, 1].map((parity) => start.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (Math.max(even, odd) < start.length / 8) return null;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decode(bytes: Uint8Array, encoding: string | undefined): string {
  const chosen = encoding ?? markedEncoding(bytes) ?? 'utf-8';
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(chosen);
  } catch {
    throw new InputError(`encoding ${JSON.stringify(chosen)} is not known; try utf-8 or windows-1252`);
  }
  return decoder.decode(bytes);
}

/** A file's lines that are not blank, whatever its byte-order mark and line ends. */
export function readLines(bytes: Uint8Array, encoding?: string): Line[] {
  const lines: Line[] = [];
  decode(bytes, encoding)
    .split(/\r*\n|\r/)
    .forEach((raw, index) => {
      // Joined files have marks in the middle, and old editors end with Ctrl-Z.
      const line = { number: index + 1, text: raw.replaceAll('\ufeff', '').replaceAll('\x1a', '') };
      if (line.text.includes('\0')) throw lineError(line, 'this is not a text file');
      if (line.text.includes('\ufffd'))
        throw lineError(
          line,
          `the text is not valid ${encoding ?? 'UTF-8'}; name its encoding, as in --encoding windows-1252`,
        );
      if (line.text.trim() !== '') lines.push(line);
    });
  return lines;
}
