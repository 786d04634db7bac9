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
    spec.slice && `Δ = ${spec.slice}, ${spec.split === null ? 'no split' : `split ε = ${spec.split}`}`,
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
