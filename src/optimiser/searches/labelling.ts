// A depth label for each vertex fixes a tree: every vertex takes its lightest edge to a smaller label.
import type { Centre, Instance } from '../instance/instance.js';
import { type Solution, solutionOf } from '../instance/solution.js';
import { MEND, SEARCH } from '../tuning/searches.js';
import { exchangeBarePaths, Labelled, takeDetour } from './detour.js';

const NO_ARC = -1;

/** The trees of one centre, as labellings. A label above the depth leaves the vertex out. */
export class Labelling extends Labelled {
  private readonly isTerminal: Uint8Array;
  private readonly absent: number;

  constructor(
    private readonly instance: Instance,
    private readonly centre: Centre,
  ) {
    super(instance, centre.roots);
    this.isTerminal = instance.isTerminal;
    this.absent = instance.depth + 1;
  }

  /** The tree of any labels at all: impossible ones are mended, and needless vertices dropped. */
  decode(wanted: Int32Array): Solution {
    const levels: number[][] = [];
    const needed = this.isTerminal.slice();
    this.takeLabels(wanted, levels, needed);
    for (let level = levels.length - 1; level >= 1; level--) this.findParents(levels, level, needed);
    this.dropNeedless(needed);
    const { edge, roots } = this.centre;
    const edges = new Int32Array(this.label.length).fill(edge);
    return solutionOf(this.instance, edges.slice(0, this.linkUp(edges, edge < 0 ? 0 : 1)), roots[0]);
  }

  /** Like `decode`, but it also looks for a detour round each heavy edge below level 1. */
  decodeWithDetours(wanted: Int32Array): Solution {
    const { label } = this;
    for (let tree = this.decode(wanted); ;) {
      const { weight, edges } = tree;
      const heavy = (MEND.heavyEdge * weight) / edges.length;
      let changed = false;
      for (let v = this.nextHeavy(0, heavy); v < label.length; v = this.nextHeavy(v + 1, heavy))
        if (label[v] > 1 && takeDetour(this, v)) changed = true;
      if (changed) tree = this.decode(label);
      if (tree.weight >= (1 - MEND.largeGain) * weight) return tree;
    }
  }

  /**
   * Goes on from the last decoded tree. A vertex whose edge is heavier than `limit` is sunk to the deepest level, where
   * it has the most parents to choose from and a detour has the most room. Null if there is none.
   */
  withHeavyEdgesSunk(limit: number): Solution | null {
    const { label } = this;
    const { depth } = this.instance;
    const sink = (): boolean => {
      let sunk = false;
      for (let v = this.nextHeavy(0, limit); v < label.length; v = this.nextHeavy(v + 1, limit)) {
        if (label[v] >= depth) continue;
        label[v] = depth;
        sunk = true;
      }
      return sunk;
    };
    if (!sink()) return null;
    // Their children may be left with heavy edges in turn.
    for (let round = 0; round < Math.min(depth, SEARCH.usefulDepth); round++) {
      this.decode(label);
      if (!sink()) break;
    }
    return this.decodeWithDetours(label);
  }

  /** Like `decode`, but it then exchanges the bare paths of a Steiner tree for lighter ones. */
  decodeWithExchanges(wanted: Int32Array): Solution {
    this.decode(wanted);
    const { prize, depth } = this.instance;
    exchangeBarePaths(
      this,
      prize ? this.isTerminal.map((flag, v) => flag | Number(prize[v] > 0)) : this.isTerminal,
      depth,
    );
    return this.decode(this.label);
  }

  /** Takes the nearest possible labels, and lists by level the terminals and the labelled vertices with a prize. */
  private takeLabels(wanted: Int32Array, levels: number[][], needed: Uint8Array): void {
    const { label, hops, isTerminal, absent } = this;
    const { prize } = this.instance;
    for (let v = 0; v < label.length; v++) {
      label[v] = hops[v] === 0 ? 0 : Math.min(Math.max(wanted[v], hops[v]), absent - isTerminal[v]);
      if (prize && prize[v] > 0 && label[v] < absent) needed[v] = 1;
      if (needed[v]) (levels[label[v]] ??= []).push(v);
    }
  }

  /** Lists the parents that a level needs. A vertex that has none raises a neighbour. */
  private findParents(levels: number[][], level: number, needed: Uint8Array): void {
    const { label, hops, arcHead } = this;
    for (const v of levels[level] ?? []) {
      if (label[v] !== level) continue;
      const found = this.lightestArcAbove(v, label, level);
      const parent = arcHead[found === NO_ARC ? this.lightestArcAbove(v, hops, level) : found];
      if (found === NO_ARC) label[parent] = level - 1;
      if (found === NO_ARC || !needed[parent]) (levels[label[parent]] ??= []).push(parent);
      needed[parent] = 1;
    }
  }

  private dropNeedless(needed: Uint8Array): void {
    const { label, absent } = this;
    for (let v = 0; v < label.length; v++) if (!needed[v] && label[v] > 0) label[v] = absent;
  }

  /** Gives each vertex its parent, and puts the edges in `edges` from `first` on. Returns where they end. */
  private linkUp(edges: Int32Array, first: number): number {
    const { label, parentArc, absent, arcEdge } = this;
    let end = first;
    for (let v = 0; v < label.length; v++) {
      parentArc[v] = label[v] === 0 || label[v] === absent ? NO_ARC : this.lightestArcAbove(v, label, label[v]);
      if (parentArc[v] !== NO_ARC) edges[end++] = arcEdge[parentArc[v]];
    }
    return end;
  }

  /** The first vertex from `first` on whose edge is heavier than `limit`, or n. */
  private nextHeavy(first: number, limit: number): number {
    const { parentArc, arcWeight } = this;
    let v = first;
    while (v < parentArc.length && (parentArc[v] === NO_ARC || arcWeight[parentArc[v]] <= limit)) v++;
    return v;
  }

  private lightestArcAbove(v: number, levelOf: Int32Array, level: number): number {
    const { starts, arcHead } = this;
    for (let arc = starts[v]; arc < starts[v + 1]; arc++) if (levelOf[arcHead[arc]] < level) return arc;
    return NO_ARC;
  }
}
