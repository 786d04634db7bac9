// The lightest tree on exactly some vertices: Kruskal's, or with directions that of Chu, Liu and Edmonds.
import { countFlags } from '../../math/arrays.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { spanningForest } from '../../model/sparse-graph.js';
import { type Arcs, arcsOf } from '../instance/arcs.js';
import type { Instance } from '../instance/instance.js';

const NONE = -1;

/** Skew heaps of vertices, each keyed by its lightest arc that is left. A whole heap's keys can be lowered at once. */
class ArcHeaps {
  /** Each vertex's next arc. */
  readonly arc: Int32Array;
  readonly key: Float64Array;
  private readonly pending: Float64Array;
  private readonly left: Int32Array;
  private readonly right: Int32Array;

  constructor(private readonly arcs: Arcs) {
    this.arc = arcs.starts.slice(0, arcs.n);
    this.key = Float64Array.from(this.arc, (arc) => arcs.arcWeight[arc]);
    this.pending = new Float64Array(arcs.n);
    [this.left, this.right] = [new Int32Array(arcs.n).fill(NONE), new Int32Array(arcs.n).fill(NONE)];
  }

  lower(top: number, amount: number): void {
    if (top === NONE) return;
    this.key[top] -= amount;
    this.pending[top] += amount;
  }

  merge(one: number, other: number): number {
    const { key, left, right } = this;
    let [top, last] = [NONE, NONE];
    for (let [a, b] = [one, other]; ; a = right[last], right[last] = left[last]) {
      if (a === NONE || (b !== NONE && key[b] < key[a])) [a, b] = [b, a];
      if (last === NONE) top = a;
      else left[last] = a;
      if (b === NONE) return top;
      this.passDown((last = a));
    }
  }

  /** Drops the lightest arc, and returns the new top. */
  pop(top: number): number {
    const { starts, arcWeight } = this.arcs;
    this.passDown(top);
    const rest = this.merge(this.left[top], this.right[top]);
    const arc = ++this.arc[top];
    if (arc === starts[top + 1]) return rest;
    this.key[top] += arcWeight[arc] - arcWeight[arc - 1];
    this.left[top] = this.right[top] = NONE;
    return this.merge(rest, top);
  }

  private passDown(v: number): void {
    this.lower(this.left[v], this.pending[v]);
    this.lower(this.right[v], this.pending[v]);
    this.pending[v] = 0;
  }
}

/**
 * Each set takes its lightest arc in.
 * A cycle of them becomes a new set, and in the end loses one of its arcs (Tarjan, 1977).
 */
function arborescence(arcs: Arcs, members: Uint8Array, top: number): Int32Array | null {
  const { n, starts, arcHead, arcEdge } = arcs;
  const heaps = new ArcHeaps(arcs);
  // Sets from n on are cycles.
  // For each set: its heap, its arc, that arc's own vertex, and the cycle that it is part of.
  const [heap, chosen, entered, within, walk] = Array.from({ length: 5 }, () => new Int32Array(2 * n).fill(NONE));
  const merged = new DisjointSets(n);
  const named = new Int32Array(n).map((_, v) => v);
  const setOf = (v: number): number => named[merged.find(v)];
  for (let v = 0; v < n; v++) if (starts[v] < starts[v + 1]) heap[v] = v;
  walk[top] = n;
  let sets = n;
  for (let start = 0; start < n; start++) {
    for (let set = setOf(start); members[start] && walk[set] === NONE;) {
      walk[set] = start;
      let v = heap[set];
      while (v !== NONE && (!members[arcHead[heaps.arc[v]]] || setOf(arcHead[heaps.arc[v]]) === set)) v = heaps.pop(v);
      if (v === NONE) return null;
      [heap[set], chosen[set], entered[set]] = [v, heaps.arc[v], v];
      heaps.lower(v, heaps.key[v]);
      const from = setOf(arcHead[chosen[set]]);
      set = walk[from] === start ? sets++ : from;
      if (set === from) continue;
      const cycle: number[] = [];
      for (let part = from; within[part] === NONE; part = setOf(arcHead[chosen[part]])) {
        within[part] = set;
        cycle.push(part);
      }
      for (const part of cycle) {
        heap[set] = heaps.merge(heap[set], heap[part]);
        merged.join(v, entered[part]);
      }
      named[merged.find(v)] = set;
    }
  }
  const [edges, isReplaced] = [[] as number[], new Uint8Array(sets)];
  for (let set = sets - 1; set >= 0; set--) {
    if (chosen[set] === NONE || isReplaced[set]) continue;
    edges.push(arcEdge[chosen[set]]);
    for (let inner = entered[set]; inner !== set; inner = within[inner]) isReplaced[inner] = 1;
  }
  return Int32Array.from(edges);
}

/**
 * It points away from `top`, which is a member. Null if the members' own edges do not join them. Default: all vertices.
 */
export function spanningEdges(instance: Instance, top: number = 0, members?: Uint8Array): Int32Array | null {
  const { graph } = instance;
  if (instance.directed) return arborescence(arcsOf(instance).into, members ?? new Uint8Array(graph.n).fill(1), top);
  const edges = spanningForest(graph, members);
  return edges.length === (members ? countFlags(members) : graph.n) - 1 ? edges : null;
}
