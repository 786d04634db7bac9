import type { Scale } from '../model/laws.js';
import type { VertexSet } from './vertex-set.js';

/** Each vertex's lightest edge to a level, as records of `width` words. */
export interface Offers {
  /** The vertex's number in its `VertexSet`, the key and, if the width is 3, the parent. */
  records: Uint32Array;
  width: number;
}

/** The level that offers are made to, for every trial of a batch. */
export interface Parents {
  /** The trial in a slot has the members from starts[slot] up to starts[slot + 1]. */
  starts: Uint32Array;
  /** In increasing order within each trial. Null if only the level's size is kept. */
  members: Uint32Array | null;
}

export interface OfferRequest {
  level: number;
  open: VertexSet;
  /** About how many vertices are open in each trial. */
  openPerTrial: number;
  parents: Parents;
  /** Offers with a larger key may be left out. */
  highKey: number;
}

export interface OfferSource {
  scale: Scale;
  /** True if keys are uniform whatever the level's size, so that a level's last key can be foreseen. */
  uniformKeys: boolean;
  /** True if equal keys are ordered by the edge's two ends; false if by the offering vertex. */
  tiesByEnds: boolean;
  needsMembers: boolean;
  offers(request: OfferRequest): AsyncIterable<Offers>;
  /** The draws of offers that were taken. It also turns their third words into vertices. */
  accept(request: OfferRequest, taken: Offers): Float64Array;
}

export function concatenate(parts: readonly Uint32Array[]): Uint32Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint32Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

export function runningTotals(counts: ArrayLike<number>): Uint32Array {
  const starts = new Uint32Array(counts.length + 1);
  for (let i = 0; i < counts.length; i++) starts[i + 1] = starts[i] + counts[i];
  return starts;
}
