import type { Trial } from '../model/result.js';
import { resultNumbers } from './record.js';

const PAGE_TRIALS = 256;

const scratch = new Float64Array(1);
const scratchBits = new Int32Array(scratch.buffer);

/** Never 0, which marks an empty place. */
function fingerprint(trial: Trial): number {
  let hash = 0;
  for (const value of resultNumbers(trial)) {
    scratch[0] = value;
    for (let half = 0; half < 2; half++) hash = Math.imul(hash ^ (hash >>> 15) ^ scratchBits[half], 0x9e3779b1);
  }
  return hash || 1;
}

/** The trials of one cell, at 12 bytes each: the weight, and a fingerprint of the rest of the result. */
export class TrialStore {
  count = 0;
  private readonly pages = new Map<number, { weights: Float64Array; fingerprints: Int32Array }>();

  has(trial: number): boolean {
    return Boolean(this.pages.get(Math.floor(trial / PAGE_TRIALS))?.fingerprints[trial % PAGE_TRIALS]);
  }

  /** True for a new trial and false for a repeat. Throws if the trial is known with another result. */
  add(trial: Trial): boolean {
    const [number, at] = [Math.floor(trial.trial / PAGE_TRIALS), trial.trial % PAGE_TRIALS];
    const page = this.pages.get(number) ?? {
      weights: new Float64Array(PAGE_TRIALS),
      fingerprints: new Int32Array(PAGE_TRIALS),
    };
    this.pages.set(number, page);
    const print = fingerprint(trial);
    if (page.fingerprints[at] !== 0) {
      if (page.weights[at] === trial.weight && page.fingerprints[at] === print) return false;
      const difference =
        page.weights[at] === trial.weight
          ? 'the weight is the same, but other fields differ'
          : `weight ${trial.weight} here, ${page.weights[at]} before`;
      throw new Error(`trial ${trial.trial} has two different results (${difference})`);
    }
    page.weights[at] = trial.weight;
    page.fingerprints[at] = print;
    this.count++;
    return true;
  }

  /** The weights of the trials that both stores have: this one's, and the other's, in the order of the trials. */
  weightsSharedWith(other: TrialStore): [number[], number[]] {
    const shared: [number[], number[]] = [[], []];
    for (const [number, page] of [...this.pages].sort(([a], [b]) => a - b)) {
      const beside = other.pages.get(number);
      for (let at = 0; beside && at < PAGE_TRIALS; at++) {
        if (page.fingerprints[at] === 0 || beside.fingerprints[at] === 0) continue;
        shared[0].push(page.weights[at]);
        shared[1].push(beside.weights[at]);
      }
    }
    return shared;
  }

  /** In no particular order. */
  weights(): number[] {
    return [...this.pages.values()].flatMap(({ weights, fingerprints }) => [
      ...weights.filter((_, at) => fingerprints[at] !== 0),
    ]);
  }
}
