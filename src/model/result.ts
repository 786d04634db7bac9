import { exactSum } from '../math/exact-sum.js';
import { isGreedy, type Spec } from './spec.js';
import type { Level, Tree } from './tree.js';

/** The version of the JSON layout and of the map from seed to graph. */
export const FORMAT = 1;

/** Goes up whenever a search may find other trees than before. A result without a revision has revision 1. */
export const REVISION = 3;

type Revised = Pick<Spec, 'n' | 'terminals' | 'diameter' | 'tree' | 'slice' | 'split' | 'graph'>;

/** The trees whose root edge revision 1 chose by the wrong weights. */
export function wasCorrected({ graph, split, diameter }: Revised): boolean {
  return graph === 'dense' && split !== null && diameter !== null && diameter % 2 === 1;
}

/**
 * Today's revision, for the trees that come from a search or were corrected.
 * The others are fixed by their seed for good.
 */
export function revisionField(spec: Revised): { revision?: number } {
  if (spec.tree === 'best' || (spec.terminals < spec.n && !isGreedy(spec))) return { revision: REVISION };
  return wasCorrected(spec) ? { revision: 2 } : {};
}

/** The revision of a stored result, or null for a tree that no search had a part in. */
export function revisionOf({ spec, revision }: { spec: Revised; revision?: number }): number | null {
  return revision ?? (revisionField(spec).revision ? 1 : null);
}

export interface DeviceInfo {
  backend: 'gpu' | 'cpu';
  adapter: string;
  /** True when no GPU hardware does the work. */
  software: boolean;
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
  /**
   * For `best`, and for a path between two terminals: true only if it is proved that no tree within the bound is
   * lighter.
   */
  optimal?: boolean;
  /** For `best` under a diameter bound: no tree round the same centre is lighter than this. */
  centreBound?: number;
  /** For `best` on the lazy graph, if heavy edges were drawn afresh: all lighter than this are the exported graph's. */
  agreesBelow?: number;
  /** For a window: the weight of the edges at its root. */
  rootWeight?: number;
  /** For a window: a weight on the same graph whose mean is known, and which shares the tree's luck. */
  controlWeight?: number;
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
  /** On `best`, the Steiner heuristic and trees spliced from it: which version of the search ran. */
  revision?: number;
  device: DeviceInfo;
  trials: Trial[];
  mean: number;
  /** The standard error of `mean`, or null after one trial. */
  stderr: number | null;
  /** The 95% interval of `mean`, by Student's t, or null after one trial. */
  interval: [low: number, high: number] | null;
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
