import * as shaders from '../device/generated/constants.js';

/** A 64-bit Philox key, as two words. */
export interface Seeded {
  seedLow: number;
  seedHigh: number;
}

/** The third counter word: one value for each use of random bits. Values are never reassigned. */
export const Stream = {
  denseTile: shaders.STREAM_DENSE_TILE,
  denseEdge: shaders.STREAM_DENSE_EDGE,
  arrivalCount: 2,
  arrival: shaders.STREAM_ARRIVAL,
  offer: shaders.STREAM_OFFER,
  offerParent: shaders.STREAM_OFFER_PARENT,
  unseenPart: shaders.STREAM_UNSEEN_PART,
  cavityDegree: shaders.STREAM_DEGREE,
  cavityNeighbour: shaders.STREAM_NEIGHBOUR,
  cavityPair: shaders.STREAM_PAIR,
} as const;

export const KEY_COUNT = 4294967296;
export const MAX_KEY = KEY_COUNT - 1;

const MULTIPLIER_0 = shaders.MULTIPLIER_0 | 0;
const MULTIPLIER_1 = shaders.MULTIPLIER_1 | 0;
const KEY_STEP_0 = 0x9e3779b9 | 0;
const KEY_STEP_1 = 0xbb67ae85 | 0;

/** The output of the latest `philox` call. Shared, because an allocation would cost more than the call. */
export const drawn = new Uint32Array(4);

export function splitSeed(seed: number): Seeded {
  return { seedLow: seed % KEY_COUNT, seedHigh: Math.floor(seed / KEY_COUNT) };
}

/** The high word of a 32 × 32 bit product, as a signed word. */
function multiplyHigh(a: number, b: number): number {
  const aLow = a & 0xffff;
  const aHigh = a >>> 16;
  const bLow = b & 0xffff;
  const bHigh = b >>> 16;
  const cross = (Math.imul(aHigh, bLow) + (Math.imul(aLow, bLow) >>> 16)) | 0;
  return (Math.imul(aHigh, bHigh) + (cross >>> 16) + ((Math.imul(aLow, bHigh) + (cross & 0xffff)) >>> 16)) | 0;
}

/** Philox4x32-10 of the counter (trial, major, stream, minor), left in `drawn`. */
export function philox(seed: Seeded, trial: number, major: number, stream: number, minor: number): void {
  let x0 = trial | 0;
  let x1 = major | 0;
  let x2 = stream | 0;
  let x3 = minor | 0;
  let key0 = seed.seedLow | 0;
  let key1 = seed.seedHigh | 0;
  for (let round = 0; round < 10; round++) {
    const next0 = multiplyHigh(x2, MULTIPLIER_1) ^ x1 ^ key0;
    const next2 = multiplyHigh(x0, MULTIPLIER_0) ^ x3 ^ key1;
    x1 = Math.imul(x2, MULTIPLIER_1);
    x3 = Math.imul(x0, MULTIPLIER_0);
    x0 = next0;
    x2 = next2;
    key0 = (key0 + KEY_STEP_0) | 0;
    key1 = (key1 + KEY_STEP_1) | 0;
  }
  drawn[0] = x0;
  drawn[1] = x1;
  drawn[2] = x2;
  drawn[3] = x3;
}

/** floor(bound × (high·2^32 + low) / 2^64), for a bound below 2^31. */
export function uniformBelow(high: number, low: number, bound: number): number {
  const whole = multiplyHigh(high, bound);
  const room = ~Math.imul(high, bound) >>> 0;
  return room < bound && room < multiplyHigh(low, bound) ? whole + 1 : whole;
}

/** The middle of a key's cell of (0, 1). */
export function keyToUniform(key: number): number {
  return (key + 0.5) / KEY_COUNT;
}
