// An estimate of the lightest tree's weight at any n, from tables of windows. See docs/estimate.md.
import { exp, ln } from '../math/portable-math.js';
import { type DeviceInfo, FORMAT, meanAndError, REVISION } from '../model/result.js';
import { type Cut, lightest, logWeightWithNoWindow } from './lightest.js';
import type { EstimateSpec, Target } from './target.js';
import { LARGEST_EXPONENT } from './top.js';
import type { Window, WindowTable } from './window-table.js';

/** It is neither a tree's weight nor a proved bound. */
export interface Estimate {
  format: number;
  spec: EstimateSpec;
  /** Of the search that solved the windows. */
  revision: number;
  /** The depth less log2(ln n). A diameter of 2k or 2k + 1 counts as depth k. */
  delta: number;
  /** Null if it is too large for a number. */
  weight: number | null;
  log10Weight: number;
  /** From the windows' sampling alone. 0 if there are none, and null if they are all of one graph. */
  stderr: number | null;
  /** The windows' mean proved gap, as a share of their weight. */
  gap: number | null;
  /** How far the estimate moves if the windows have only `n` vertices. */
  sizeEffect: { n: number; change: number; stderr: number | null } | null;
  /** The greedy levels above the windows: their number, which is null in the limit, and the r at which they end. */
  top: { levels: number | null; rootShare: number; weight: number } | null;
  /** Those that `weight` rests on. Empty far below the threshold, where none is needed. */
  windows: Window[];
  /** True if the windows are those that ship with the package. */
  stored: boolean;
  /** Where fresh windows were solved. */
  device?: DeviceInfo;
}

function errorOf({ span, logR }: Cut): number | null {
  return meanAndError(span.samples(logR)).stderr;
}

function sizeEffectOf(cut: Cut, other: Cut): Estimate['sizeEffect'] {
  const [one, two] = [errorOf(cut), errorOf(other)];
  const stderr = one === null || two === null ? null : Math.sqrt(one * one + two * two);
  return { n: other.span.windows[0].n, change: other.weight - cut.weight, stderr };
}

/** It rests on the largest windows that cover the target, and is compared with the next largest. Null if none does. */
export function estimateFrom(
  target: Target,
  tables: WindowTable[],
  stored: boolean,
  revision: number = REVISION,
): Estimate | null {
  const common = { format: FORMAT, spec: target.spec, revision, delta: target.delta };
  const logWeight = logWeightWithNoWindow(target);
  if (logWeight !== null) {
    const weights = {
      weight: logWeight > LARGEST_EXPONENT ? null : exp(logWeight),
      log10Weight: logWeight / Math.LN10,
    };
    return { ...common, ...weights, stderr: 0, gap: null, sizeEffect: null, top: null, windows: [], stored: false };
  }
  const found = tables.flatMap((table) => lightest(target, table) ?? []);
  // The stored windows reach far enough that a cut at their end will do.
  const usable = found.filter(({ inner }) => stored || inner);
  const [cut, smaller] = usable.map((each): Cut | undefined => each.cut);
  if (!cut) return null;
  const { span, logR, top, weight } = cut;
  const levels = target.levels === Infinity ? null : target.levels - span.depth;
  return {
    ...common,
    weight,
    log10Weight: ln(weight) / Math.LN10,
    stderr: errorOf(cut),
    gap: span.gap(logR),
    sizeEffect: smaller ? sizeEffectOf(cut, smaller) : null,
    top: { levels, rootShare: exp(logR), weight: top },
    windows: span.windows.map((window) => ({ ...window })),
    stored,
  };
}
