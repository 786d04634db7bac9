// A depth label for each vertex fixes a tree: every vertex takes its lightest edge to a smaller label.
import { type Centre, type Instance, type Solution, solutionOf } from '../instance/instance.js';
import { SEARCH } from '../tuning.js';
import { exchangeBarePaths, Labelled, takeDetour } from './detour.js';

const NO_ARC = -1;

/** The trees of one centre, as labellings. A label above the depth leaves the vertex out. */
export class Labelling extends Labelled {
  private readonly isTerminal: Uint8Array;
  private readonly absent: number;
  private random = 1;

  constructor(
    private readonly instance: Instance,
    private readonly centre: Centre,
  ) {
    super(instance.graph, centre.roots);
    this.isTerminal = instance.isTerminal;
    this.absent = instance.depth + 1;
  }

  /** The tree of any labels at all: impossible ones are mended, and needless vertices dropped. */
  decode(wanted: Int32Array): Solution {
    const levels: number[][] = [];
    const needed = this.isTerminal.slice();
    this.takeLabels(wanted, levels);
    for (let level = levels.length - 1; level >= 1; level--) this.findParents(levels, level, needed);
    this.dropNeedless(needed);
    const { edge } = this.centre;
    const edges = new Int32Array(this.label.length).fill(edge);
    return solutionOf(this.instance.graph, edges.slice(0, this.linkUp(edges, edge < 0 ? 0 : 1)));
  }

  /** Like `decode`, but it also looks for a detour round each heavy edge below level 1. */
  decodeWithDetours(wanted: Int32Array): Solution {
    const { label } = this;
    for (let tree = this.decode(wanted); ;) {
      const { weight, edges } = tree;
      const heavy = (SEARCH.heavyEdge * weight) / edges.length;
      let changed = false;
      for (let v = this.nextHeavy(0, heavy); v < label.length; v = this.nextHeavy(v + 1, heavy))
        if (label[v] > 1 && takeDetour(this, v)) changed = true;
      if (changed) tree = this.decode(label);
      if (tree.weight >= (1 - SEARCH.largeGain) * weight) return tree;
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
    exchangeBarePaths(this, this.isTerminal, this.instance.depth);
    return this.decode(this.label);
  }

  /** Moves single labels of the last decoded tree, accepting a rise of up to `slack`, which falls to 0. */
  anneal(sweeps: number, slack: number): Solution {
    const { label, hops, absent } = this;
    const { isTerminal, depth } = this.instance;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const allowed = slack * Math.max(0, 1 - sweep / (0.9 * sweeps));
      for (let v = 0; v < label.length; v++) {
        if (hops[v] === 0 || hops[v] > depth) continue;
        const last = isTerminal[v] ? depth : absent;
        const pick = this.nextRandom();
        const wanted =
          pick % 4 === 0 || label[v] === absent
            ? hops[v] + ((pick >> 2) % (last - hops[v] + 1))
            : pick % 4 === 1 && !isTerminal[v]
              ? absent
              : label[v] + (pick & 4 ? 1 : -1);
        if (wanted !== label[v] && wanted >= hops[v] && wanted <= last)
          this.tryMove(v, wanted, (allowed * this.nextRandom()) / 0x1000000);
      }
    }
    return this.decode(label);
  }

  /** Takes the nearest possible labels, and lists the terminals by level. */
  private takeLabels(wanted: Int32Array, levels: number[][]): void {
    const { label, hops, isTerminal, absent } = this;
    for (let v = 0; v < label.length; v++) {
      label[v] = hops[v] === 0 ? 0 : Math.min(Math.max(wanted[v], hops[v]), absent - isTerminal[v]);
      if (isTerminal[v]) (levels[label[v]] ??= []).push(v);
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

  private nextRandom(): number {
    this.random = (Math.imul(this.random, 1664525) + 1013904223) | 0;
    return (this.random ^ (this.random >>> 13)) >>> 8;
  }

  private lightestArcAbove(v: number, levelOf: Int32Array, level: number): number {
    const { starts, arcHead } = this;
    for (let arc = starts[v]; arc < starts[v + 1]; arc++) if (levelOf[arcHead[arc]] < level) return arc;
    return NO_ARC;
  }

  private tryMove(v: number, to: number, allowed: number): void {
    const { label, parentArc, arcWeight, absent, starts, arcHead } = this;
    const from = label[v];
    const ownArc = to === absent ? NO_ARC : this.lightestArcAbove(v, label, to);
    if (to !== absent && ownArc === NO_ARC) return;
    let rise = (to === absent ? 0 : arcWeight[ownArc]) - (from === absent ? 0 : arcWeight[parentArc[v]]);

    // Only neighbours with a label between the old and the new one can change parents.
    const [low, high] = [Math.min(from, to), Math.min(Math.max(from, to), absent - 1)];
    label[v] = to;
    for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
      const other = arcHead[arc];
      if (label[other] <= low || label[other] > high) continue;
      if (to < from) rise += Math.min(0, arcWeight[arc] - arcWeight[parentArc[other]]);
      else if (arcHead[parentArc[other]] === v) {
        const replacement = this.lightestArcAbove(other, label, label[other]);
        rise += replacement === NO_ARC ? Infinity : arcWeight[replacement] - arcWeight[arc];
        if (rise > allowed) break;
      }
    }
    if (rise > allowed) {
      label[v] = from;
      return;
    }
    parentArc[v] = ownArc;
    for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
      const other = arcHead[arc];
      if (label[other] > low && label[other] <= high)
        parentArc[other] = this.lightestArcAbove(other, label, label[other]);
    }
  }
}
