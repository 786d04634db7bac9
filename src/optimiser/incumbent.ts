import { type SearchWatcher, UNWATCHED } from '../model/search-watcher.js';
import { treeOfEdges } from '../model/sparse-graph.js';
import { prunedTree } from '../trees/steiner/heuristic.js';
import { boundRounder, type Instance, type Solution } from './instance/instance.js';

/** A gap below this share of the weight is the bounds' margin for rounding, which no search can close. */
const NO_GAP = 1e-10;

/** The best tree and bound so far on a user's graph. It tells the watcher of each gain. */
export class Incumbent {
  tree: Solution = { edges: new Int32Array(), weight: Infinity };
  private bound = 0;
  private readonly roundUp: (bound: number, weight: number) => number;

  constructor(
    readonly instance: Instance,
    /** Awaited often during long work. */
    readonly pause: () => Promise<void>,
    readonly watcher: SearchWatcher = UNWATCHED,
  ) {
    this.roundUp = boundRounder(instance);
  }

  get lowerBound(): number {
    return this.roundUp(this.bound, this.tree.weight);
  }

  /** True once more search is pointless. */
  get settled(): boolean {
    return this.leavesNoRoom(this.bound);
  }

  leavesNoRoom(bound: number): boolean {
    return this.rulesOut(bound) || bound >= this.tree.weight * (1 - NO_GAP);
  }

  /** True if it is proved that no tree of at least this weight is lighter than the best. */
  rulesOut(bound: number): boolean {
    return this.roundUp(bound, this.tree.weight) >= this.tree.weight;
  }

  /** Takes a tree within the bound. Its needless leaves are dropped. */
  offer(spanning: Int32Array): void {
    const { graph, isTerminal } = this.instance;
    const { edges, weight } = prunedTree(graph, spanning, isTerminal);
    if (weight >= this.tree.weight) return;
    this.tree = { edges, weight };
    this.watcher.tree(weight, () => treeOfEdges(graph, edges));
    this.watcher.bound(this.lowerBound);
  }

  /** Takes a bound on every tree that is lighter than the best. */
  raise(bound: number): void {
    if (bound > this.bound) this.bound = Math.min(bound, this.tree.weight);
    this.watcher.bound(this.lowerBound);
  }

  progress(fraction: number): void {
    this.watcher.progress(Math.min(1, fraction));
  }
}
