// Replaces a vertex's heavy edge by a lighter path, whose vertices move up to make room for it.
// No move of a single label can do that.
import FlatQueue from 'flatqueue';
import type { SparseGraph } from '../../model/sparse-graph.js';

/** A search gives up after this many arcs, so that a dense graph cannot make it slow. */
const MOST_ARCS = 4000;

export interface Labelled {
  graph: SparseGraph;
  /** The smallest label that each vertex could have. */
  hops: Int32Array;
  label: Int32Array;
  /** −1 for a root, and for a vertex outside the tree. */
  parentArc: Int32Array;
  arcWeight: Float64Array;
}

interface Step {
  vertex: number;
  /** The label that the path needs here, or a smaller one. */
  level: number;
  cost: number;
  arc: number;
  previous: Step | null;
}

function cheapestDetour({ graph: { starts, arcHead }, hops, label, parentArc, arcWeight }: Labelled, start: number): Step | null {
  const queue = new FlatQueue<Step>();
  const deepestVisit = new Map<number, number>();
  let best: Step | null = null;
  let budget = arcWeight[parentArc[start]];
  let arcsLeft = MOST_ARCS;
  queue.push({ vertex: start, level: label[start], cost: 0, arc: -1, previous: null }, 0);
  for (let step = queue.pop(); step && step.cost < budget && arcsLeft > 0; step = queue.pop()) {
    const { vertex, level } = step;
    if ((deepestVisit.get(vertex) ?? 0) >= level) continue;
    deepestVisit.set(vertex, level);
    // A vertex on the path gives up its own edge.
    const saved = vertex === start || parentArc[vertex] < 0 ? 0 : arcWeight[parentArc[vertex]];
    for (let arc = starts[vertex]; arc < starts[vertex + 1]; arc++, arcsLeft--) {
      const cost = step.cost + Math.max(0, arcWeight[arc] - saved);
      if (cost >= budget) break;
      if (hops[arcHead[arc]] >= level) continue;
      const next: Step = { vertex: arcHead[arc], level: level - 1, cost, arc, previous: step };
      if (label[next.vertex] < level) [best, budget] = [next, cost];
      else queue.push(next, cost);
    }
  }
  return best;
}

/** Takes the cheapest detour from a vertex in the tree, and says whether there was one. */
export function takeDetour(tree: Labelled, start: number): boolean {
  const end = cheapestDetour(tree, start);
  for (let step = end; step?.previous; step = step.previous) {
    tree.label[step.previous.vertex] = step.previous.level;
    tree.parentArc[step.previous.vertex] = step.arc;
  }
  return end !== null;
}
