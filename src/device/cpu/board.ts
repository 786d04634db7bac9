// The shared words through which a crew's leader hands out one dispatch, in parts, to whichever threads are free.
// Helpers load this file, so it imports no code.
import type { Functions } from '../wasm/program.js';

/** The words that threads fight over have a cache line each. */
const UNCLAIMED = 0;
const UNFINISHED = 16;
/** These stay as they are while any part is unfinished. */
const PARTS = 32;
const TWIN = 33;
const SUMS = 34;
const WORDS_PER_SUM = 35;
const HEAP_PAGES = 36;
const VALUE_COUNT = 37;
const VALUES = 38;
/** A word for each helper, set once it has started. */
const JOINED = 80;

/** The next dispatch usually comes sooner than a sleeping thread would wake. */
const SPIN_MILLISECONDS = 0.06;

export interface Posting {
  /** Its place among the twins' names. */
  twin: number;
  /** Its arguments, all whole numbers, of which the first two are the range of items. */
  values: number[];
  parts: number;
  /** The address of the helpers' rows of sums, and the words of each. */
  sums: number;
  wordsPerSum: number;
  heapPages: number;
}

export class Board {
  private readonly words: Int32Array;
  private readonly values: Uint32Array;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer);
    this.values = new Uint32Array(buffer, 4 * VALUES);
  }

  static forThreads(threads: number): Board {
    return new Board(new SharedArrayBuffer(4 * (JOINED + threads)));
  }

  get heapPages(): number {
    return this.words[HEAP_PAGES];
  }

  join(helper: number): void {
    Atomics.store(this.words, JOINED + helper, 1);
  }

  hasJoined(helper: number): boolean {
    return Atomics.load(this.words, JOINED + helper) === 1;
  }

  /** Part 0 is the leader's own, so that the same items tend to meet the same cache each time. */
  post({ twin, values, parts, sums, wordsPerSum, heapPages }: Posting): void {
    const { words } = this;
    words[TWIN] = twin;
    words[SUMS] = sums;
    words[WORDS_PER_SUM] = wordsPerSum;
    words[HEAP_PAGES] = heapPages;
    words[VALUE_COUNT] = values.length;
    words[PARTS] = words[UNFINISHED] = parts;
    for (let at = 0; at < values.length; at++) this.values[at] = values[at];
    Atomics.store(words, UNCLAIMED, parts - 1);
    Atomics.notify(words, UNCLAIMED, parts - 1);
  }

  /** The number of a part that is now the caller's, or −1 if none is left. Only then may it read the posting. */
  claim(): number {
    const left = Atomics.sub(this.words, UNCLAIMED, 1);
    return left > 0 ? this.words[PARTS] - left : -1;
  }

  /** The address of a helper's own row of sums. */
  sumsOf(helper: number): number {
    return this.words[SUMS] + 4 * helper * this.words[WORDS_PER_SUM];
  }

  run(part: number, twins: Functions[string][]): void {
    const { words } = this;
    const values: number[] = [];
    for (let at = 0; at < words[VALUE_COUNT]; at++) values.push(this.values[at]);
    const [first, end] = values;
    values[0] = first + partStart(part, words[PARTS], end - first);
    values[1] = first + partStart(part + 1, words[PARTS], end - first);
    twins[words[TWIN]](...values);
    if (Atomics.sub(words, UNFINISHED, 1) === 1) Atomics.notify(words, UNFINISHED);
  }

  /** Blocks until a part may be free. */
  awaitWork(): void {
    this.waitWhile(UNCLAIMED, (left) => left <= 0, Infinity);
  }

  /** Blocks until all parts are finished, but for no longer than this. With 0 it only spins. True if they are. */
  awaitEnd(milliseconds: number): boolean {
    return this.waitWhile(UNFINISHED, (left) => left > 0, milliseconds);
  }

  private waitWhile(index: number, holds: (value: number) => boolean, milliseconds: number): boolean {
    const startedAt = performance.now();
    for (let value; holds((value = Atomics.load(this.words, index)));) {
      const waited = performance.now() - startedAt;
      if (waited > Math.max(SPIN_MILLISECONDS, milliseconds)) return false;
      if (waited > SPIN_MILLISECONDS && milliseconds > 0) Atomics.wait(this.words, index, value, milliseconds);
    }
    return true;
  }
}

/** Parts shrink from first to last, so that all threads end at about the same time. Each has at least one item. */
function partStart(part: number, parts: number, items: number): number {
  return part + Math.round((items - parts) * (1 - (1 - part / parts) ** 2));
}
