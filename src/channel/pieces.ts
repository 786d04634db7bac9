// Messages for a port that carries only text and bytes: JSON, followed by the bytes of its typed arrays.

export type Piece = string | Uint8Array;

const MOST_PIECE_BYTES = 1 << 23;

/** What stands in the JSON for a value that it cannot hold. */
interface StandIn {
  notFinite?: string;
  typedArray?: 'Uint8Array' | 'Int32Array' | 'Float64Array';
  length: number;
}

/** Views, so nothing is copied. */
function piecesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array[] {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  return Array.from({ length: Math.ceil(byteLength / MOST_PIECE_BYTES) }, (_, index) =>
    bytes.subarray(index * MOST_PIECE_BYTES, (index + 1) * MOST_PIECE_BYTES),
  );
}

export function toPieces(message: unknown): Piece[] {
  const bytes: Uint8Array[] = [];
  const text = JSON.stringify(message, (_, part: unknown) => {
    if (typeof part === 'number') return Number.isFinite(part) ? part : { notFinite: String(part) };
    if (!ArrayBuffer.isView(part)) return part;
    bytes.push(...piecesOf(part));
    return { typedArray: part.constructor.name, length: (part as Uint8Array).length };
  });
  return [text, ...bytes];
}

/** Returns a function that takes pieces in order, and gives each message to `hear` when it is whole. */
export function fromPieces(hear: (message: unknown) => void): (piece: Piece) => void {
  const unfilled: Uint8Array[] = [];
  let message: unknown;
  const revive = (_: string, part: StandIn | null): unknown => {
    if (!part?.typedArray) return part?.notFinite ? Number(part.notFinite) : part;
    const array = new globalThis[part.typedArray](part.length);
    unfilled.push(...piecesOf(array));
    return array;
  };
  return (piece) => {
    if (typeof piece !== 'string') unfilled.shift()?.set(piece);
    // A reviver is slow, and a long list of trials needs none.
    else message = JSON.parse(piece, /"typedArray"|"notFinite"/.test(piece) ? revive : undefined);
    if (unfilled.length > 0) return;
    hear(message);
    message = null;
  };
}
