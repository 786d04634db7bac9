// The script of the headless page. It serves an engine on WebGPU, over a socket to page-server.ts.
import { fromPieces, type Piece, toPieces } from '../channel/pieces.js';
import type { Port } from '../channel/protocol.js';
import { GpuBackend } from '../device/gpu/backend.js';
import { LocalEngine } from '../engine/local-engine.js';
import { serveEngine } from '../engine/remote-engine.js';

/** A socket takes only about 128 KiB before the page next pauses, which in a search may be long. An upload goes on. */
const MOST_SOCKET_BYTES = 1 << 15;
/** Each upload holds a copy of its piece. */
const MOST_UPLOADS = 4;

const socket = new WebSocket(`ws://${location.host}${location.pathname}`);
socket.binaryType = 'arraybuffer';
// A browser tells its driver of this error, and Deno ends with it.
socket.onclose = () => {
  throw new Error('it has no connection to hoptree');
};

const unsent: Piece[] = [];
const uploads = { started: 0, ended: 0 };

async function upload(piece: Uint8Array): Promise<void> {
  // An empty piece keeps its place in the order.
  socket.send(new Uint8Array());
  // Chrome uploads a Blob far faster than a typed array.
  await fetch(`upload-${uploads.started++}`, { method: 'POST', body: new Blob([piece as BlobPart]) });
  uploads.ended++;
  send([]);
}

function send(pieces: Piece[]): void {
  unsent.push(...pieces);
  for (let piece; uploads.started - uploads.ended < MOST_UPLOADS && (piece = unsent.shift());) {
    if (typeof piece === 'string' || piece.length <= MOST_SOCKET_BYTES) socket.send(piece);
    else void upload(piece);
  }
}

const port: Port = {
  post: (message) => send(toPieces(message)),
  listen(hear) {
    const take = fromPieces(hear);
    socket.onmessage = ({ data }) => take(typeof data === 'string' ? data : new Uint8Array(data as ArrayBuffer));
  },
};

const opening = GpuBackend.open(undefined, location.search === '?hardware-shaders');
serveEngine(
  port,
  opening.then((backend) => new LocalEngine(backend)),
  ['trials', 'tree'],
);
