/** A bit for each vertex of each trial. Vertex v of the trial in a slot has the number slot × stride + v. */
export class VertexSet {
  readonly wordsPerTrial: number;
  readonly stride: number;
  readonly words: Uint32Array;

  /** Starts with every vertex in the set. */
  constructor(
    n: number,
    readonly trials: number,
  ) {
    this.wordsPerTrial = Math.ceil(n / 32);
    this.stride = 32 * this.wordsPerTrial;
    this.words = new Uint32Array(trials * this.wordsPerTrial).fill(0xffffffff);
    this.keepBelow(n);
  }

  copy(): VertexSet {
    const copy = new VertexSet(this.stride, this.trials);
    copy.words.set(this.words);
    return copy;
  }

  delete(id: number): void {
    this.words[id >>> 5] &= ~(1 << id);
  }

  /** Removes the vertices from `end` up, in every trial. */
  keepBelow(end: number): void {
    const { words, wordsPerTrial } = this;
    if (end >= this.stride) return;
    for (let first = 0; first < words.length; first += wordsPerTrial) {
      words[first + (end >>> 5)] &= ~(-1 << end);
      words.fill(0, first + (end >>> 5) + 1, first + wordsPerTrial);
    }
  }

  /** The `count` vertices that are in `before` but no longer in the set, trial by trial, in increasing order. */
  removedSince(before: Uint32Array, count: number): Uint32Array {
    const { words, wordsPerTrial } = this;
    const removed = new Uint32Array(count);
    let found = 0;
    for (let index = 0, word = 0; index < words.length; index++, word = word + 1 === wordsPerTrial ? 0 : word + 1) {
      for (let bits = before[index] & ~words[index]; bits !== 0; bits &= bits - 1) {
        removed[found++] = 32 * word + 31 - Math.clz32(bits & -bits);
      }
    }
    return removed;
  }
}
