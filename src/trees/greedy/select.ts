import { type Offers, runningTotals } from '../../graphs/offers.js';

/** The value that would stand at `rank` if `values[first..end)` were sorted. Reorders them. */
function valueAtRank(values: Uint32Array, first: number, end: number, rank: number): number {
  for (let low = first, high = end - 1; low < high;) {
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

/** Where each offer's record starts, grouped by trial. */
function groupByTrial(
  { records, width }: Offers,
  stride: number,
  trials: number,
): { starts: Uint32Array; positions: Uint32Array } {
  const counts = new Uint32Array(trials);
  for (let at = 0; at < records.length; at += width) counts[(records[at] / stride) | 0]++;
  const starts = runningTotals(counts);
  const next = starts.slice();
  const positions = new Uint32Array(records.length / width);
  for (let at = 0; at < records.length; at += width) positions[next[(records[at] / stride) | 0]++] = at;
  return { starts, positions };
}

/** Orders two records of one trial that have equal keys. */
export function tieOrder(records: Uint32Array, stride: number, byEnds: boolean): (a: number, b: number) => number {
  if (!byEnds) return (a, b) => records[a] - records[b];
  const low = (at: number): number => Math.min(records[at] % stride, records[at + 2]);
  const high = (at: number): number => Math.max(records[at] % stride, records[at + 2]);
  return (a, b) => low(a) - low(b) || high(a) - high(b);
}

/** Each trial's `wanted[slot]` lightest offers, or null if some trial cannot supply that number. */
export function selectLightest(pool: Offers, wanted: Int32Array, stride: number, tiesByEnds: boolean): Offers | null {
  const { records, width } = pool;
  const { starts, positions } = groupByTrial(pool, stride, wanted.length);
  if (wanted.some((count, slot) => count < 0 || count > starts[slot + 1] - starts[slot])) return null;

  const keys = new Uint32Array(positions.length);
  for (let i = 0; i < keys.length; i++) keys[i] = records[positions[i] + 1];
  const selected = new Uint32Array(width * wanted.reduce((sum, count) => sum + count, 0));
  const order = tieOrder(records, stride, tiesByEnds);
  let filled = 0;
  const take = (at: number): void => {
    for (let word = 0; word < width; word++) selected[filled++] = records[at + word];
  };
  wanted.forEach((count, slot) => {
    if (count === 0) return;
    const full = filled + width * count;
    const lastKey = valueAtRank(keys, starts[slot], starts[slot + 1], starts[slot] + count - 1);
    const tied: number[] = [];
    for (let i = starts[slot]; i < starts[slot + 1]; i++) {
      const key = records[positions[i] + 1];
      if (key < lastKey) take(positions[i]);
      else if (key === lastKey) tied.push(positions[i]);
    }
    tied.sort(order);
    for (let i = 0; filled < full; i++) take(tied[i]);
  });
  return { records: selected, width };
}

/** Moves the offers with a key below `sureKey` to the front, in place, and returns a copy of the rest. */
export function splitAtKey({ records, width }: Offers, sureKey: number): { sure: Offers; unsure: Uint32Array } {
  let end = records.length;
  for (let at = 0; at < end && sureKey > 0;) {
    if (records[at + 1] < sureKey) {
      at += width;
      continue;
    }
    end -= width;
    for (let word = 0; word < width; word++) {
      const swapped = records[at + word];
      records[at + word] = records[end + word];
      records[end + word] = swapped;
    }
  }
  if (sureKey === 0) end = 0;
  return { sure: { records: records.subarray(0, end), width }, unsure: records.slice(end) };
}
