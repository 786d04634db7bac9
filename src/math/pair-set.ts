/** A set of pairs `low < high`. A JavaScript Set stops at 2^24 entries. */
export class PairSet {
  size = 0;
  /** Open addressing. An empty slot has `high` 0, which no pair has. */
  private slots: Int32Array;

  constructor(expected: number) {
    this.slots = new Int32Array(2 * Math.ceil(1.4 * expected + 64));
  }

  /** True if the pair is new. */
  add(low: number, high: number): boolean {
    if (this.size > 0.45 * this.slots.length) this.grow();
    const { slots } = this;
    const mixed = Math.imul(low, 0x9e3779b1) ^ Math.imul(high, 0x85ebca6b);
    const share = (Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 1) / 2 ** 31;
    let at = 2 * Math.floor(share * (slots.length / 2));
    for (; slots[at + 1] !== 0; at = at + 2 < slots.length ? at + 2 : 0) {
      if (slots[at] === low && slots[at + 1] === high) return false;
    }
    slots[at] = low;
    slots[at + 1] = high;
    this.size++;
    return true;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.size = 0;
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.add(old[at], old[at + 1]);
  }
}
