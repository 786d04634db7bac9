// The contract between the tree algorithms and what runs their kernels. Each kernel is a WGSL file
// in shaders/ and a twin in src/cpu/; both take the job below, with fields matched by name.
import type { Seeded } from './philox.js';
import type { DeviceInfo } from './result.js';

/** A backend's buffer of 32-bit words. */
export interface Words {
  readonly length: number;
}

/** An edge is three words: smaller end, larger end, key. */
export const EDGE_WORDS = 3;
/** Set in an edge's first word once Borůvka has taken it. */
export const CHOSEN = 0x80000000;
/** A row of a trial table: the trial's place in its batch, then a number that the kernel defines. */
export const TRIAL_ROW_WORDS = 2;
/** A reduction task: place in the batch, row tile × 16 + mask of open rows, first column, end of columns. */
export const TASK_WORDS = 4;
export const NO_PARENT = 0xffffffff;
export const ARRIVALS_PER_ITEM = 16;

interface Batched extends Seeded {
  firstTrial: number;
  /** Clears the low bits of every key. Tests use it to force ties. */
  keyMask: number;
}

interface ForestBuffers<Buffer> {
  /** For each vertex: its parent + 1; or, at a root, 0 or 2^31 + the lightest edge offered to it. */
  links: Buffer;
  edges: Buffer;
  /** For each edge, the last known roots of its two ends. */
  roots: Buffer;
  /** counts[0] is the edges found, which may exceed `capacity`; counts[r] is those live in round r. */
  counts: Buffer;
}

/** Appends the edges with a key from lowKey to highKey whose ends lie in different components. */
export interface EdgeSearch<Buffer> extends Batched, ForestBuffers<Buffer> {
  n: number;
  lowKey: number;
  highKey: number;
  capacity: number;
  trials: Buffer;
  itemsPerTrial: number;
}

export interface KernelJobs<Buffer> {
  philoxLoop: Seeded & { calls: number; counters: Buffer };
  denseScan: EdgeSearch<Buffer> & { span: number; blocks: number };
  denseReduce: Batched & { columnOffset: number; columnCount: number; tasks: Buffer; columns: Buffer; best: Buffer };
  lazyArrivals: EdgeSearch<Buffer> & { band: number; settled: Buffer };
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
  /** Waits for earlier dispatches. The result is valid until the buffer is next written to. */
  read(buffer: Words, words: number, offset?: number): Promise<Uint32Array>;
  /** Readies a kernel for `dispatch`. */
  compile(kernel: KernelName): Promise<void>;
  /** Starts the kernel on items `first` to `end` − 1. */
  dispatch<Name extends KernelName>(kernel: Name, job: KernelJobs<Words>[Name], first: number, end: number): void;
  /** Waits for earlier dispatches, and lets the event loop run. */
  finish(): Promise<void>;
  close(): void;
}
