// The map from seed to `lazy` graph. A stored format: see docs/formats.md.
import { drawn, KEY_COUNT, keyToUniform, philox, type Seeded, Stream, uniformBelow } from './philox.js';
import { PoissonSampler } from './poisson.js';
import { ln } from './portable-math.js';

/** Returns the function that counts the arrivals of a band. A band lasts 1/n, so the mean is n/2. */
export function arrivalCounter(seed: Seeded, n: number): (trial: number, band: number) => number {
  const sampler = new PoissonSampler(n / 2);
  return (trial, band) => {
    philox(seed, trial, band, Stream.arrivalCount, 0);
    return sampler.invert((drawn[0] + (drawn[1] >>> 11) / 2097152) / KEY_COUNT);
  };
}

/** Leaves an arrival in `drawn`: its two ends, then the key of its time in the band. */
export function drawArrival(seed: Seeded, trial: number, band: number, index: number, n: number): void {
  philox(seed, trial, band, Stream.arrival, index);
  drawn[0] = uniformBelow(drawn[0], drawn[3] & 0xffff0000, n);
  drawn[1] = uniformBelow(drawn[1], drawn[3] << 16, n);
}

export function arrivalTime(band: number, key: number, n: number): number {
  return (band + keyToUniform(key)) / n;
}

/** Leaves in `drawn` the keys of the offers that four consecutive vertices make to a level. */
export function drawOfferKeys(seed: Seeded, trial: number, level: number, quad: number): void {
  philox(seed, trial, level, Stream.offer, quad);
}

/** The rank, among the previous level's vertices in increasing order, of the parent in an offer. */
export function drawParentRank(seed: Seeded, trial: number, level: number, vertex: number, parents: number): number {
  philox(seed, trial, level, Stream.offerParent, vertex);
  return uniformBelow(drawn[0], drawn[1], parents);
}

export function keyToExponential(key: number): number {
  return -ln(1 - keyToUniform(key));
}
