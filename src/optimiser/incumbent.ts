// The best tree and bound so far. Nothing else checks a tree, or decides that a bound proves one.
import { type Found, type SearchWatcher, UNWATCHED } from '../model/search-watcher.js';
import { emptyTree, type Tree } from '../model/tree.js';
import type { Instance } from './instance/instance.js';
import { type Checked, type EdgeList, edgesOf, pruned, renumbered, type Solution } from './instance/solution.js';
import { Rounding, ROUNDING_MARGIN } from './rounding.js';

export class Incumbent {
  /** Its `graph` is the instance's, unless that omits edges. */
  tree: Checked;
  private bound = 0;
  private readonly rounding: Rounding;

  /** It tells the watcher of each gain. */
  constructor(
    readonly instance: Instance,
    readonly watcher: SearchWatcher = UNWATCHED,
    private readonly tolerant: boolean = false,
  ) {
    this.tree = { edges: new Int32Array(), weight: Infinity, graph: instance.graph, rooted: emptyTree(0), fits: false };
    this.rounding = new Rounding(instance, tolerant);
  }

  get weight(): number {
    return this.tree.weight;
  }

  get lowerBound(): number {
    return this.weight < Infinity ? this.rounding.reported(this.bound, this.weight) : this.bound;
  }

  get found(): Found {
    return { tree: this.tree.rooted, weight: this.weight, lowerBound: this.lowerBound };
  }

  get gap(): number {
    return (this.weight - this.lowerBound) / Math.abs(this.weight + (this.instance.offset ?? 0)) || 0;
  }

  /** The bound that gives this gap, and a little over, so that rounding cannot leave the gap too large. */
  boundFor(gap: number): number {
    return this.weight - gap * (1 - 1e-9) * Math.abs(this.weight + (this.instance.offset ?? 0));
  }

  /** Trees that weigh at least this are not worth finding. */
  get cutoff(): number {
    return this.weight < Infinity ? Math.min(this.weight, this.rounding.proving(this.weight)) : Infinity;
  }

  /** True once more search is pointless. */
  get settled(): boolean {
    return this.leavesNoRoom(this.bound);
  }

  /** True if all that a bound lacks of the cutoff is its own margin for rounding, which only a proof can close. */
  leavesNoRoom(bound: number): boolean {
    const isStrict = this.tolerant || this.rounding.isExact(this.weight);
    return bound >= Math.min(this.cutoff, isStrict ? Infinity : this.weight * (1 - 10 * ROUNDING_MARGIN));
  }

  /** A sum of weights, lowered by what rounding may have added to it. */
  safely(sum: number): number {
    return this.rounding.isExact(sum) ? sum : sum * (1 - ROUNDING_MARGIN);
  }

  /** No less than what a tree must weigh besides `fixed` to reach `weight`. */
  roomAbove(fixed: number, weight: number): number {
    return fixed === 0 || this.rounding.isExact(weight) ? weight - fixed : weight * (1 + ROUNDING_MARGIN) - fixed;
  }

  /** Takes a tree that may be beyond the bound, and says whether it is within it. */
  consider(tree: Omit<Solution, 'weight'>, graph?: EdgeList): boolean {
    const checked = pruned(this.instance, tree, graph);
    if (!checked.fits || checked.weight >= this.weight) return checked.fits;
    this.tree = this.instance.omittedWeight === Infinity ? renumbered(checked, this.instance.graph) : checked;
    this.watcher.tree(checked.weight, () => checked.rooted);
    this.watcher.bound(this.lowerBound);
    return true;
  }

  /** Takes a tree that its search holds to be within the bound. */
  offer(tree: Omit<Solution, 'weight'>, graph?: EdgeList): void {
    if (!this.consider(tree, graph)) throw new Error('internal error: a search gave a tree beyond the bound');
  }

  offerRooted(tree: Tree): void {
    this.offer(...edgesOf(tree));
  }

  /** Takes a bound on every tree that is lighter than the best. Infinity says that there is none. */
  raise(bound: number): void {
    if (!(bound > this.bound)) return;
    this.bound = bound;
    this.watcher.bound(this.lowerBound);
  }
}
