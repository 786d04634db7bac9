import { formatCount } from '../model/checks.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';

export const TOO_LARGE = `a file may have at most ${formatCount(LIMITS.solveBytes)} bytes`;
/** A stream may unpack all of one piece before it is asked for more, and a piece can grow a thousandfold. */
const PIECE_BYTES = 1 << 15;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Stops as soon as the limit is passed. The size that the file states is not trusted. */
export async function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller): void {
      if (offset >= bytes.length) controller.close();
      else controller.enqueue(new Uint8Array(bytes.subarray(offset, (offset += PIECE_BYTES))));
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream('gzip')).getReader();
  const parts: Uint8Array[] = [];
  let size = 0;
  for (;;) {
    const { value } = await reader.read().catch(() => {
      throw new InputError('the gzip file is damaged or cut short');
    });
    if (!value) break;
    parts.push(value);
    if ((size += value.length) <= LIMITS.solveBytes) continue;
    await reader.cancel().catch(() => undefined);
    throw new InputError(`${TOO_LARGE}, and this one unpacks to more`);
  }
  const whole = new Uint8Array(size);
  for (let part; (part = parts.pop());) whole.set(part, (size -= part.length));
  return whole;
}
