import type { LawName, Quantile } from './laws.js';

export const TREE_KINDS = ['greedy', 'mst', 'spliced', 'best'] as const;
export type TreeKind = (typeof TREE_KINDS)[number];

export const GRAPH_KINDS = ['dense', 'lazy'] as const;
export type GraphKind = (typeof GRAPH_KINDS)[number];

/** A rule for the level sizes, or the sizes of levels 1 to k − 1. */
export type Levels = 'optimal' | 'paper' | readonly number[];

/** What to simulate. Only `n` is required; null means the same as leaving an option out. */
export interface Problem {
  /** Number of vertices. */
  n: number;
  /** Most edges from vertex 0 to any vertex. Give this or `diameter`, not both. */
  depth?: number | null;
  diameter?: number | null;
  /** The tree must reach vertices 0 to terminals − 1. Default: n. */
  terminals?: number | null;
  /** Default: `greedy` with a bound, `mst` without. */
  tree?: TreeKind | null;
  /** Default: `optimal`. */
  levels?: Levels | null;
  /** The sizes that a stored spec resolved `levels` to. When given, they are used as they are. */
  levelSizes?: readonly number[] | null;
  /** For `spliced`: the largest diameter of a piece. 0 gives the greedy tree. Default: chosen for the bound. */
  slice?: number | null;
  /** For `spliced`: the proof's ε, from 0.01 to 0.99. Default: no split on `dense`, a chosen ε on `lazy`. */
  split?: number | null;
  /** For `best`: max-sum sweeps. Default: 100. */
  effort?: number | null;
  /** For `best`: work goes on until the proved gap is this small. A share such as 0.03, or `'3%'`. */
  gap?: number | `${number}%` | null;
  /** Makes a `best` tree a window, whose root stands for this many vertices for each of the others. See `estimate`. */
  rootShare?: number | null;
  /** Default: `exp`. A stored spec says `custom` for a function, which must be supplied again. */
  weights?: LawName | Quantile | 'custom' | null;
  /** Default: `auto`, which is `dense` up to n = 30,000. */
  graph?: GraphKind | 'auto' | null;
  /** A whole number from 0 to 2^53 − 1. Default: 1. */
  seed?: number | null;
  /** Default: 1. */
  trials?: number | null;
  /** The number of the first trial. Default: 0. */
  firstTrial?: number | null;
}

/** A problem whose terminals may also be given as a share of n. */
export interface RunProblem extends Omit<Problem, 'terminals'> {
  terminals?: number | `${number}%` | 'all' | null;
}

/** A problem with every option resolved. It is itself a valid `Problem`. */
export interface Spec {
  n: number;
  terminals: number;
  depth: number | null;
  diameter: number | null;
  tree: TreeKind;
  levels: Levels | null;
  levelSizes: readonly number[] | null;
  slice: number | null;
  split: number | null;
  effort: number | null;
  /** Only if it was asked for. */
  gap?: number;
  /** Only a window has it. */
  rootShare?: number;
  weights: LawName | 'custom';
  graph: GraphKind;
  seed: number;
  trials: number;
  firstTrial: number;
}

/** True for the greedy tree, and for a spliced tree with no room to slice. */
export function isGreedy({ tree, slice }: Pick<Spec, 'tree' | 'slice'>): boolean {
  return tree === 'greedy' || slice === 0;
}

export interface GreedyProblem {
  n: number;
  terminals: number;
  /** Level 0 is an edge (odd diameter), not a vertex. */
  rootEdge: boolean;
}

type Bounded = Pick<Spec, 'n' | 'terminals' | 'depth' | 'diameter'>;

/** The most levels below the root vertex or root edge, or null without a bound. */
export function depthBound({ depth, diameter }: Bounded): number | null {
  return diameter === null ? depth : Math.floor(diameter / 2);
}

export function greedyProblem({ n, terminals, diameter }: Bounded): GreedyProblem {
  return { n, terminals, rootEdge: diameter !== null && diameter % 2 === 1 };
}

/**
 * The problem whose light trees have the same share of the vertices at each level. For a window it has 1/r vertices.
 */
export function modelledProblem(spec: Bounded & Pick<Spec, 'rootShare'>): GreedyProblem {
  if (spec.rootShare === undefined) return greedyProblem(spec);
  const n = 1 + Math.round(1 / spec.rootShare);
  return { n, terminals: Math.max(2, Math.round((n * spec.terminals) / spec.n)), rootEdge: false };
}
