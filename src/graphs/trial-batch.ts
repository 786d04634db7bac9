// A batch is the unit of work inside an engine: trials of one spec that share their buffers and dispatches.
import type { Runner } from '../device/kernel-runner.js';
import { type Seeded, splitSeed } from '../math/philox.js';
import type { Weigh } from '../model/laws.js';
import type { Trial } from '../model/result.js';
import type { Spec } from '../model/spec.js';
import type { Tree } from '../model/tree.js';

/** Settings for tests and benchmarks. Only `keyBits` changes any result. */
export interface Tuning {
  /** Keys keep only this many top bits, which forces ties. */
  keyBits?: number;
  mostTrialsPerBatch?: number;
  /** Scales the room first given to appended edges and offers. Below 1 it forces overflow. */
  roomFactor?: number;
  /** Scales the first range of keys that a dense MST or a splice looks in. Below 1 it finds too little. */
  scanFactor?: number;
  /** Half-width, in standard deviations, of the range of keys in which a greedy level is expected to end. */
  cutoffSigmas?: number;
  /** Scales the Borůvka rounds first recorded for a slab. Below 1 it makes slabs stall. */
  roundsFactor?: number;
  /** Pretends that the device's buffers are this small. */
  maxBufferWords?: number;
  profiling?: boolean;
}

/** Consecutive trials that share dispatches. A trial's place in its batch is its slot. */
export interface Batch {
  spec: Spec;
  firstTrial: number;
  trials: number;
  keepTrees: boolean;
  weigh: Weigh;
  runner: Runner;
  maxBufferWords: number;
  tuning: Tuning;
}

export interface Built {
  fields: Omit<Trial, 'trial' | 'seconds'>;
  tree: Tree | null;
}

/** The job fields that every drawing kernel takes. */
export interface DrawFields extends Seeded {
  firstTrial: number;
  /** Clears the low bits of every key. Tests use it to force ties. */
  keyMask: number;
}

export function drawFields({ spec, firstTrial, tuning }: Batch): DrawFields {
  return { ...splitSeed(spec.seed), firstTrial, keyMask: (-1 << (32 - (tuning.keyBits ?? 32))) >>> 0 };
}

/** Room for a count with this mean and about Poisson spread. */
export function roomFor({ tuning }: Batch, expected: number): number {
  return Math.ceil((expected + 6 * Math.sqrt(expected) + 16) * (tuning.roomFactor ?? 1));
}

export function perTrial<Value>({ trials }: Batch, make: (slot: number) => Value): Value[] {
  return Array.from({ length: trials }, (_, slot) => make(slot));
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}
