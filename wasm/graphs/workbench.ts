// The host's way to lib/weights.ts: see src/graphs/draws.ts.
import { PARTS, toArrivalTimes, toOfferTimes, toParts, toUniforms, toWeights, VALUES } from '../lib/weights';

export function valuesAddress(): usize {
  return VALUES;
}

export function partsAddress(): usize {
  return PARTS;
}

export function keysToUniforms(keys: usize, count: u32): void {
  toUniforms(keys, count);
}

export function keysToArrivalTimes(keys: usize, bands: usize, count: u32, n: f64, firstBand: f64): void {
  toArrivalTimes(keys, bands, count, n, firstBand);
}

export function keysToOfferTimes(keys: usize, count: u32, rate: f64): void {
  toOfferTimes(keys, count, rate);
}

export function drawsToWeights(count: u32, law: u32, isLazy: bool): void {
  toWeights(count, law, isLazy);
}

export function sumExactly(count: u32): bool {
  return toParts(count);
}
