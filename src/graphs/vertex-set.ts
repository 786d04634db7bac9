/** The words that one trial takes in a set of vertices. */
export function wordsFor(n: number): number {
  return Math.ceil(n / 32);
}

/** A bit for each vertex of each trial. Vertex v of the trial in a slot has the number slot × stride + v. */
export class VertexSet {
  readonly stride: number;
  readonly words: Uint32Array;

  constructor(n: number, trials: number) {
    this.stride = 32 * wordsFor(n);
    this.words = new Uint32Array(trials * wordsFor(n));
  }

  has(id: number): boolean {
    return ((this.words[id >>> 5] >>> id) & 1) === 1;
  }

  add(id: number): void {
    this.words[id >>> 5] |= 1 << id;
  }

  delete(id: number): void {
    this.words[id >>> 5] &= ~(1 << id);
  }

  mostInOneTrial(): number {
    const counts = new Uint32Array((32 * this.words.length) / this.stride);
    this.words.forEach((word, index) => {
      for (let bits = word | 0; bits !== 0; bits &= bits - 1) counts[Math.floor((32 * index) / this.stride)]++;
    });
    return counts.reduce((most, count) => Math.max(most, count));
  }

  /** The `count` vertices in the set, trial by trial, in increasing order. */
  list(count: number): Uint32Array {
    const { words } = this;
    const vertices = new Uint32Array(count);
    for (let index = 0, found = 0, first = 0; index < words.length; index++, first = (first + 32) % this.stride) {
      for (let bits = words[index] | 0; bits !== 0; bits &= bits - 1)
        vertices[found++] = first + 31 - Math.clz32(bits & -bits);
    }
    return vertices;
  }
}
