// Replaces the edge or the bare path above a vertex by a lighter path, whose vertices move up to make room for it.
// No move of a single label can do that.
import FlatQueue from 'flatqueue';
import { arcsOf, leastLevels } from '../instance/arcs.js';
import type { Instance } from '../instance/instance.js';
import { MEND } from '../tuning/searches.js';

/**
 * A labelled tree, with the arcs that it may use. V8 keeps the code that it compiles for a class, unlike a literal's.
 */
export class Labelled {
  readonly starts: Int32Array;
  readonly arcHead: Int32Array;
  readonly arcEdge: Int32Array;
  readonly arcWeight: Float64Array;
  /** The smallest label that each vertex could have. */
  readonly hops: Int32Array;
  readonly label: Int32Array;
  /** −1 for a root, and for a vertex outside the tree. */
  readonly parentArc: Int32Array;
  /** Arcs that searches for detours have looked at. */
  work = 0;

  constructor(instance: Instance, roots: number[]) {
    const { into } = arcsOf(instance);
    ({ starts: this.starts, arcHead: this.arcHead, arcEdge: this.arcEdge, arcWeight: this.arcWeight } = into);
    this.hops = leastLevels(instance, roots);
    this.label = new Int32Array(into.n);
    this.parentArc = new Int32Array(into.n);
  }
}

export interface Step {
  vertex: number;
  /** The label that the path needs here, or a smaller one. */
  level: number;
  cost: number;
  arc: number;
  previous: Step | null;
}

export function firstStep(vertex: number, level: number): Step {
  return { vertex, level, cost: 0, arc: -1, previous: null };
}

/** The cheapest path, if any costs less than `budget`, from one of `firsts` up to the tree. It passes none of them. */
export function cheapestDetour(tree: Labelled, firsts: Step[], budget: number, mostArcs: number): Step | null {
  const { starts, arcHead, hops, label, parentArc, arcWeight } = tree;
  const queue = new FlatQueue<Step>();
  const deepestVisit = new Map<number, number>();
  let best: Step | null = null;
  let arcsLeft = mostArcs;
  for (const first of firsts) queue.push(first, 0);
  for (const { vertex } of firsts) deepestVisit.set(vertex, Infinity);
  for (let step = queue.pop(); step && step.cost < budget && arcsLeft > 0; step = queue.pop()) {
    const { vertex, level } = step;
    if (step.previous && (deepestVisit.get(vertex) ?? 0) >= level) continue;
    if (step.previous) deepestVisit.set(vertex, level);
    // A vertex on the path gives up its own edge.
    const saved = !step.previous || parentArc[vertex] < 0 ? 0 : arcWeight[parentArc[vertex]];
    for (let arc = starts[vertex]; arc < starts[vertex + 1]; arc++, arcsLeft--) {
      const cost = step.cost + Math.max(0, arcWeight[arc] - saved);
      if (cost >= budget) break;
      if (hops[arcHead[arc]] >= level || deepestVisit.get(arcHead[arc]) === Infinity) continue;
      const next: Step = { vertex: arcHead[arc], level: level - 1, cost, arc, previous: step };
      if (label[next.vertex] < level) [best, budget] = [next, cost];
      else queue.push(next, cost);
    }
  }
  tree.work += mostArcs - arcsLeft;
  return best;
}

export function follow(tree: Labelled, end: Step | null): void {
  for (let step = end; step?.previous; step = step.previous) {
    tree.label[step.previous.vertex] = step.previous.level;
    tree.parentArc[step.previous.vertex] = step.arc;
  }
}

/** Takes the cheapest detour from a vertex in the tree, and says whether there was one. */
export function takeDetour(tree: Labelled, start: number): boolean {
  const budget = tree.arcWeight[tree.parentArc[start]];
  const end = cheapestDetour(tree, [firstStep(start, tree.label[start])], budget, MEND.mostDetourArcs);
  follow(tree, end);
  return end !== null;
}

/** Takes out the inner vertices of the bare path above `start`. Returns its weight, and a way to put them back. */
export function cutBarePath(
  { label, parentArc, arcWeight, arcHead }: Labelled,
  start: number,
  isInner: (v: number) => boolean,
  absent: number,
): { weight: number; restore: () => void } {
  const removed: { vertex: number; level: number; arc: number }[] = [];
  for (let v = arcHead[parentArc[start]]; isInner(v); v = arcHead[parentArc[v]])
    removed.push({ vertex: v, level: label[v], arc: parentArc[v] });
  const weight = removed.reduce((sum, { arc }) => sum + arcWeight[arc], arcWeight[parentArc[start]]);
  for (const { vertex } of removed) [label[vertex], parentArc[vertex]] = [absent, -1];
  return {
    weight,
    restore: () => removed.forEach(({ vertex, level, arc }) => ([label[vertex], parentArc[vertex]] = [level, arc])),
  };
}

/** Looks for a detour round each bare path: one whose inner vertices are neither terminals nor branching points. */
export function exchangeBarePaths(tree: Labelled, isTerminal: Uint8Array, depth: number): void {
  const { label, parentArc, arcHead } = tree;
  // Never lowered, since too high a count only makes a path look shorter.
  const children = new Int32Array(label.length);
  for (const arc of parentArc) if (arc >= 0) children[arcHead[arc]]++;
  const isInner = (v: number): boolean => parentArc[v] >= 0 && !isTerminal[v] && children[v] === 1;
  const lowerEnds = [...label.keys()].filter((v) => parentArc[v] >= 0 && !isInner(v));
  const mostArcs = Math.max(MEND.mostDetourArcs, (MEND.sharedDetourPasses * arcHead.length) / lowerEnds.length);

  for (const start of lowerEnds) {
    const { weight, restore } = cutBarePath(tree, start, isInner, depth + 1);
    const end = cheapestDetour(
      tree,
      [firstStep(start, children[start] === 0 ? depth : label[start])],
      weight,
      mostArcs,
    );
    if (!end) restore();
    for (let step = end; step?.previous; step = step.previous) children[step.vertex]++;
    follow(tree, end);
  }
}
