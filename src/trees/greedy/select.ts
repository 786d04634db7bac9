/**
 * Moves the `count` lightest of some records of `width` words to the front, and returns them; or null if there is no
 * such number of them. A record's second word is its key. `tieOrder` compares two with equal keys, by where they start.
 */
export function lightestOf(
  records: Uint32Array,
  width: number,
  count: number,
  tieOrder: (a: number, b: number) => number,
): Uint32Array | null {
  const boundary = width * count;
  if (boundary < 0 || boundary > records.length) return null;
  // Quickselect. Keys are random, so the middle record is as good a pivot as any.
  for (let first = 0, end = records.length; first < boundary && boundary < end;) {
    const pivot = end - width;
    swap(records, width, first + width * Math.floor((end - first) / (2 * width)), pivot);
    const pivotKey = records[pivot + 1];
    let lighterEnd = first;
    for (let at = first; at < pivot; at += width) {
      const key = records[at + 1];
      const isLighter = key === pivotKey ? Number(tieOrder(at, pivot) <= 0) : Number(key < pivotKey);
      // Swapping two heavy records does no harm, and costs less than a branch that is taken at random.
      swap(records, width, at, lighterEnd);
      lighterEnd += width * isLighter;
    }
    swap(records, width, lighterEnd, pivot);
    if (lighterEnd < boundary) first = lighterEnd + width;
    else end = lighterEnd;
  }
  return records.subarray(0, boundary);
}

function swap(records: Uint32Array, width: number, a: number, b: number): void {
  for (let word = 0; word < width; word++) {
    const held = records[a + word];
    records[a + word] = records[b + word];
    records[b + word] = held;
  }
}
