// Fits the cutoffs to what a pilot run saw of the edges near them.
import { meanAndError } from '../../model/result.js';
import { type Cutoffs, EDGE_KINDS, type Reading, SAVING_STEPS } from './task.js';

/** Of the weight: the most that the edges past one cutoff should be worth. */
const TOLERANCE = 2e-5;
/** Of the root's edges, which in a deep window weigh next to nothing and yet decide the root share. */
const ROOT_TOLERANCE = 1e-3;
const GROWTH = 1.4;

export function meanOf(readings: Reading[], valueOf: (reading: Reading) => number): number {
  return meanAndError(readings.map(valueOf)).mean;
}

/** Each cutoff grows if too much lies past it, and otherwise falls to a step above what is needed. */
export function fittedCutoffs(cutoffs: Cutoffs, readings: Reading[]): Cutoffs {
  const ofWhole = TOLERANCE * meanOf(readings, ({ weight }) => weight);
  const ofRoot = ROOT_TOLERANCE * meanOf(readings, ({ rootWeight }) => rootWeight);
  const fitted = (kind: keyof Cutoffs): number => {
    const most = kind === 'far' ? ofWhole : Math.min(ofWhole, ofRoot);
    const savingAt = (step: number): number => meanOf(readings, ({ savings }) => savings[kind][step]);
    if (savingAt(SAVING_STEPS) > most) return GROWTH * cutoffs[kind];
    let step = SAVING_STEPS;
    while (step > SAVING_STEPS / 2 && savingAt(step - 2) <= most) step--;
    return Math.max(1, (cutoffs[kind] * step) / SAVING_STEPS);
  };
  return { root: fitted('root'), near: fitted('near'), far: fitted('far') };
}

/** What all edges past the cutoffs would save, to first order. */
export function cutoffEffect(readings: Reading[]): number {
  return meanOf(readings, ({ savings }) => EDGE_KINDS.reduce((sum, kind) => sum + savings[kind][SAVING_STEPS], 0));
}
