/** A typed array that is reused from chunk to chunk, because touching fresh memory is slow. */
export class Scratch<Array extends Uint32Array | Float64Array> {
  private array: Array;

  constructor(private readonly type: new (length: number) => Array) {
    this.array = new type(0);
  }

  /** An array of this length, with stale content. It is valid until the next call. */
  take(length: number): Array {
    if (this.array.length < length) this.array = new this.type(Math.ceil(1.05 * length));
    return this.array.subarray(0, length) as Array;
  }
}
