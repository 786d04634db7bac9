// A prediction: pilot runs find the root share and the cutoffs, and then independent populations give the weight.
import { exp, ln } from '../../math/portable-math.js';
import { meanAndError } from '../../model/result.js';
import { type CavityDetails, type Estimate, estimateAtCut, estimateOf } from '../estimate.js';
import { type Cut, lightest } from '../lightest.js';
import type { Target } from '../target.js';
import { controlTask, lessLuck } from './control.js';
import { cutoffEffect, fittedCutoffs } from './cutoffs.js';
import { feasibleShare } from './first-guess.js';
import { type CavitySpan, spanOf } from './span.js';
import { type CavityTask, EDGE_KINDS, type Reading } from './task.js';

/** Runs a task. `onProgress` counts populations. */
export type Evolve = (task: CavityTask, onProgress?: (done: number) => void) => Promise<Reading[]>;

const PILOT = { populations: 2, sweeps: 16, censusSweeps: 0, driftSweeps: 0 };
const MOST_PILOTS = 16;
/** In ln r. A step this long along the measured slope is off by under 0.01% of the weight. */
const NEAR_ENOUGH = 0.15;
const LONGEST_STEP = 1.5;
/** A cutoff that would fall by less than this costs less than another pilot run. */
const WORTH_A_PILOT = 0.6;
const SIZE_RATIO = 4;
/** Each purpose has populations of its own numbers, so that all are independent. */
const FIRST_POPULATION = { smaller: 1 << 28, pilot: 2 << 28 };
/** Of the time. */
const SHARES = { pilot: 0.03, pilots: 0.15, main: 0.65 };

function cutOf(target: Target, task: CavityTask, readings: Reading[]): Cut<CavitySpan> {
  const found = lightest(target, [[spanOf(task, readings)]]);
  if (!found) throw new Error('internal error: the populations do not cover this bound');
  return found.cut;
}

function weighed(target: Target, task: CavityTask, readings: Reading[]): Estimate & { weight: number; stderr: number } {
  const degrees = readings.length - 1;
  let estimate: Estimate;
  if (task.cell.depth === null) {
    // A weak root lightens the tree by the weight of its own edges.
    const { mean, stderr } = meanAndError(readings.map(({ weight, rootWeight }) => weight + rootWeight));
    estimate = estimateOf(target, 'cavity', mean, { stderr, degrees });
  } else {
    const cut = cutOf(target, task, readings);
    estimate = estimateAtCut(target, 'cavity', cut, { ...meanAndError(cut.span.samples(cut.logR)), degrees });
  }
  return { ...estimate, weight: estimate.weight ?? NaN, stderr: estimate.stderr ?? NaN };
}

async function piloted(target: Target, first: CavityTask, evolve: Evolve, onPilot: () => void): Promise<CavityTask> {
  let task = first;
  for (let round = 0; round < MOST_PILOTS; round++) {
    const { cell, cutoffs } = task;
    const pilot = { ...task, ...PILOT, firstPopulation: FIRST_POPULATION.pilot + round * PILOT.populations };
    const readings = await evolve(pilot);
    onPilot();
    const fitted = fittedCutoffs(cutoffs, readings);
    const held = EDGE_KINDS.every((kind) => fitted[kind] <= cutoffs[kind]);
    const tight = EDGE_KINDS.every((kind) => fitted[kind] >= WORTH_A_PILOT * cutoffs[kind]);
    const logR = ln(cell.rootShare);
    const best = cell.depth === null ? logR : ln(feasibleShare(cell.depth, exp(cutOf(target, pilot, readings).logR)));
    const step = Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, best - logR));
    task = { ...task, cell: { ...cell, rootShare: exp(logR + step) }, cutoffs: fitted };
    // A noisy slope never comes to rest, so each round asks less of it.
    if (held && (tight || round > 2) && Math.abs(step) < NEAR_ENOUGH * (2 + round)) return task;
  }
  throw new Error('internal error: the pilot runs of the cavity method did not settle');
}

async function measure(task: CavityTask, evolve: Evolve, onProgress: (fraction: number) => void): Promise<Reading[]> {
  const control = controlTask(task);
  const total = (control ? 2 : 1) * task.populations;
  const readings = await evolve(task, (done) => onProgress(done / total));
  if (!control) return readings;
  return lessLuck(task, readings, await evolve(control, (done) => onProgress(0.5 + done / total)));
}

function detailsOf(task: CavityTask, readings: Reading[]): CavityDetails {
  const { cell, seed, members, sweeps } = task;
  const censuses = readings.flatMap(({ census }) => census ?? []);
  const mean = (values: number[]): number => meanAndError(values).mean;
  const drift = mean(readings.flatMap((reading) => reading.drift ?? []));
  const degrees = censuses[0].degrees.map((_, degree) => mean(censuses.map((each) => each.degrees[degree])));
  return {
    ...{ stable: drift < 1, drift, cutoffEffect: -cutoffEffect(readings) },
    ...{ seed, populations: readings.length, members, sweeps, depth: cell.depth, rootShare: cell.rootShare },
    levels: censuses[0].levels.map((_, level) => ({
      share: mean(censuses.map(({ levels }) => levels[level].share)),
      weight: mean(censuses.map(({ levels }) => levels[level].weight)),
    })),
    degrees: degrees.slice(0, degrees.findLastIndex((share) => share > 0) + 1),
  };
}

/** Adds populations to those of `first` until the standard error is at most `error` of the weight. */
export async function predict(
  target: Target,
  first: CavityTask,
  error: number,
  evolve: Evolve,
  onProgress: (fraction: number) => void,
): Promise<Estimate> {
  let fraction = 0;
  const onPilot = (): void => onProgress((fraction = Math.min(SHARES.pilots, fraction + SHARES.pilot)));
  const runUpTo = (end: number, part: CavityTask): Promise<Reading[]> => {
    const start = fraction;
    fraction = end;
    return measure(part, evolve, (share) => onProgress(start + (end - start) * share));
  };
  const task = await piloted(target, first, evolve, onPilot);
  const readings = await runUpTo(fraction + SHARES.main, task);
  let estimate = weighed(target, task, readings);
  for (
    let excess;
    (excess = estimate.stderr / (error * estimate.weight)) > 1;
    estimate = weighed(target, task, readings)
  ) {
    const populations = Math.min(Math.ceil(readings.length * (excess * excess - 1)) + 1, 4 * readings.length);
    const more = { ...task, driftSweeps: 0, firstPopulation: readings.length, populations };
    readings.push(...(await runUpTo((1 + 2 * fraction) / 3, more)));
  }
  const members = task.members / SIZE_RATIO;
  const small = { ...task, members, censusSweeps: 0, driftSweeps: 0, firstPopulation: FIRST_POPULATION.smaller };
  const { weight, stderr } = weighed(target, small, await runUpTo(1, small));
  const sizeEffect = {
    n: members,
    change: weight - estimate.weight,
    stderr: Math.sqrt(stderr * stderr + estimate.stderr * estimate.stderr),
  };
  return { ...estimate, sizeEffect, cavity: detailsOf(task, readings) };
}
