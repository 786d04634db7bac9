// The contract between the tree algorithms and what runs their kernels. Each kernel is a WGSL file
// in shaders/ and a twin in src/cpu/; both take the job below, with fields matched by name.
import type { Seeded } from '../math/philox.js';
import type { DeviceInfo } from '../model/result.js';

/** A backend's buffer of 32-bit words. */
export interface Words {
  readonly length: number;
}

/** An edge is three words: smaller end, larger end, key. */
export const EDGE_WORDS = 3;
/** Set in an edge's first word once Borůvka has taken it. */
export const CHOSEN = 0x80000000;
/** A quad is a tile's number, with a flag in each of the top four bits for the vertices that take part. */
export const MEMBERS_SHIFT = 28;
export const TILE_BITS = (1 << MEMBERS_SHIFT) - 1;
/** A reduction task: the trial's slot, a quad of open vertices, and the range of the level's quads. */
export const TASK_WORDS = 4;
export const NO_PARENT = 0xffffffff;
/** A vertex for max-sum: its number, its range of arcs, its weight to a root, and the cost of leaving it out. */
export const VERTEX_WORDS = 5;
export const IMPOSSIBLE = 0x10000000;
export const ARRIVALS_PER_ITEM = 16;

interface Batched extends Seeded {
  firstTrial: number;
  /** Clears the low bits of every key. Tests use it to force ties. */
  keyMask: number;
}

/** A list that a kernel appends edges to. */
export interface ListBuffers<Buffer> {
  edges: Buffer;
  /** counts[0] is the edges found, which may exceed `capacity`; counts[r] is those live in Borůvka's round r. */
  counts: Buffer;
  capacity: number;
}

export interface ForestBuffers<Buffer> extends ListBuffers<Buffer> {
  /** For each vertex: its parent + 1; or, at a root, 0 or 2^31 + the lightest edge offered to it. */
  links: Buffer;
  /** For each edge, the last known roots of its two ends. */
  roots: Buffer;
}

interface Search extends Batched {
  n: number;
  lowKey: number;
  highKey: number;
  itemsPerTrial: number;
}

export interface KernelJobs<Buffer> {
  philoxLoop: Seeded & { calls: number; counters: Buffer };
  denseScan: Search & ListBuffers<Buffer> & { span: number; blocks: number; slots: Buffer };
  /** If `hasFloors`, a vertex sees only edges after its (key, parent) in `floors`, which is laid out like `best`. */
  denseReduce: Batched & {
    columnOffset: number;
    columnCount: number;
    hasFloors: number;
    tasks: Buffer;
    columns: Buffer;
    floors: Buffer;
    best: Buffer;
  };
  filterEdges: ForestBuffers<Buffer> & { lowKey: number; highKey: number; stored: Buffer };
  /** `trials` has two words for each trial: its slot and its number of arrivals. */
  lazyArrivals: Search & ForestBuffers<Buffer> & { band: number; trials: Buffer; settled: Buffer };
  lazyOffers: Batched & {
    level: number;
    highKey: number;
    /** Words in an offer: 3 with the parent's rank, 2 without. */
    width: number;
    firstWord: number;
    wordsPerTrial: number;
    capacity: number;
    open: Buffer;
    offers: Buffer;
    counts: Buffer;
    /** Running totals, over the trials, of the previous level's size. */
    parentStarts: Buffer;
  };
  markSettled: { n: number; vertices: number; links: Buffer; settled: Buffer };
  maxSum: { depth: number; firstVertex: number; reinforcement: number } & Record<
    'vertices' | 'arcs' | 'messages' | 'summaries' | 'labels',
    Buffer
  >;
  boruvkaPick: ForestBuffers<Buffer> & { round: number; wasLive: Buffer; live: Buffer };
  boruvkaHook: ForestBuffers<Buffer> & { round: number; live: Buffer };
}

export type KernelName = keyof KernelJobs<Words>;

export interface Backend {
  readonly info: DeviceInfo;
  readonly maxBufferWords: number;
  /** A buffer of zeros. */
  allocate(words: number): Words;
  release(buffer: Words): void;
  write(buffer: Words, data: Uint32Array): void;
  /** Waits for earlier dispatches. The result is valid until the next read, write or dispatch. */
  read(buffer: Words, words: number, offset?: number): Promise<Uint32Array>;
  /** Readies a kernel for `dispatch`. */
  compile(kernel: KernelName): Promise<void>;
  /** Starts the kernel on items `first` to `end` − 1. */
  dispatch<Name extends KernelName>(kernel: Name, job: KernelJobs<Words>[Name], first: number, end: number): void;
  /** Waits for earlier dispatches, and lets the event loop run. */
  finish(): Promise<void>;
  close(): void;
}
