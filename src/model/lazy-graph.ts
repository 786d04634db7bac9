// The map from seed to `lazy` graph. A stored format: see docs/formats.md.
import { drawn, KEY_COUNT, keyToUniform, philox, type Seeded, Stream, uniformBelow } from '../math/philox.js';
import { PoissonSampler } from '../math/poisson.js';
import { ln } from '../math/portable-math.js';

/** Returns the function that counts the arrivals of a band. A band lasts 1/n, so the mean is n/2. */
export function arrivalCounter(seed: Seeded, n: number): (trial: number, band: number) => number {
  const sampler = new PoissonSampler(n / 2);
  return (trial, band) => {
    philox(seed, trial, band, Stream.arrivalCount, 0);
    return sampler.invert((drawn[0] + (drawn[1] >>> 11) / 2097152) / KEY_COUNT);
  };
}

/** A vertex from 48 random bits. */
export function arrivalEnd(word: number, extraBits: number, n: number): number {
  return uniformBelow(word | 0, extraBits << 16, n);
}

/** Leaves an arrival in `drawn`: its two ends, then the key of its time in the band. */
export function drawArrival(seed: Seeded, trial: number, band: number, index: number, n: number): void {
  philox(seed, trial, band, Stream.arrival, index);
  drawn[0] = arrivalEnd(drawn[0], drawn[3] >>> 16, n);
  drawn[1] = arrivalEnd(drawn[1], drawn[3] & 0xffff, n);
}

export function arrivalTime(band: number, key: number, n: number): number {
  return (band + keyToUniform(key)) / n;
}

/** The rank, among the previous level's vertices in increasing order, of the parent in an offer. */
export function drawParentRank(seed: Seeded, trial: number, level: number, vertex: number, parents: number): number {
  philox(seed, trial, level, Stream.offerParent, vertex);
  return uniformBelow(drawn[0] | 0, drawn[1] | 0, parents);
}

export function keyToExponential(key: number): number {
  return -ln(1 - keyToUniform(key));
}
