// The map from seed to `dense` graph. A stored format: see docs/formats.md.
import { drawn, philox, type Seeded, Stream } from '../math/philox.js';

/** Leaves in `drawn` the top bytes of a 4 × 4 tile: a word for each row, a byte for each column. */
export function drawTile(seed: Seeded, trial: number, rowTile: number, columnTile: number): void {
  philox(seed, trial, rowTile, Stream.denseTile, columnTile);
}

/** The top byte of the edge `low < high`, from its tile's words. */
export function tileByte(tile: Uint32Array, low: number, high: number): number {
  return (tile[low & 3] >>> (8 * (high & 3))) & 0xff;
}

/** Completes the key of the edge `low < high` from its top byte. */
export function refineKey(seed: Seeded, trial: number, low: number, high: number, topByte: number): number {
  philox(seed, trial, low, Stream.denseEdge, high);
  return ((topByte << 24) | (drawn[0] >>> 8)) >>> 0;
}

export function denseKey(seed: Seeded, trial: number, u: number, v: number): number {
  const low = Math.min(u, v);
  const high = Math.max(u, v);
  drawTile(seed, trial, low >>> 2, high >>> 2);
  return refineKey(seed, trial, low, high, tileByte(drawn, low, high));
}
