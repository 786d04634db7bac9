// How far more threads, or a GPU, can shorten a trial. It drives scheduling, never a result.
import { isGreedy, type Spec } from '../model/spec.js';
import { trialCost } from './cost.js';

/** Parts of the time that one CPU thread takes, from the profiles of bench/threads.js and bench/device.js. */
export interface Shares {
  /** What the host still does beside a GPU. */
  host: number;
  /** What more threads do not shorten. */
  serial: number;
}

/** A smaller trial has steps too short to share between threads. */
const LEAST_SHARED = { cost: 1e7, searchedN: 20_000 };

export const SEARCH_SHARES: Shares = { host: 0.2, serial: 0.2 };

function sharesOfLarge(spec: Spec, keepTree: boolean): Shares {
  if (spec.tree === 'best') return SEARCH_SHARES;
  // The host weighs each edge, or slices, or searches.
  const isBusy = keepTree || spec.weights === 'custom' || !!spec.slice || (!isGreedy(spec) && spec.terminals < spec.n);
  if (isBusy) return spec.graph === 'lazy' ? { host: 0.5, serial: 0.6 } : { host: 0.1, serial: 0.3 };
  // Kruskal's algorithm takes the edges in order.
  return { host: 0.03, serial: isGreedy(spec) ? 0.02 : 0.25 };
}

export function sharesOf(spec: Spec, keepTree: boolean): Shares {
  const isSmall =
    spec.tree === 'best' ? spec.n < LEAST_SHARED.searchedN : trialCost(spec, keepTree) < LEAST_SHARED.cost;
  return { ...sharesOfLarge(spec, keepTree), ...(isSmall && { serial: 1 }) };
}

/**
 * How many equal pieces of work to run at once, with the threads divided among them, so that all end soonest.
 * `time` counts in pieces on one thread.
 */
export function splitThreads(
  threads: number,
  pieces: number,
  mostAtOnce: number,
  { serial }: Shares,
): { atOnce: number; time: number } {
  let best = { atOnce: 1, time: Infinity };
  for (let atOnce = Math.max(1, Math.min(threads, pieces, mostAtOnce)); atOnce >= 1; atOnce--) {
    const time = Math.ceil(pieces / atOnce) * (serial + (1 - serial) / Math.floor(threads / atOnce));
    if (time < best.time) best = { atOnce, time };
  }
  return best;
}
