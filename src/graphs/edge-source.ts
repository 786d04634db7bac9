import type { Words } from '../device/backend.js';
import type { Scale } from '../model/laws.js';
import type { Keys } from './draws.js';

export interface KeyRange {
  lowKey: number;
  highKey: number;
}

/** Where a kernel lists edges, and what lets it leave some out. */
export interface ListFields {
  /** Three words each: smaller end, larger end, key. Vertex v of the trial in a slot has the number slot × n + v. */
  edges: Words;
  capacity: number;
  /** See `Status`. */
  status: Words;
  /** A trial without this mark is one tree already. */
  latestMark: number;
  /** A bit for each vertex. An edge between two that have it may be left out. */
  settled: Words;
}

/** Part of the edges of a batch's graphs. Within it keys give the order, and every later slab is heavier. */
export interface Slab extends KeyRange {
  /** 0 on the dense graph. */
  band: number;
  /** The graph's mean degree before and after these edges. */
  degrees: [number, number];
  /** About how many edges `search` lists. */
  expected: number;
  search(list: ListFields, range: KeyRange): Promise<void>;
}

/** Edges of a batch. Vertex v of the trial in a slot has the number slot × n + v. */
export interface EdgeChunk {
  /** Two vertices for each edge, the smaller first. */
  ends: Uint32Array;
  draws: Float64Array;
}

/** A batch's graphs, as edges from the lightest up. */
export interface EdgeSource {
  scale: Scale;
  /** The next slabs for spanning trees, as many as are worth recording before the host looks. Empty if none is left. */
  nextSlabs(unfinishedTrials: number): Slab[];
  /** Told the draws of each MST that comes to the host. */
  noteSpanningTree?(slot: number, draws: Float64Array): void;
  /** At least the edges whose time is below degree/n. A pair may come more than once. */
  lightEdges(degree: number): AsyncIterable<EdgeChunk>;
  meaningOf(keys: Uint32Array, bands: Uint8Array | number): Keys;
}
