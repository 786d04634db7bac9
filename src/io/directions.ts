import type { EdgeTable } from '../model/edge-table.js';

/**
 * A pair whose lightest arcs differ in the two directions, or null.
 * In a plain list a pair that is given once is an edge. Where a file declares arcs, it is one-way.
 */
export function unequalPair({ names, ends, weights, count }: EdgeTable, areArcs: boolean): [number, number] | null {
  const n = names.length;
  const next = new Int32Array(n + 1);
  for (let arc = 0; arc < count; arc++) next[Math.min(ends[2 * arc], ends[2 * arc + 1]) + 1]++;
  for (let v = 0; v < n; v++) next[v + 1] += next[v];
  // By lower end. An arc's slot is twice its higher end, and one more if it points down.
  const [slots, sorted] = [new Int32Array(count), new Float64Array(count)];
  for (let arc = 0; arc < count; arc++) {
    const u = ends[2 * arc];
    const v = ends[2 * arc + 1];
    const at = next[Math.min(u, v)]++;
    slots[at] = u < v ? 2 * v : 2 * u + 1;
    sorted[at] = weights[arc];
  }
  const lightest = new Float64Array(2 * n).fill(Infinity);
  for (let low = 0, first = 0; low < n; first = next[low++]) {
    for (let at = first; at < next[low]; at++) lightest[slots[at]] = Math.min(lightest[slots[at]], sorted[at]);
    for (let at = first; at < next[low]; at++) {
      const [high, back] = [slots[at] >> 1, lightest[slots[at] ^ 1]];
      if (high !== low && back !== lightest[slots[at]] && (areArcs || back < Infinity)) return [low, high];
    }
    for (let at = first; at < next[low]; at++) lightest[slots[at]] = Infinity;
  }
  return null;
}
