// The best tree and bound of a search in progress, on their way from the search to whoever waits for it.
import type { SearchWatcher } from '../model/search-watcher.js';
import type { Tree } from '../model/tree.js';

export interface Standing {
  /** Null until there is a tree. */
  weight: number | null;
  lowerBound: number;
  /** Of the proof, once that has begun. */
  fraction: number;
  stage?: 'proof';
  /** The tree of that weight, unless it came with an earlier report or is not wanted. */
  tree?: Tree;
}

export const NO_STANDING: Standing = { weight: null, lowerBound: 0, fraction: 0 };

/** The better of each part, since reports may overtake each other, and a search may start again. */
export function merged(old: Standing, next: Standing): Standing {
  const [was, is] = [old.weight ?? Infinity, next.weight ?? Infinity];
  // Where trees are sent, a weight counts only with its tree.
  const { weight, tree } = (next.tree ? is < was || !old.tree : is < was && !old.tree) ? next : old;
  const lowerBound = Math.max(old.lowerBound, next.lowerBound);
  const { stage, fraction } = (old.stage === next.stage ? next.fraction > old.fraction : next.stage) ? next : old;
  return { weight, tree, lowerBound, stage, fraction };
}

const MILLISECONDS_BETWEEN_REPORTS = 100;
/** Reports may come in a burst after a silence, so that the last one before a long step is not held back. */
const BURST_MILLISECONDS = 600;
/** Building and sending trees may take one part in this many of the search's time. */
const SEARCH_TO_REPORTING = 25;

/** Passes on what a search tells, no more often than a person can follow or the search can afford. */
export class Reporter implements SearchWatcher {
  private readonly standing = { ...NO_STANDING };
  private unsent: (() => Tree) | null = null;
  private nextAt = -Infinity;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly send: (standing: Standing) => void,
    private readonly withTrees: boolean,
    readonly deadline: number = Infinity,
  ) {}

  tree(weight: number, build: () => Tree): void {
    if (!(weight < (this.standing.weight ?? Infinity))) return;
    const isFirst = this.standing.weight === null;
    this.standing.weight = weight;
    if (this.withTrees) this.unsent = build;
    this.changed(isFirst);
  }

  bound(lowerBound: number): void {
    if (!(lowerBound > this.standing.lowerBound)) return;
    const isFirst = this.standing.lowerBound === 0;
    this.standing.lowerBound = lowerBound;
    this.changed(isFirst);
  }

  progress(fraction: number, stage?: 'proof'): void {
    if (stage !== this.standing.stage) {
      if (!stage) return;
      Object.assign(this.standing, { stage, fraction: 0 });
      this.flush();
    }
    this.standing.fraction = Math.max(this.standing.fraction, Math.min(1, fraction));
    // A mere fraction leaves the burst to trees and bounds.
    if (performance.now() >= this.nextAt + BURST_MILLISECONDS + MILLISECONDS_BETWEEN_REPORTS) this.flush();
  }

  /** Sends what has been held back. Nothing is sent later. */
  close(): void {
    if (this.timer !== undefined) this.flush();
  }

  private changed(isUrgent: boolean): void {
    const wait = this.nextAt - performance.now();
    if (isUrgent || wait <= 0) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), wait);
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const startedAt = performance.now();
    const tree = this.unsent?.();
    this.unsent = null;
    this.send({ ...this.standing, ...(tree && { tree }) });
    const cost = Math.max(MILLISECONDS_BETWEEN_REPORTS, SEARCH_TO_REPORTING * (performance.now() - startedAt));
    this.nextAt = Math.max(this.nextAt, startedAt - BURST_MILLISECONDS) + cost;
  }
}
