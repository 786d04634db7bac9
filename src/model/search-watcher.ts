import type { Tree } from './tree.js';

/** A search's tree, rooted at vertex 0, and what it has proved of all trees. */
export interface Found {
  tree: Tree;
  weight: number;
  lowerBound: number;
}

/** What a search tells while it runs. The calls are cheap, and a value that is no better than the last is ignored. */
export interface SearchWatcher {
  /** A tree within the bound. `build` may be called later or never, so it must read only what stays unchanged. */
  tree(weight: number, build: () => Tree): void;
  /** A bound that holds for the whole problem. */
  bound(lowerBound: number): void;
  /** The share that is done, from 0 to 1: of the usual work, or of the proof that `gap` or `exact` adds to it. */
  progress(fraction: number, stage?: 'proof'): void;
  /** When the search will be cut off, on the clock of `Date.now()`. Infinity if never. */
  readonly deadline: number;
}

export const UNWATCHED: SearchWatcher = { tree() {}, bound() {}, progress() {}, deadline: Infinity };
