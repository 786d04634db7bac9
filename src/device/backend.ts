// The contract between the algorithms and what runs their kernels.
import type { DeviceInfo } from '../model/result.js';

/** A backend's buffer of 32-bit words. */
export interface Words {
  readonly length: number;
}

/** Part of a buffer, to be read back. */
export interface Span {
  buffer: Words;
  /** Default: 0. */
  offset?: number;
  /** Default: the rest of the buffer. */
  words?: number;
}

/** The words of some spans, lent without a copy. */
export interface Readback {
  parts: Uint32Array[];
  giveBack(): void;
}

/** What a shader takes, so that the host never packs anything by position. */
export interface KernelLayout {
  workgroupSize: number;
  /** The fields of `struct Job`, in order. Each is a u32 or an i32. */
  fields: string[];
  buffers: { name: string; binding: number; writable: boolean }[];
}

/**
 * A step that runs once for each of many items. For `lazyOffers`, a GPU runs shaders/trees/lazy-offers.wgsl, and the
 * CPU runs its twin, the function of that name in wasm/. Both take their numbers and buffers from a `Job`, by name.
 * The build makes one of these from each shader, in generated/kernels.ts.
 */
export interface Kernel<Job extends object = never> {
  readonly name: string;
  /** Missing if only the CPU can run it. */
  readonly shader?: KernelLayout & { path: string };
  /** Set if its job is a `LaneJob`. Only a GPU runs those. */
  readonly hasLanes?: true;
  /** Never set: it only carries the type. */
  readonly takes?: (job: Job) => void;
}

export const MOST_LANES = 32;

/** Jobs for one dispatch. Its buffers are cut into `slots` equal slices, and each job sees only those of its slot. */
export interface LaneJob {
  lanes: { job: object; items: number; slot: number }[];
  slots: number;
}

export function inLanes({ name, shader }: Kernel): Kernel<LaneJob> {
  return { name: `${name}InLanes`, shader, hasLanes: true };
}

export function fieldOf<Buffer extends Words>(name: string, job: object, field: string): number | Buffer {
  const value = (job as Record<string, number | Buffer | undefined>)[field];
  if (value === undefined) throw new Error(`internal error: the job for ${name} lacks ${field}`);
  return value;
}

/** Everything takes effect in the order of the calls. A GPU records, and starts work only at a submit. */
export interface Backend {
  readonly info: DeviceInfo;
  readonly maxBufferWords: number;
  /** True if it is quicker to weigh keys here, in integers, than to hand them to the host. */
  readonly weighs: boolean;
  /** True if it may be a large GPU, which needs far wider dispatches than a few cores do. */
  readonly mayBeLarge?: boolean;
  /** How many submits there have been. */
  readonly submissions: number;
  /** A buffer of zeros. */
  allocate(words: number): Words;
  release(buffer: Words): void;
  write(buffer: Words, data: Uint32Array, offset: number): void;
  clear(buffer: Words): void;
  /** Copies one word to another buffer. */
  copyWord(from: Words, fromIndex: number, to: Words, toIndex: number): void;
  isCompiled(kernel: Kernel): boolean;
  compile(kernel: Kernel): Promise<void>;
  /** Runs the kernel on items `first` to `end` − 1, which cost `cost` in all. The caller awaits any promise. */
  dispatch(kernel: Kernel, job: object, first: number, end: number, cost: number): void | Promise<void>;
  submit(): void;
  /** Submits, and fetches the spans in one round trip. On the CPU the parts are the buffers themselves. */
  read(spans: Required<Span>[]): Promise<Readback>;
  /** Submits, and waits for all work so far. */
  finish(): Promise<void>;
  /** Ends a job: forgets work not yet submitted and past failures, and gives back spare memory. */
  reset(): void;
  close(): void;
}
