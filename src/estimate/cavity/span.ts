// From populations at one root share to the weight of a window at those near it.
import { exp, ln } from '../../math/portable-math.js';
import type { Span } from '../lightest.js';
import { DENSITY_SLOPES, twoLevelConstant, twoLevelWeight } from '../two-levels.js';
import { meanOf } from './cutoffs.js';
import { type CavityTask, type Cell, type Reading, SAVING_STEPS } from './task.js';

export interface CavitySpan extends Span {
  /** The weight from each population alone. */
  samples(logR: number): number[];
}

/** In ln r. It holds every share that a search may ask for, though the weight is good only near the measured one. */
const REACH = 18;
/** From this weight on, two levels are near enough to their limit to be drawn towards it. */
const HEAVY_ENOUGH = 3;

export function isExtrapolated({ depth, rootShare, share }: Cell): boolean {
  return depth === 2 && twoLevelWeight(share, ln(rootShare)) > HEAVY_ENOUGH;
}

/** The savings of root edges are r E[(x − least)²] / 2, so their integral is r E[x³] / 6. */
function spreadOf({ cell, cutoffs }: CavityTask, readings: Reading[]): number {
  const first = meanOf(readings, ({ savings }) => savings.root[0]);
  const sum = meanOf(readings, ({ savings }) => savings.root.reduce((total, saving) => total + saving));
  const [squares, cubes] = [2 * first, (6 * (sum - first / 2) * cutoffs.root) / SAVING_STEPS];
  return (cubes / squares) * Math.sqrt(cell.rootShare / squares);
}

/** The slope in ln r is minus the weight of the root's edges. Unlike a second cell's weight, it has little noise. */
export function spanOf(task: CavityTask, readings: Reading[]): CavitySpan {
  const { cell } = task;
  const { depth, rootShare, share, law } = cell;
  const measuredAt = ln(rootShare);
  // Edges other than the root's are Poisson points, as exp weights are.
  // Another law bends them by a share of their squares.
  const bend = (-(DENSITY_SLOPES[law] + 1) * rootShare) / 2;
  const weightOf = ({ weight, squares }: Reading): number => weight + bend * squares;
  const mean = meanOf(readings, weightOf);
  const power = -meanOf(readings, ({ rootWeight }) => rootWeight) / mean;
  const moved = (weight: number, logR: number): number => {
    if (!isExtrapolated(cell) || logR > measuredAt) return weight * exp(power * (logR - measuredAt));
    // What two levels lack of their constant falls as their weight grows.
    const [here, there] = [measuredAt, logR].map((each) => twoLevelWeight(share, each));
    const constant = twoLevelConstant(share, law);
    return there - constant + ((weight - here + constant) * here) / there;
  };
  return {
    depth: depth ?? Infinity,
    from: measuredAt - REACH,
    to: Math.min(-1, measuredAt + REACH),
    weight: (logR) => moved(mean, logR),
    spread: spreadOf(task, readings),
    samples: (logR) => readings.map((reading) => moved(weightOf(reading), logR)),
  };
}
