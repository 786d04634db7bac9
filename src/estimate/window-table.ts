// Windows of one size, as the weight f(d, r) of a tree of depth d under a root share r, for every r that they span.
import { exp, ln } from '../math/portable-math.js';
import { meanAndError, type Trial } from '../model/result.js';
import type { Spec } from '../model/spec.js';
import { controlMean } from '../optimiser/instance/random/control.js';
import type { Span, Table } from './lightest.js';
import { twoLevelWeight } from './two-levels.js';

/** One trial of `best` on a graph of `n` vertices, whose root stands for the top's last level. */
export interface Window {
  n: number;
  terminals: number;
  depth: number;
  rootShare: number;
  seed: number;
  trial: number;
  weight: number;
  lowerBound: number;
  rootWeight: number;
  controlWeight: number;
}

export function toWindow(spec: Omit<Spec, 'trials' | 'firstTrial'>, found: Trial): Window {
  const { n, terminals, depth, rootShare = NaN, seed } = spec;
  const { trial, weight, lowerBound = NaN, rootWeight = NaN, controlWeight = NaN } = found;
  return { n, terminals, depth: depth ?? NaN, rootShare, seed, trial, weight, lowerBound, rootWeight, controlWeight };
}

/** ln f, and its slope in ln r. */
interface Knot {
  height: number;
  slope: number;
}

const mean = (values: number[]): number => meanAndError(values).mean;
const graphOf = ({ seed, trial }: Window): string => `${seed} ${trial}`;

function knotOf(windows: Window[]): Knot {
  const weight = mean(windows.map((each) => each.weight - each.controlWeight + controlMean(each.n, each.terminals)));
  return { height: ln(weight), slope: -mean(windows.map((each) => each.rootWeight)) / weight };
}

function gapOf(windows: Window[]): number {
  return mean(windows.map(({ weight, lowerBound }) => 1 - lowerBound / weight));
}

export interface WindowSpan extends Span {
  windows: Window[];
  /** The weight from each graph alone. */
  samples(logR: number): number[];
  gap(logR: number): number;
}

/** A cubic in the logarithms, through both ends with their slopes. The ends have the same graphs, in the same order. */
function between(low: Window[], high: Window[]): WindowSpan {
  const [from, to] = [ln(low[0].rootShare), ln(high[0].rootShare)];
  const along = (logR: number): number => (logR - from) / (to - from);
  const curve = (start: Knot, end: Knot) => (logR: number) => {
    const [t, s] = [along(logR), 1 - along(logR)];
    const bend = (to - from) * t * s * (s * start.slope - t * end.slope);
    return exp(s * s * (1 + 2 * t) * start.height + t * t * (1 + 2 * s) * end.height + bend);
  };
  const alone = low.map((window, i) => curve(knotOf([window]), knotOf([high[i]])));
  const gaps = [gapOf(low), gapOf(high)];
  return {
    depth: low[0].depth,
    from,
    to,
    windows: [...low, ...high],
    weight: curve(knotOf(low), knotOf(high)),
    samples: (logR) => alone.map((each) => each(logR)),
    gap: (logR) => gaps[0] + along(logR) * (gaps[1] - gaps[0]),
  };
}

/** From this weight of two levels on, the constant is taken to have settled. */
const SETTLED_WEIGHT = 14;
/** The weight has grown 400 times by then. */
const EXTENSION = 18;

function extended(windows: Window[]): WindowSpan[] {
  const [{ depth, rootShare, terminals, n }] = windows;
  const to = ln(rootShare);
  const rise = (logR: number): number => twoLevelWeight(terminals / n, logR) - twoLevelWeight(terminals / n, to);
  if (depth !== 2 || twoLevelWeight(terminals / n, to) < SETTLED_WEIGHT) return [];
  const [whole, ...alone] = [windows, ...windows.map((each) => [each])].map((some) => exp(knotOf(some).height));
  const gap = gapOf(windows);
  return [
    {
      depth,
      from: to - EXTENSION,
      to,
      windows,
      weight: (logR) => whole + rise(logR),
      samples: (logR) => alone.map((weight) => weight + rise(logR)),
      gap: () => gap,
    },
  ];
}

function grouped(windows: Window[], keyOf: (window: Window) => number): Window[][] {
  const keys = [...new Set(windows.map(keyOf))].sort((a, b) => a - b);
  return keys.map((key) => windows.filter((window) => keyOf(window) === key));
}

/** Neighbouring root shares are compared only on the graphs that both have. */
function tableOf(windows: Window[]): WindowTable {
  const ordered = windows.toSorted((a, b) => a.seed - b.seed || a.trial - b.trial);
  const alsoIn = (others: Window[]) => (window: Window) => others.some((other) => graphOf(other) === graphOf(window));
  return grouped(ordered, ({ depth }) => depth).map((ofDepth) => {
    const cells = grouped(ofDepth, ({ rootShare }) => rootShare);
    const pairs = cells.slice(1).map((high, i) => [cells[i].filter(alsoIn(high)), high.filter(alsoIn(cells[i]))]);
    return [...extended(cells[0]), ...pairs.flatMap(([low, high]) => (low.length > 0 ? [between(low, high)] : []))];
  });
}

export type WindowTable = Table<WindowSpan>;

/** A table for each size of window, the largest first. All must have the same share of terminals. */
export function tablesOf(windows: Window[]): WindowTable[] {
  return grouped(windows, ({ n }) => -n).map(tableOf);
}
