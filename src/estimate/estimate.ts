// An estimate of the lightest tree's weight at any n, whichever method made it. See docs/estimate.md.
import { exp, ln } from '../math/portable-math.js';
import { intervalOf, type Range } from '../math/student.js';
import { type DeviceInfo, FORMAT, REVISION } from '../model/result.js';
import type { Census } from './cavity/task.js';
import { finiteSizeExcess } from './finite-size.js';
import { type Cut, logWeightWithNoWindow } from './lightest.js';
import type { EstimateSpec, Target } from './target.js';
import { LARGEST_EXPONENT } from './top.js';
import { CONJECTURED_GAIN } from './two-levels.js';
import type { Window } from './window-table.js';

/** How a prediction of the cavity method was made, and what else it predicts. */
export interface CavityDetails {
  /** Whether a nudged copy of a population came back to it. If not, the true weight may be a little higher. */
  stable: boolean;
  /** How far the copy ended from the population, over how far it started. */
  drift: number;
  /** How far the weight would move with no cutoff on the edges, to first order. */
  cutoffEffect: number;
  seed: number;
  populations: number;
  members: number;
  sweeps: number;
  /** The window that the populations stand for. Its depth is null with no bound. */
  depth: number | null;
  rootShare: number;
  /** Of that window, from its first level: the share of all vertices, and the weight of their edges. */
  levels: Census['levels'];
  /** The share of all vertices with each degree, from 0, which is outside the tree. The last includes all larger. */
  degrees: number[];
}

/** It is neither a tree's weight nor a proved bound. */
export interface Estimate {
  format: number;
  spec: EstimateSpec;
  /** `formula` far below the threshold, where neither method is needed. */
  method: 'windows' | 'cavity' | 'formula';
  /** Of the search that solved the windows. */
  revision: number;
  /** The depth less log2(ln n). A diameter of 2k or 2k + 1 counts as depth k. Infinite with no bound. */
  delta: number;
  /** Null if it is too large for a number. */
  weight: number | null;
  log10Weight: number;
  /** From sampling alone. 0 for a formula, and null if the windows are all of one graph. */
  stderr: number | null;
  /** The 95% interval of that sampling. A formula's reaches as far as its conjectured part. */
  interval: Range | null;
  /** The windows' mean proved gap, as a share of their weight. */
  gap: number | null;
  /** How far the estimate moves if the windows have only `n` vertices, or the populations `n` members. */
  sizeEffect: { n: number; change: number; stderr: number | null } | null;
  /**
   * The greedy levels above the window: their number, which is null in the limit, and the r at which they end.
   * `gain` is taken off their weight, for what a wiser choice of vertices would save.
   */
  top: { levels: number | null; rootShare: number; weight: number; gain: number } | null;
  /** What was added because n is finite. */
  finiteSize: number;
  /** Those that `weight` rests on. */
  windows: Window[];
  /** True if the windows are those that ship with the package. */
  stored: boolean;
  cavity?: CavityDetails;
  /** Where a fresh estimate was computed. */
  device?: DeviceInfo;
}

export interface SamplingError {
  stderr: number | null;
  degrees: number;
}

export function estimateOf(target: Target, method: Estimate['method'], weight: number, error: SamplingError): Estimate {
  const { stderr, degrees } = error;
  return {
    ...{ format: FORMAT, spec: target.spec, method, revision: REVISION, delta: target.delta },
    ...{ weight, log10Weight: ln(weight) / Math.LN10, stderr, interval: intervalOf(weight, stderr, degrees) },
    ...{ gap: null, sizeEffect: null, top: null, finiteSize: 0, windows: [], stored: false },
  };
}

export function estimateAtCut(target: Target, method: Estimate['method'], cut: Cut, error: SamplingError): Estimate {
  const finiteSize = finiteSizeExcess(target, cut);
  const levels = target.levels === Infinity ? null : target.levels - cut.span.depth;
  return {
    ...estimateOf(target, method, cut.weight + finiteSize, error),
    top: { levels, rootShare: exp(cut.logR), weight: cut.top, gain: cut.gain },
    finiteSize,
  };
}

/** Null unless the target is far below the threshold. */
export function estimateByFormula(target: Target): Estimate | null {
  const logWeight = logWeightWithNoWindow(target);
  if (logWeight === null) return null;
  const weight = logWeight > LARGEST_EXPONENT ? null : exp(logWeight);
  const reach = target.levels === 1 ? 0 : CONJECTURED_GAIN;
  return {
    ...estimateOf(target, 'formula', 1, { stderr: 0, degrees: 1 }),
    weight,
    log10Weight: logWeight / Math.LN10,
    // No formula says how rough the count of a diameter's best centre is.
    interval: weight === null || target.spec.diameter !== null ? null : [weight - reach, weight + reach],
  };
}
