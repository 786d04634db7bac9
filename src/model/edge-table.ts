import { formatCount } from './checks.js';
import { InputError } from './errors.js';
import { LIMITS } from './limits.js';

export type VertexName = string | number;

export interface NamedEdge<Name = VertexName> {
  u: Name;
  v: Name;
  weight: number;
}

/** A user's edges in typed arrays, with the vertices numbered in order of appearance. A vertex may have no edge. */
export class EdgeTable<Name extends VertexName = VertexName> implements Iterable<NamedEdge<Name>> {
  readonly names: Name[] = [];
  readonly numbers = new Map<Name, number>();
  count = 0;
  /** The first `count` pairs, and weights, are in use. */
  ends = new Int32Array(64);
  weights = new Float64Array(32);

  /** The vertex's number, which is new if the name is. */
  vertex(name: Name): number {
    const known = this.numbers.get(name);
    if (known !== undefined) return known;
    this.numbers.set(name, this.names.length);
    return this.names.push(name) - 1;
  }

  add(u: number, v: number, weight: number): void {
    if (this.count === LIMITS.solveEdges)
      throw new InputError(`a graph may have at most ${formatCount(LIMITS.solveEdges)} edges`);
    if (this.count === this.weights.length) {
      const { ends, weights } = this;
      (this.ends = new Int32Array(2 * ends.length)).set(ends);
      (this.weights = new Float64Array(2 * weights.length)).set(weights);
    }
    this.ends[2 * this.count] = u;
    this.ends[2 * this.count + 1] = v;
    this.weights[this.count++] = weight;
  }

  /** Vertices that get the same name become one. */
  rename(nameOf: (name: Name) => Name): void {
    this.numbers.clear();
    const renumbered = Int32Array.from(this.names.splice(0), (name) => this.vertex(nameOf(name)));
    for (let end = 0; end < 2 * this.count; end++) this.ends[end] = renumbered[this.ends[end]];
  }

  *[Symbol.iterator](): Generator<NamedEdge<Name>> {
    const { names, ends, weights } = this;
    for (let edge = 0; edge < this.count; edge++)
      yield { u: names[ends[2 * edge]], v: names[ends[2 * edge + 1]], weight: weights[edge] };
  }
}
