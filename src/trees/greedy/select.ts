/** The value that would stand at `rank` if `values` were sorted. Reorders them. */
function valueAtRank(values: Uint32Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/**
 * The `count` lightest of some records of `width` words, or null if there is no such number of them.
 * A record's second word is its key. `tieOrder` compares two records with equal keys, by where they start.
 */
export function lightestOf(
  records: Uint32Array,
  width: number,
  count: number,
  tieOrder: (a: number, b: number) => number,
): Uint32Array | null {
  const keys = new Uint32Array(records.length / width);
  if (count < 0 || count > keys.length) return null;
  const selected = new Uint32Array(width * count);
  if (count === 0) return selected;
  for (let i = 0; i < keys.length; i++) keys[i] = records[width * i + 1];
  const lastKey = valueAtRank(keys, count - 1);
  const tied: number[] = [];
  let filled = 0;
  const take = (at: number): void => {
    for (let word = 0; word < width; word++) selected[filled++] = records[at + word];
  };
  for (let at = 0; at < records.length; at += width) {
    if (records[at + 1] < lastKey) take(at);
    else if (records[at + 1] === lastKey) tied.push(at);
  }
  tied.sort(tieOrder);
  for (let i = 0; filled < selected.length; i++) take(tied[i]);
  return selected;
}
