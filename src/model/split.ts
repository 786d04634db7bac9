// The proof's split of a weight into min(w′, w″), of rates 1 − ε and ε. A stored format: see docs/formats.md.
import { drawn, keyToUniform, philox, type Seeded, Stream } from '../math/philox.js';
import { uniformToTime } from './laws.js';
import { keyToExponential } from './lazy-graph.js';

export interface Split {
  seed: Seeded;
  trial: number;
  epsilon: number;
}

/**
 * One part of a dense edge whose uniform is known, as a time. The part that is not the minimum
 * starts afresh from it, so the graph stays the one that every other tree sees.
 */
export function densePart(
  { seed, trial, epsilon }: Split,
  part: 'first' | 'second',
  u: number,
  v: number,
  uniform: number,
): number {
  philox(seed, trial, Math.min(u, v), Stream.denseEdge, Math.max(u, v));
  const isMinimum = keyToUniform(drawn[1]) < epsilon === (part === 'second');
  const time = uniformToTime(uniform);
  return isMinimum ? time : time + keyToExponential(drawn[2]) / (part === 'second' ? epsilon : 1 - epsilon);
}

/** What is left of w′, for a lazy edge that had no arrival in the bands that were drawn. */
export function lazyUnseenPart({ seed, trial, epsilon }: Split, u: number, v: number): number {
  philox(seed, trial, Math.min(u, v), Stream.unseenPart, Math.max(u, v));
  return keyToExponential(drawn[1]) / (1 - epsilon);
}
