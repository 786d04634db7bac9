// Replaces the edge or the bare path above a vertex by a lighter path, whose vertices move up to make room for it.
// No move of a single label can do that.
import FlatQueue from 'flatqueue';
import { arcsOf, leastLevels } from '../instance/arcs.js';
import type { Instance } from '../instance/instance.js';
import { SEARCH } from '../tuning.js';

/** A labelled tree, with the arcs that it may use. V8 keeps the code that it compiles for a class, unlike a literal's. */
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

  constructor(instance: Instance, roots: number[]) {
    const { into } = arcsOf(instance);
    ({ starts: this.starts, arcHead: this.arcHead, arcEdge: this.arcEdge, arcWeight: this.arcWeight } = into);
    this.hops = leastLevels(instance, roots);
    this.label = new Int32Array(into.n);
    this.parentArc = new Int32Array(into.n);
  }
}

interface Step {
  vertex: number;
  /** The label that the path needs here, or a smaller one. */
  level: number;
  cost: number;
  arc: number;
  previous: Step | null;
}

function cheapestDetour(
  { starts, arcHead, hops, label, parentArc, arcWeight }: Labelled,
  start: number,
  deepest: number,
  budget: number,
  arcsLeft: number,
): Step | null {
  const queue = new FlatQueue<Step>();
  const deepestVisit = new Map<number, number>();
  let best: Step | null = null;
  queue.push({ vertex: start, level: deepest, cost: 0, arc: -1, previous: null }, 0);
  for (let step = queue.pop(); step && step.cost < budget && arcsLeft > 0; step = queue.pop()) {
    const { vertex, level } = step;
    if ((deepestVisit.get(vertex) ?? 0) >= level) continue;
    deepestVisit.set(vertex, level);
    // A vertex on the path gives up its own edge.
    const saved = vertex === start || parentArc[vertex] < 0 ? 0 : arcWeight[parentArc[vertex]];
    for (let arc = starts[vertex]; arc < starts[vertex + 1]; arc++, arcsLeft--) {
      const cost = step.cost + Math.max(0, arcWeight[arc] - saved);
      if (cost >= budget) break;
      if (hops[arcHead[arc]] >= level || arcHead[arc] === start) continue;
      const next: Step = { vertex: arcHead[arc], level: level - 1, cost, arc, previous: step };
      if (label[next.vertex] < level) [best, budget] = [next, cost];
      else queue.push(next, cost);
    }
  }
  return best;
}

function follow(tree: Labelled, end: Step | null): void {
  for (let step = end; step?.previous; step = step.previous) {
    tree.label[step.previous.vertex] = step.previous.level;
    tree.parentArc[step.previous.vertex] = step.arc;
  }
}

/** Takes the cheapest detour from a vertex in the tree, and says whether there was one. */
export function takeDetour(tree: Labelled, start: number): boolean {
  const end = cheapestDetour(
    tree,
    start,
    tree.label[start],
    tree.arcWeight[tree.parentArc[start]],
    SEARCH.mostDetourArcs,
  );
  follow(tree, end);
  return end !== null;
}

/** Looks for a detour round each bare path: one whose inner vertices are neither terminals nor branching points. */
export function exchangeBarePaths(tree: Labelled, isTerminal: Uint8Array, depth: number): void {
  const { label, parentArc, arcWeight, arcHead } = tree;
  // Never lowered, since too high a count only makes a path look shorter.
  const children = new Int32Array(label.length);
  for (const arc of parentArc) if (arc >= 0) children[arcHead[arc]]++;
  const isInner = (v: number): boolean => parentArc[v] >= 0 && !isTerminal[v] && children[v] === 1;
  const lowerEnds = [...label.keys()].filter((v) => parentArc[v] >= 0 && !isInner(v));
  const mostArcs = Math.max(SEARCH.mostDetourArcs, (SEARCH.sharedDetourPasses * arcHead.length) / lowerEnds.length);

  for (const start of lowerEnds) {
    const removed: { vertex: number; level: number; arc: number }[] = [];
    for (let v = arcHead[parentArc[start]]; isInner(v); v = arcHead[parentArc[v]])
      removed.push({ vertex: v, level: label[v], arc: parentArc[v] });
    const budget = removed.reduce((sum, { arc }) => sum + arcWeight[arc], arcWeight[parentArc[start]]);
    for (const { vertex } of removed) [label[vertex], parentArc[vertex]] = [depth + 1, -1];
    const end = cheapestDetour(tree, start, children[start] === 0 ? depth : label[start], budget, mostArcs);
    if (!end) for (const { vertex, level, arc } of removed) [label[vertex], parentArc[vertex]] = [level, arc];
    for (let step = end; step?.previous; step = step.previous) children[step.vertex]++;
    follow(tree, end);
  }
}
