import { exactSum } from '../math/exact-sum.js';
import type { Spec } from './spec.js';
import type { Tree } from './tree.js';

/** The version of the JSON layout and of the map from seed to graph. */
export const FORMAT = 1;

export interface DeviceInfo {
  backend: 'gpu' | 'cpu';
  adapter: string;
  /** True when no GPU hardware does the work. */
  software: boolean;
}

export interface Level {
  size: number;
  weight: number;
}

export interface Trial {
  trial: number;
  weight: number;
  /** Trials that shared dispatches share the time equally. */
  seconds: number;
  /** From level 0, whose weight is the root edge's, or 0. */
  levels?: Level[];
  /** The true depth, from vertex 0 or from the root edge. */
  depth?: number;
  /** The true diameter, in edges. */
  diameter?: number;
  /** For `best`: no tree within the bound, on the whole graph, is lighter than this. */
  lowerBound?: number;
  /** Set on an unbounded Steiner tree, which is not proved to be the lightest. */
  heuristic?: true;
  /** A spliced tree's number of pieces, and the weights of its two parts and of the tree it was cut from. */
  pieces?: number;
  forestWeight?: number;
  spliceWeight?: number;
  baseWeight?: number;
}

export interface RunResult {
  format: number;
  spec: Spec;
  device: DeviceInfo;
  trials: Trial[];
  mean: number;
  /** The standard error of `mean`, or null after one trial. */
  stderr: number | null;
  expected: number | null;
  asymptotic: number | null;
  /** The first trial's tree, if `keepTree` was set. */
  tree?: Tree;
}

export function meanAndError(values: readonly number[]): { mean: number; stderr: number | null } {
  const count = values.length;
  const mean = exactSum(values) / count;
  const squares = exactSum(values.map((value) => (value - mean) * (value - mean)));
  return { mean, stderr: count > 1 ? Math.sqrt(squares / (count - 1) / count) : null };
}
