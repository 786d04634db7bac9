// Words and numbers for people, shared by the terminal and the pages.
import { formatCount } from '../model/checks.js';
import type { DeviceInfo } from '../model/result.js';
import type { Spec, TreeKind } from '../model/spec.js';

const TREE_TITLES: Record<TreeKind, string> = {
  greedy: 'Greedy tree',
  mst: 'Minimum spanning tree',
  spliced: 'Sliced-and-spliced tree',
  best: 'Best tree found',
};

export function formatWeight(weight: number): string {
  return weight !== 0 && Math.abs(weight) < 0.001 ? weight.toExponential(3) : weight.toFixed(6);
}

/** The nearest figure that is still a bound: a lower one is never rounded up, nor an upper one down. */
export function formatBound(
  bound: number,
  format: (value: number) => string = formatWeight,
  side: 'lower' | 'upper' = 'lower',
): string {
  const outwards = side === 'lower' ? -1 : 1;
  let text = format(bound);
  for (
    let step = Math.abs(bound) * Number.EPSILON || Number.MIN_VALUE;
    outwards * (Number(text) - bound) < 0;
    step *= 2
  )
    text = format(bound + outwards * step);
  return text;
}

export function formatSeconds(seconds: number): string {
  if (seconds >= 1) return `${seconds.toFixed(2)} s`;
  return seconds >= 0.001 ? `${(1e3 * seconds).toFixed(1)} ms` : `${(1e6 * seconds).toFixed(1)} µs`;
}

/** The share of a tree's weight that a better tree could gain, at most. */
export function gapOf(weight: number, bound: number): number {
  return weight === bound ? 0 : Math.abs(1 - bound / weight);
}

export function formatPercent(share: number): string {
  return `${(100 * share).toFixed(2)}%`;
}

/** Rounded up, so that the figure is proved too. */
export function formatGap(gap: number): string {
  // A gap of exactly 3% may be computed as a hair more.
  return gap === 0 ? '0%' : formatPercent(Math.ceil(1e4 * gap * (1 - 1e-12)) / 1e4);
}

/** The digits of a sum of decimals, less the error of holding them in binary. */
function cleaned(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}

/** Every digit of a sum of weights with up to six decimals. Any other keeps `precision` digits, and its whole part. */
function formatSum(value: number, precision: number): string {
  const sum = cleaned(value);
  if (Number(sum.toFixed(6)) === sum) return String(sum);
  return String(Number(value.toPrecision(Math.max(precision, Math.abs(value).toFixed(0).length))));
}

/** What a search in a user's graph has reached: its result, or its best so far. */
export interface Bracket {
  weight: number;
  objective?: number;
  lowerBound: number;
  upperBound?: number;
  optimal?: boolean;
}

/** The bound is the proved one: the upper if there is one, and else the lower. */
export function formatBracket(
  { weight, objective = weight, lowerBound, upperBound, optimal }: Bracket,
  precision: number = 12,
): Record<'weight' | 'objective' | 'bound' | 'gap', string> {
  const format = (value: number): string => formatSum(value, precision);
  const bound = upperBound ?? lowerBound;
  return {
    weight: format(weight),
    objective: format(objective),
    bound: formatBound(optimal ? cleaned(objective) : bound, format, upperBound === undefined ? 'lower' : 'upper'),
    gap: formatGap(optimal ? 0 : gapOf(objective, bound)),
  };
}

/** A share of terminals, as it would be typed. */
export function formatShare(share: number): string {
  return `${Number((100 * share).toPrecision(8))}%`;
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

function treeTitle({ tree, terminals, n, slice, rootShare }: Spec): string {
  if (rootShare) return `Window with root share ${rootShare}`;
  if (tree === 'mst' && terminals < n) return 'Steiner tree (heuristic)';
  return slice === 0 ? 'Greedy tree (no slicing)' : TREE_TITLES[tree];
}

export function describeProblem(spec: Spec): string {
  const parts = [
    treeTitle(spec),
    `n = ${formatCount(spec.n)}`,
    spec.terminals < spec.n && counted(spec.terminals, 'terminal'),
    spec.depth !== null && `depth ≤ ${spec.depth}`,
    spec.diameter !== null && `diameter ≤ ${spec.diameter}`,
    spec.slice && `slice ${spec.slice}, ${spec.split === null ? 'no split' : `split ε = ${spec.split}`}`,
    spec.effort && `effort ${spec.effort}`,
    spec.gap !== undefined && `target gap ${formatShare(spec.gap)}`,
    typeof spec.levels === 'string' && `${spec.levels} levels`,
    `${spec.weights} weights`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function describeDevice({ backend, adapter, software }: DeviceInfo): string {
  return backend === 'cpu' ? `CPU (${adapter})` : `WebGPU on ${adapter} (${software ? 'software' : 'hardware'})`;
}
